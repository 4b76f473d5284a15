import { CarrierFinder, MAX_WINDOW, Window } from "./carrier";
import { magnitude, Phasor, TURN } from "./dsp/phasor";
import { EDGES_KEPT } from "./edges";
import { PulseShape } from "./pulse-shape";
import { cycles } from "./settings";
import { Train } from "./train";

const HISTORY: i32 = 2 * MAX_WINDOW;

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
  /** The step at each edge, as a share of the mean step. */
  readonly shares: StaticArray<f64> = new StaticArray<f64>(EDGES_KEPT);
  /** The high level at each edge. */
  readonly highsA: StaticArray<f64> = new StaticArray<f64>(EDGES_KEPT);
  /** Set by `fold`. */
  distortion: f64 = 0;
  beat: f64 = 0;

  /** Every phasor is kept twice, HISTORY / 2 apart, so that any window lies in one piece. */
  private history: StaticArray<f32> = new StaticArray<f32>(2 * HISTORY);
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
    const at = cycle & (MAX_WINDOW - 1);
    this.history[at] = this.history[at + MAX_WINDOW] = f32(phasor.re);
    this.history[at + HISTORY] = this.history[at + HISTORY + MAX_WINDOW] = f32(phasor.im);
  }

  get highA(): f64 {
    return this.levelA(1);
  }

  fit(proposal: Train, now: i32): void {
    this.cutWindow(proposal, now);
    this.shape.draw(proposal, this.first, this.pulses, this.window.length);
    this.carrierOffsetHz = this.carrier.settle(this.window, this.pulses, proposal.count);
    this.fitLevels();
    this.train.count = proposal.count;
    this.train.firstRises = proposal.firstRises;
    for (let i = 0; i < proposal.count; i++) this.train.times[i] = this.findEdge(proposal, i);
    this.shape.sharpen(this.train);
    this.shape.draw(this.train, this.first, this.pulses, this.window.length);
    this.fitLevels();
    for (let i = 0; i < proposal.count; i++) {
      this.shares[i] = this.fitEdge(this.border(this.train, i), this.border(this.train, i + 1));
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

  /**
   * How far the level moves against an edge, near that edge: the sign of a pulse that the train leaves out.
   * The worst edge is forgiven, as one rail joint can give one such pulse.
   */
  get backswingA(): f64 {
    let worst: f32 = 0;
    let second: f32 = 0;
    for (let i = 0; i < this.train.count; i++) {
      const sign: f32 = this.train.rises(i) ? 1 : -1;
      let furthest: f32 = -Infinity;
      let back: f32 = 0;
      for (let n = this.border(this.train, i), to = this.border(this.train, i + 1); n <= to; n++) {
        furthest = max(furthest, sign * this.along[n]);
        back = max(back, furthest - sign * this.along[n]);
      }
      second = max(second, min(worst, back));
      worst = max(worst, back);
    }
    return second * this.step.magnitude;
  }

  private levelA(share: f64): f64 {
    return magnitude(this.low.re + share * this.step.re, this.low.im + share * this.step.im);
  }

  /** The window reaches past the outer edges by one slope, but not past the middle of the phases there. */
  private cutWindow(train: Train, now: i32): void {
    const times = train.times;
    const last = train.count - 1;
    const before = last < 2 ? this.edgeCycles : Math.min(this.edgeCycles, (times[2] - times[1]) / 2);
    const after = last < 2 ? this.edgeCycles : Math.min(this.edgeCycles, (times[last - 1] - times[last - 2]) / 2);
    this.first = max(i32(Math.round(train.start - before)), now - MAX_WINDOW + 1);
    const length = max(1, min(i32(Math.round(train.end + after)), now) - this.first + 1);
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

  /** The likeliest place of an edge: where the running sum of the distance from halfway turns. */
  private findEdge(proposal: Train, index: i32): f64 {
    const from = this.border(proposal, index);
    const to = this.border(proposal, index + 1);
    this.fitEdge(from, to);
    const halfway = this.halfway;
    const sign: f32 = proposal.rises(index) ? 1 : -1;
    let sum: f32 = 0;
    let lowest: f32 = Infinity;
    let at = from;
    for (let n = from; n < to; n++) {
      sum += sign * (this.along[n] - halfway);
      at = sum < lowest ? n : at;
      lowest = min(lowest, sum);
    }
    const between = (halfway - this.along[at]) / (this.along[at + 1] - this.along[at]);
    return f64(this.first + at) + (between >= 0 && between <= 1 ? between : 0.5);
  }
}
