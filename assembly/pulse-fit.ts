import { CarrierFinder, MAX_WINDOW, Window } from "./carrier";
import { magnitude, Phasor, TURN } from "./dsp/phasor";
import { EDGES_KEPT } from "./edges";
import { PulseShape } from "./pulse-shape";
import { cycles } from "./settings";
import { Train } from "./train";

const HISTORY: i32 = 2 * MAX_WINDOW;

/** Edges that move less than this many cycles are where they belong. */
export const SETTLED: f64 = 1;
const MAX_ROUNDS: i32 = 3;

/**
 * Fits pulses to one rail's own phasors:  phasor = (low + step × pulses) × carrier.
 * A stray current moves `low` and leaves `step`, which a threshold on the magnitude could not tell apart.
 * A proposed train only says where to look; carrier, levels and edges all come from this rail.
 */
export class PulseFit {
  /** The edges as this rail has them. */
  readonly train: Train = new Train();
  readonly low: Phasor = new Phasor();
  readonly step: Phasor = new Phasor();
  carrierOffsetHz: f64 = 0;
  /** How far an edge still moved in the last round, in cycles. */
  drift: f64 = 0;
  /** The step at each edge, as a share of the mean step. */
  readonly shares: StaticArray<f64> = new StaticArray<f64>(EDGES_KEPT);
  /** The high level at each edge. */
  readonly highsA: StaticArray<f64> = new StaticArray<f64>(EDGES_KEPT);
  /** Set by `fold`. */
  distortion: f64 = 0;
  beat: f64 = 0;

  /** Every phasor is kept twice, HISTORY / 2 apart, so that any window lies in one piece. */
  private history: StaticArray<f32> = new StaticArray<f32>(2 * HISTORY);
  /** The cycles in the history, since the last gap. */
  private knownFrom: i32 = 0;
  private newest: i32 = 0;
  private guess: Train = new Train();
  private window: Window = new Window();
  /** The cycle of the window's first sample. */
  private first: i32 = 0;
  /** 0 at the low level and 1 at the high one, with the filter's slopes. */
  private pulses: StaticArray<f32> = new StaticArray<f32>(MAX_WINDOW);
  /** The signal on that same scale, along the step and across it. */
  private along: StaticArray<f32> = new StaticArray<f32>(MAX_WINDOW);
  private across: StaticArray<f32> = new StaticArray<f32>(MAX_WINDOW);
  private shape: PulseShape = new PulseShape();
  private carrier: CarrierFinder = new CarrierFinder();
  private edgeCycles: f64 = cycles("plan.edgeS");
  private turn: Phasor = new Phasor();
  /** Set by `fitEdge`. */
  private halfway: f32 = 0;

  @inline push(cycle: i32, phasor: Phasor): void {
    if (cycle > this.newest + 1) this.knownFrom = cycle;
    this.newest = cycle;
    const at = cycle & (MAX_WINDOW - 1);
    this.history[at] = this.history[at + MAX_WINDOW] = f32(phasor.re);
    this.history[at + HISTORY] = this.history[at + HISTORY + MAX_WINDOW] = f32(phasor.im);
  }

  get highA(): f64 {
    return this.levelA(1);
  }

  /** Where this rail's edges are not the proposed ones, it starts again from its own, so that no bias is left. */
  fit(proposal: Train): void {
    const train = this.train;
    const middle = (proposal.start + proposal.end) / 2;
    this.findEdges(proposal, middle);
    for (let round = 0; round < MAX_ROUNDS && this.drift > SETTLED; round++) {
      this.guess.copy(train);
      this.findEdges(this.guess, middle);
    }
    this.shape.sharpen(train, this.carrierOffsetHz);
    this.shape.draw(train, this.first, this.pulses, this.window.length);
    this.fitLevels();
    for (let i = 0; i < train.count; i++) {
      this.shares[i] = this.fitEdge(this.border(train, i), this.border(train, i + 1));
      this.highsA[i] = this.levelA(this.halfway + this.shares[i] / 2);
    }
  }

  /** Lays the periods over each other: noise averages out, and what repeats with the pulses stays. */
  fold(period: f64): void {
    const length = this.window.length;
    const turn = this.turn.setAngle(TURN / period);
    let waveRe: f64 = 1;
    let waveIm: f64 = 0;
    let alongRe: f64 = 0;
    let alongIm: f64 = 0;
    let acrossRe: f64 = 0;
    let acrossIm: f64 = 0;
    this.distortion = 0;
    for (let phase = 0; phase < min(i32(period + 0.5), length); phase++) {
      let along: f32 = 0;
      let across: f32 = 0;
      let pulses: f32 = 0;
      let count: f32 = 0;
      for (let at = phase + 0.5; at < length; at += period) {
        along += this.along[i32(at)];
        across += this.across[i32(at)];
        pulses += this.pulses[i32(at)];
        count++;
      }
      this.distortion = Math.max(this.distortion, abs(along - pulses) / count);
      alongRe += (along / count) * waveRe;
      alongIm += (along / count) * waveIm;
      acrossRe += (across / count) * waveRe;
      acrossIm += (across / count) * waveIm;
      const next = waveRe * turn.re - waveIm * turn.im;
      waveIm = waveRe * turn.im + waveIm * turn.re;
      waveRe = next;
    }
    // Keying moves the phasor along a line. Two lines that beat move it in a circle.
    this.beat = magnitude(acrossRe, acrossIm) / magnitude(alongRe, alongIm);
  }

  /** The RMS of all that the fit leaves unexplained, as a share of the step. */
  get noise(): f64 {
    let squares: f32 = 0;
    for (let n = 0; n < this.window.length; n++) {
      const along = this.along[n] - this.pulses[n];
      squares += along * along + this.across[n] * this.across[n];
    }
    return Math.sqrt(squares / f32(this.window.length));
  }

  /** How far the level moves against edge `index`, near that edge: the sign of a pulse that the train leaves out. */
  backswing(index: i32): f64 {
    const sign: f32 = this.train.rises(index) ? 1 : -1;
    let furthest: f32 = -Infinity;
    let back: f32 = 0;
    for (let n = this.border(this.train, index), to = this.border(this.train, index + 1); n <= to; n++) {
      furthest = max(furthest, sign * this.along[n]);
      back = max(back, furthest - sign * this.along[n]);
    }
    return back;
  }

  /** Phasors are given as they stood at cycle `middle`, which is the same in both rails. */
  private findEdges(guess: Train, middle: f64): void {
    this.cutWindow(guess);
    this.shape.draw(guess, this.first, this.pulses, this.window.length);
    this.carrierOffsetHz = this.carrier.settle(this.window, this.pulses, guess.count, middle - this.first);
    this.fitLevels();
    this.train.copy(guess);
    const isShort = Math.min(guess.meanPhase(0), guess.meanPhase(1)) < 1.5 * this.edgeCycles;
    for (let i = 0; i < guess.count; i++) this.train.times[i] = this.findEdge(guess, i, isShort);
    this.drift = this.train.distanceFrom(guess);
  }

  private levelA(share: f64): f64 {
    return magnitude(this.low.re + share * this.step.re, this.low.im + share * this.step.im);
  }

  /** The window reaches past the outer edges by one slope, but not past the middle of the phases there. */
  private cutWindow(train: Train): void {
    const times = train.times;
    const last = train.count - 1;
    const before = last < 2 ? this.edgeCycles : Math.min(this.edgeCycles, (times[2] - times[1]) / 2);
    const after = last < 2 ? this.edgeCycles : Math.min(this.edgeCycles, (times[last - 1] - times[last - 2]) / 2);
    this.first = max(i32(Math.round(train.start - before)), max(this.newest - MAX_WINDOW + 1, this.knownFrom));
    const length = max(1, min(i32(Math.round(train.end + after)), this.newest) - this.first + 1);
    const from = changetype<usize>(this.history) + usize(this.first & (MAX_WINDOW - 1)) * 4;
    this.window.length = length;
    memory.copy(changetype<usize>(this.window.re), from, length * 4);
    memory.copy(changetype<usize>(this.window.im), from + HISTORY * 4, length * 4);
  }

  /** Least squares for `low` and `step`; then `along` and `across`. */
  private fitLevels(): void {
    const length = this.window.length;
    const res = this.window.re;
    const ims = this.window.im;
    const pulses = this.pulses;
    let sum: f32 = 0;
    let squares: f32 = 0;
    let re: f32 = 0;
    let im: f32 = 0;
    let pulseRe: f32 = 0;
    let pulseIm: f32 = 0;
    for (let n = 0; n < length; n++) {
      sum += pulses[n];
      squares += pulses[n] * pulses[n];
      re += res[n];
      im += ims[n];
      pulseRe += pulses[n] * res[n];
      pulseIm += pulses[n] * ims[n];
    }
    const mean = sum / f32(length);
    const stepRe = (pulseRe - mean * re) / (squares - mean * sum);
    const stepIm = (pulseIm - mean * im) / (squares - mean * sum);
    const lowRe = re / f32(length) - mean * stepRe;
    const lowIm = im / f32(length) - mean * stepIm;
    this.step.set(stepRe, stepIm);
    this.low.set(lowRe, lowIm);
    const power = max<f32>(stepRe * stepRe + stepIm * stepIm, f32.MIN_NORMAL_VALUE);
    const unitRe = stepRe / power;
    const unitIm = stepIm / power;
    for (let n = 0; n < length; n++) {
      this.along[n] = (res[n] - lowRe) * unitRe + (ims[n] - lowIm) * unitIm;
      this.across[n] = (ims[n] - lowIm) * unitRe - (res[n] - lowRe) * unitIm;
    }
  }

  /** Where edge `index` begins to have the say: in the middle of the phase before it. */
  private border(train: Train, index: i32): i32 {
    const last = this.window.length - 1;
    if (index === 0 || index === train.count) return index === 0 ? 0 : last;
    return max(0, min(i32((train.times[index - 1] + train.times[index]) / 2 + 0.5) - this.first, last));
  }

  /** The step of the one edge between two samples, as a share of the mean step. Also sets `halfway`. */
  private fitEdge(from: i32, to: i32): f64 {
    let sum: f32 = 0;
    let squares: f32 = 0;
    let along: f32 = 0;
    let product: f32 = 0;
    for (let n = from; n <= to; n++) {
      const pulse = this.pulses[n];
      sum += pulse;
      squares += pulse * pulse;
      along += this.along[n];
      product += pulse * this.along[n];
    }
    const count = f32(to - from + 1);
    const share = (product - (sum / count) * along) / (squares - (sum / count) * sum);
    this.halfway = (along - share * sum) / count + share / 2;
    return share;
  }

  /**
   * Where the fitted halfway level is crossed. A short phase never reaches its level, so there the fit would depend on
   * the guess, and halfway is taken between the extremes instead.
   */
  private findEdge(guess: Train, index: i32, isShort: bool): f64 {
    let from = this.border(guess, index);
    let to = this.border(guess, index + 1);
    const sign: f32 = guess.rises(index) ? 1 : -1;
    this.fitEdge(from, to);
    const fitted = this.crossing(from, to, this.halfway, sign);
    if (!isShort) return this.first + fitted;
    const rough = i32(fitted);
    from = max(from, rough + 1 - i32(this.edgeCycles));
    to = min(to, rough + i32(this.edgeCycles));
    let bottom = this.along[from];
    let top = bottom;
    for (let n = from + 1; n <= to; n++) {
      bottom = min(bottom, this.along[n]);
      top = max(top, this.along[n]);
    }
    return this.first + this.crossing(from, to, (bottom + top) / 2, sign);
  }

  /** The likeliest place where a level is crossed: where the running sum of the distance from it turns. */
  private crossing(from: i32, to: i32, level: f32, sign: f32): f64 {
    const along = this.along;
    let sum: f32 = 0;
    let lowest: f32 = Infinity;
    let at = from;
    for (let n = from; n < to; n++) {
      sum += sign * (along[n] - level);
      if (sum >= lowest) continue;
      lowest = sum;
      at = n;
    }
    const between = (level - along[at]) / (along[at + 1] - along[at]);
    return f64(at) + (between >= 0 && between < 1 ? between : 0.5);
  }
}
