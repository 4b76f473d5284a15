import { magnitude, Phasor, TURN } from "../dsp/phasor";
import { setting } from "../settings";
import { Codes } from "./codes";
import { Current, LINE, STRAY } from "./current";
import { Fit } from "./fit";

/** Two rates this close, as a share, keep their edges together for a whole window. */
const SAME_RATE: f64 = 0.05;

/** Other legal currents that can add up to the same samples as the fit, and how far the samples rule them out. */
export class Rivals {
  private step: Phasor = new Phasor();
  private added: Phasor = new Phasor();
  private stray: Current = new Current();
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
   * And a fitted stray code at the track's rate may cancel part of pulses that were never there.
   * Returns how strong a stray code would have to be to give these samples without the fitted code in the track.
   */
  strayNeededA(): f64 {
    const track = this.fit.track;
    const period = track.period;
    const pause = period - track.width;
    const fall = track.rise + track.width;
    const step = this.step;
    const added = this.added;
    let neededA = Infinity;
    if (this.strayAt(period) > 0) neededA = this.aloneA();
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

  /** The step without the stray code at the track's rate. On one carrier the two can also mimic a line on a side band. */
  private aloneA(): f64 {
    const fit = this.fit;
    const isSetAside = this.setAside(fit.track.period);
    fit.weigh(this.step, this.added);
    const stepA = this.step.magnitude;
    const isAlike = Math.abs(this.stray.turn - fit.track.turn) * (fit.middle - fit.start) < 1;
    const edgesA = isAlike ? (1 - this.beat()) * fit.track.step.magnitude : Infinity;
    this.bringBack(isSetAside);
    return Math.min(stepA, edgesA);
  }

  /** Weighs pulses on the track's carrier beside the fit. They take the place of a stray code that could be them. */
  private weighWith(period: f64, rise: f64, width: f64): void {
    const fit = this.fit;
    const isSetAside = this.setAside(period);
    fit.add(STRAY, fit.track.turn).key(period, rise, width);
    fit.weigh(this.step, this.added);
    fit.count--;
    this.bringBack(isSetAside);
  }

  /** Takes a stray code that repeats within `period` out of the fit, if it has one. */
  private setAside(period: f64): bool {
    const fit = this.fit;
    const index = this.strayAt(period);
    if (index === 0) return false;
    this.stray.copy(fit.currents[index]);
    fit.currents[index].copy(fit.currents[--fit.count]);
    return true;
  }

  private bringBack(isSetAside: bool): void {
    if (isSetAside) this.fit.currents[this.fit.count++].copy(this.stray);
  }
}
