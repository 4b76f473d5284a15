import { Floats, newFloats } from "../dsp/lanes";
import { LeastSquares } from "../dsp/least-squares";
import { Phasor } from "../dsp/phasor";
import { Signal } from "../dsp/signal";
import { Current, LINE, STRAY, TRACK } from "./current";
import { History, HOP, MAX_SAMPLES, MAX_WINDOW } from "./history";
import { Pulses } from "./pulses";

/** The track, a stray code, two lines, and two that a test adds for a moment. */
const MAX_CURRENTS: i32 = 6;
/** The columns of the track's low level and step come first, two each. */
const STEP_COLUMN: i32 = 2;
const MAX_ROUNDS: i32 = 10;
/** A fit has settled when a round would take away less than this share of what is left... */
const SETTLED: f64 = 0.04;
/** ...or less than this share of the step, in RMS. */
const NEGLIGIBLE: f64 = 0.003;
/** In cycles: how far one round may move an edge, and the shortest and the longest period. */
const MAX_MOVE: f64 = 5;
const MIN_PERIOD: f64 = 14;
const MAX_PERIOD: f64 = 110;
/** By what share the track's levels may differ between the middle of a window and its ends. */
const MAX_GROWTH: f64 = 0.4;
/** An impulse, as from a magnetised rail joint, spoils the samples this many cycles to either side of it. */
const IMPULSE_REACH: f64 = 5;
/** Its largest sample holds at least this share of all that is left over. */
const IMPULSE_SHARE: f64 = 0.15;
/** A window may have one, and one more for each so many cycles of its length. */
const IMPULSE_SPACING: i32 = 125;

function clamp(value: f64, low: f64, high: f64): f64 {
  return value > low ? Math.min(value, high) : low;
}

/** Fits a sum of currents to a window of the rail's signal, by Gauss-Newton. The first current is the track's. */
export class Fit {
  readonly currents: Current[] = [];
  count: i32 = 1;
  /** The cycles at which the fit passes over an impulse. */
  private impulses: StaticArray<f64> = new StaticArray<f64>(1 + MAX_WINDOW / IMPULSE_SPACING);
  impulseCount: i32 = 0;
  readonly samples: Signal = new Signal(MAX_SAMPLES);
  /** The samples less the currents. */
  readonly leftover: Signal = new Signal(MAX_SAMPLES);
  /** The cycle of the first sample. */
  start: f64 = 0;
  /** The most that a signal of energy 1 could move the track's step, as of the last `refine` or `weigh`. */
  spread: f64 = 0;
  readonly pulses: Pulses = new Pulses();
  private solver: LeastSquares = new LeastSquares(MAX_SAMPLES);
  private carrier: Signal = new Signal(MAX_SAMPLES);
  private part: Signal = new Signal(MAX_SAMPLES);
  /** Each sample's time from the window's middle. */
  private times: Floats = newFloats(MAX_SAMPLES);

  constructor(private history: History) {
    for (let i = 0; i < MAX_CURRENTS; i++) this.currents.push(new Current());
  }

  @inline get track(): Current {
    return this.currents[0];
  }

  @inline get middle(): f64 {
    return (this.start + this.history.now) / 2;
  }

  /** Takes the window from about cycle `start` until now. */
  load(start: f64): void {
    this.history.load(start, this.samples);
    this.start = this.history.now - (this.samples.length - 1) * HOP;
  }

  add(kind: i32, turn: f64): Current {
    return this.currents[this.count++].start(kind, turn, this.middle);
  }

  /** Passes over the leftover's peak from now on, if it is brief, stands out, and lies well between `from` and `to`. */
  addImpulse(from: f64, to: f64): bool {
    const leftover = this.leftover;
    if (this.impulseCount > (leftover.length * HOP) / IMPULSE_SPACING) return false;
    let at = 0;
    for (let n = 1; n < leftover.length; n++) if (leftover.power(n) > leftover.power(at)) at = n;
    const time = this.start + at * HOP;
    const isWithin = time > from + IMPULSE_REACH && time < to - IMPULSE_REACH;
    if (!isWithin || !(leftover.power(at) > IMPULSE_SHARE * leftover.dot(leftover))) return false;
    this.impulses[this.impulseCount++] = time;
    return true;
  }

  /** The most that the currents, as they are, leave of any sample. */
  measure(): f64 {
    this.draw(false, false);
    return this.leftover.peak;
  }

  /**
   * Adjusts all that describes the currents, until they leave as little as they can. It gives up where they would
   * still leave more than `hopeless` of the step, in RMS.
   */
  refine(hopeless: f64): void {
    const length = this.samples.length;
    const middle = this.middle;
    for (let n = 0; n < length; n++) this.times[n] = f32(this.start + n * HOP - middle);
    for (let i = 0; i < this.count; i++) this.currents[i].moveTo(middle);
    for (let round = 1, before = Infinity; ; round++) {
      this.draw(true, true);
      const gained = this.solver.solve(this.leftover);
      const energy = this.leftover.dot(this.leftover);
      const stepEnergy = length * this.track.step.magnitude ** 2;
      const isSettled = !(gained > SETTLED * energy + NEGLIGIBLE * NEGLIGIBLE * stepEnergy);
      const isHopeless = round > 1 && energy - 2 * gained > hopeless * hopeless * stepEnergy;
      // The limits in `adjust` can keep a round from giving what it promised.
      const isStuck = round > 2 && energy > (1 - SETTLED) * before;
      if (isSettled || isHopeless || isStuck || round === MAX_ROUNDS) break;
      before = energy;
      this.adjust(middle - this.start);
    }
    this.spread = this.solver.spread(STEP_COLUMN);
    if (this.track.highA < this.track.low.magnitude) this.track.flip();
  }

  /**
   * Fits the levels alone, with the currents that a test has just added, and changes nothing.
   * Gives the step of the track, and the step of the last current.
   */
  weigh(trackStep: Phasor, lastStep: Phasor): void {
    this.draw(true, false);
    this.solver.solve(this.leftover);
    this.spread = this.solver.spread(STEP_COLUMN);
    const weights = this.solver.weights;
    const step = this.track.step;
    trackStep.set(step.re + weights[STEP_COLUMN], step.im + weights[STEP_COLUMN + 1]);
    lastStep.set(weights[this.solver.count - 2], weights[this.solver.count - 1]);
  }

  /** Finds the leftover, and the columns that say how it depends on the currents' levels and on their timing. */
  private draw(byLevels: bool, byTiming: bool): void {
    const solver = this.solver;
    const length = this.samples.length;
    const leftover = this.leftover.setScaled(this.samples, 1, 0);
    this.blank(leftover);
    solver.count = 0;
    for (let i = 0; i < this.count; i++) {
      const current = this.currents[i];
      const step = current.step;
      const carrier = this.carrier.setWave(current.turn * (this.start - current.origin), current.turn * HOP, length);
      this.blank(carrier);
      if (current.growth !== 0) carrier.ramp(1 + current.growth * (this.start - current.origin), current.growth * HOP);
      const part = this.part.setScaled(carrier, current.low.re, current.low.im);
      if (byLevels && current.kind !== STRAY) solver.addComplex(carrier);
      if (current.kind !== LINE) {
        const keyed = this.pulses.draw(current, this.start, length).multiply(carrier);
        part.addScaled(keyed, step.re, step.im);
        if (byLevels) solver.addComplex(keyed);
      }
      leftover.addScaled(part, -1, 0);
      if (!byTiming) continue;
      if (current.kind === TRACK) solver.addWeighted(part, this.times);
      solver.addWeighted(part.setScaled(part, 0, 1), this.times);
      if (current.kind === LINE) continue;
      carrier.setScaled(carrier, step.re, step.im);
      solver.addWeighted(carrier, this.pulses.byRise);
      solver.addWeighted(carrier, this.pulses.byWidth);
      solver.addWeighted(carrier, this.pulses.byPeriod);
    }
  }

  /** Zeroes the samples that impulses have spoilt. */
  private blank(signal: Signal): void {
    for (let i = 0; i < this.impulseCount; i++) {
      const from = i32(Math.ceil((this.impulses[i] - IMPULSE_REACH - this.start) / HOP));
      const to = i32(Math.floor((this.impulses[i] + IMPULSE_REACH - this.start) / HOP));
      for (let n = max(0, from); n <= min(to, signal.length - 1); n++) signal.re[n] = signal.im[n] = 0;
    }
  }

  /** Applies the weights, in the order in which `draw` made their columns. The window is 2 × `reach` long. */
  private adjust(reach: f64): void {
    const weights = this.solver.weights;
    let at = 0;
    for (let i = 0; i < this.count; i++) {
      const current = this.currents[i];
      if (current.kind !== STRAY) current.low.set(current.low.re + weights[at++], current.low.im + weights[at++]);
      if (current.kind !== LINE) current.step.set(current.step.re + weights[at++], current.step.im + weights[at++]);
      if (current.kind === TRACK) {
        current.growth = clamp(current.growth + weights[at++], -MAX_GROWTH / reach, MAX_GROWTH / reach);
      }
      current.turn += clamp(weights[at++], -1 / reach, 1 / reach);
      if (current.kind === LINE) continue;
      const rise = current.rise + clamp(weights[at++], -MAX_MOVE, MAX_MOVE);
      const width = current.width + clamp(weights[at++], -MAX_MOVE, MAX_MOVE);
      const stretch = (MAX_MOVE * current.period) / reach;
      const period = clamp(current.period + clamp(weights[at++], -stretch, stretch), MIN_PERIOD, MAX_PERIOD);
      current.key(period, rise, clamp(width, 1, period - 1));
    }
  }
}
