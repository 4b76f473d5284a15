import { magnitude, Phasor, TURN } from "../dsp/phasor";
import { Signal } from "../dsp/signal";
import { setting } from "../settings";
import { Codes } from "./codes";
import { Current, LINE, STRAY } from "./current";
import { Fit } from "./fit";
import { HOP, MAX_SAMPLES } from "./history";

/** Two rates this close, as a share, keep their edges together for a whole window. */
const SAME_RATE: f64 = 0.05;
/** The filter passes next to nothing of a side band beyond this turn from the carrier, in radians per sample. */
const BAND: f64 = 0.7 * Math.PI;
/**
 * Noise is judged by the quieter side of a side band, so that a line cannot pass for it. That side has half the noise's
 * power on average, and in a short window often less.
 */
const NOISE_BESIDE: f64 = 4;
/** A line of more than so many times a side band leaves too much there to have cancelled it. */
const CANCELS: f64 = 1.5;

/** Other legal currents that can add up to the same samples as the fit, and how far the samples rule them out. */
export class Rivals {
  private step: Phasor = new Phasor();
  private added: Phasor = new Phasor();
  private wave: Signal = new Signal(MAX_SAMPLES);
  private stray: Current = new Current();
  private beatLineA: f64 = setting("rail.beatLineA");
  private maxDutyCycle: f64 = setting("rail.maxDutyCycle");

  constructor(
    private fit: Fit,
    private codes: Codes,
  ) {}

  /**
   * A steady carrier with a line on either side swells and fades like pulses, but has no edges. With those two lines
   * left free, the step rests on the edges alone. Returns the share of it that is gone: 0 for keying, 1 for a beat.
   */
  beat(): f64 {
    const fit = this.fit;
    const track = fit.track;
    fit.add(LINE, track.turn + TURN / track.period);
    fit.add(LINE, track.turn - TURN / track.period);
    return this.shareGone(fit.count - 2);
  }

  /**
   * The edges show in the side bands beyond the first. Another keyed current can supply some of those, as a stray code
   * on a side band or a code at twice the rate does. Those that it cannot supply are then in the leftover.
   * Returns how much of the leftover lies on these side bands, in RMS, less the share that is noise. Noise shows by
   * lying between the side bands too.
   */
  edgeMisfitA(): f64 {
    const apart = (TURN * HOP) / this.fit.track.period;
    let onAll: f64 = 1e-9;
    let onEdges: f64 = 0;
    let between: f64 = 0;
    for (let side = -1; side <= 1; side += 2) {
      let before = this.leftoverPower((side * apart) / 2);
      for (let order = 1; order * apart < BAND; order++) {
        const power = this.leftoverPower(side * order * apart);
        const after = this.leftoverPower(side * (order + 0.5) * apart);
        onAll += power;
        if (order > 1) onEdges += power;
        between += Math.min(before, after);
        before = after;
      }
    }
    return Math.sqrt(onEdges * Math.max(0, 1 - (NOISE_BESIDE * between) / onAll));
  }

  /**
   * Enough other currents can cancel most of pulses that are not there, and leave little over. Returns the share of the
   * step that is gone when the pulses are weighed in the samples as they are.
   */
  cancelled(): f64 {
    const count = this.fit.count;
    this.fit.count = 1;
    return this.shareGone(count);
  }

  /**
   * A stray code can fill in or cancel every second pulse or pause, and so turn 75 into 147, or 147 into 75.
   * And fitted currents that repeat with the pulses may cancel part of a step that was never there.
   * Returns how strong a stray code would have to be to give these samples without the fitted code in the track.
   * `cancelled` is what the method of that name has found.
   */
  strayNeededA(cancelled: f64): f64 {
    const track = this.fit.track;
    const period = track.period;
    const pause = period - track.width;
    const fall = track.rise + track.width;
    const step = this.step;
    const added = this.added;
    let neededA = track.step.magnitude - this.lockedA(cancelled);
    if (this.codes.resembles(track.ratePerMin / 2)) {
      this.weighWith(2 * period, track.rise, track.width);
      neededA = Math.min(neededA, Math.min(step.magnitude, magnitude(step.re + added.re, step.im + added.im)));
      this.weighWith(2 * period, fall, pause);
      neededA = Math.min(neededA, Math.min(step.magnitude, magnitude(step.re - added.re, step.im - added.im)));
    }
    const shorter = Math.min(track.width, pause);
    if (this.codes.resembles(2 * track.ratePerMin) && this.isHalvable) {
      const sign: f64 = track.width < pause ? 1 : -1;
      this.weighWith(period, (sign > 0 ? track.rise : fall) + period / 2, shorter);
      neededA = Math.min(neededA, magnitude(step.re - sign * added.re, step.im - sign * added.im));
    }
    return neededA;
  }

  /** Whether a legal code at twice the rate, with every second pulse or pause cancelled, has the fitted pulses. */
  get hasFasterCode(): bool {
    return this.isHalvable && this.codes.isLegal(2 * this.fit.track.ratePerMin);
  }

  /** Whether the shorter of pulse and pause is still legal in half the period. */
  private get isHalvable(): bool {
    const dutyCycle = this.fit.track.dutyCycle;
    return 2 * Math.min(dutyCycle, 1 - dutyCycle) <= this.maxDutyCycle;
  }

  /** At `turn` radians per sample from the track's carrier. */
  private leftoverPower(turn: f64): f64 {
    const leftover = this.fit.leftover;
    this.wave.setWave(0, this.fit.track.turn * HOP + turn, leftover.length);
    return leftover.project(this.wave, this.added).magnitude ** 2;
  }

  /** Weighs the fit as it has been changed, and gives it back its `count` currents. */
  private shareGone(count: i32): f64 {
    const fit = this.fit;
    fit.weigh(this.step, this.added);
    fit.count = count;
    this.step.setLead(this.step, fit.track.step);
    return 1 - this.step.re / fit.track.step.magnitude ** 2;
  }

  /** Which of the fit's currents is a stray code that repeats within `period`; 0 if none is. */
  private strayAt(period: f64): i32 {
    for (let i = 1; i < this.fit.count; i++) {
      const ratio = period / this.fit.currents[i].period;
      if (this.fit.currents[i].kind === STRAY && Math.abs(ratio / Math.round(ratio) - 1) < SAME_RATE) return i;
    }
    return 0;
  }

  /**
   * Currents that repeat with the pulses can be traded against them with next to nothing left over. Returns how much of
   * the step they could stand for. One line alone has no twin on the other side of the carrier, so it stands only for what
   * it cancels: a share of the step, or a side band of the edges that the samples lack.
   */
  private lockedA(cancelled: f64): f64 {
    const fit = this.fit;
    const track = fit.track;
    const apart = TURN / track.period;
    let linesA: f64 = 0;
    let lines = 0;
    let edgeShare: f64 = 0;
    let strayA: f64 = 0;
    for (let i = 1; i < fit.count; i++) {
      const other = fit.currents[i];
      const order = Math.round((other.turn - track.turn) / apart);
      if (Math.abs(other.turn - track.turn - order * apart) * (fit.middle - fit.start) > 1.5) continue;
      if (other.kind === LINE && order !== 0) {
        // A line that makes up for a side band of the edges stands for a share of the step: the more, the nearer it is.
        const share = other.low.magnitude / track.sideBandA(order);
        if (Math.abs(order) > 1 && share < CANCELS) edgeShare = Math.max(edgeShare, (2 * share) / Math.abs(order));
        linesA += 2 * other.low.magnitude;
        lines++;
      } else if (other.kind === STRAY && Math.abs(other.period / track.period - 1) < SAME_RATE) {
        strayA = other.step.magnitude;
      }
    }
    // Legal lines cannot supply the first side bands of stronger pulses, so those do not rest on their edges.
    if (track.sideBandA(1) > this.beatLineA) edgeShare = 0;
    const tradedA = strayA > 0 || lines > 1 ? strayA + linesA : 0;
    return Math.max(tradedA, Math.max(lines > 0 ? cancelled : 0, edgeShare) * track.step.magnitude);
  }

  /** Weighs pulses on the track's carrier beside the fit. They take the place of a stray code that could be them. */
  private weighWith(period: f64, rise: f64, width: f64): void {
    const fit = this.fit;
    const replaced = this.strayAt(period);
    if (replaced > 0) {
      this.stray.copy(fit.currents[replaced]);
      fit.currents[replaced].copy(fit.currents[--fit.count]);
    }
    fit.add(STRAY, fit.track.turn).key(period, rise, width);
    fit.weigh(this.step, this.added);
    fit.count--;
    if (replaced > 0) fit.currents[fit.count++].copy(this.stray);
  }
}
