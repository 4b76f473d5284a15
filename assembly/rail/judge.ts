import { Verdict } from "../dsp/verdict";
import { setting } from "../settings";
import { Codes } from "./codes";
import { Current, LINE } from "./current";
import { Fit } from "./fit";
import { Rivals } from "./rivals";

/**
 * What an exact fit can leave: an edge in mid-swing of the carrier is worth up to 2.4 % of its step, which the
 * model leaves out.
 */
const FLOOR_A: f64 = 0.2;

/** Each added current makes a fit more pliable, so it doubles the weight of what is left above the floor. */
function weighed(leftoverA: f64, pliancy: f64): f64 {
  return Math.max(leftoverA, FLOOR_A + pliancy * (leftoverA - FLOOR_A));
}

/** What a rail made of one window. Times are in cycles. */
export class Reading {
  readonly track: Current = new Current();
  /** The code nearest to the rate, whether or not it was accepted. */
  code: i32 = 0;
  readonly verdict: Verdict = new Verdict();
  firstEdge: f64 = 0;
  lastEdge: f64 = 0;
  /** The share of the carrier that the filter passed. The track's phasors are as it passed them. */
  gain: f64 = 1;
  /** The most that the fit left of any sample, and the most that it could have left. */
  leftoverA: f64 = 0;
  allowedA: f64 = 0;

  copy(other: Reading): void {
    this.track.copy(other.track);
    this.verdict.copy(other.verdict);
    this.code = other.code;
    this.firstEdge = other.firstEdge;
    this.lastEdge = other.lastEdge;
    this.gain = other.gain;
    this.leftoverA = other.leftoverA;
    this.allowedA = other.allowedA;
  }
}

/**
 * The rail's criterion; docs/architecture.md argues it. A fit stands for a code if its currents are legal, if they
 * account for every sample, and if the pulses cannot be anything but the track's.
 */
export class Judge {
  private rivals: Rivals;
  private minHighA: f64 = setting("rail.minHighA");
  private maxLowA: f64 = setting("rail.maxLowA");
  private strayA: f64 = setting("rail.strayA");
  private maxStrayA: f64 = setting("rail.maxStrayA");
  private maxLineA: f64 = setting("rail.maxLineA");
  private carrierHz: f64 = setting("filter.carrierHz");
  private carrierToleranceHz: f64 = setting("rail.carrierToleranceHz");
  private minDutyCycle: f64 = setting("rail.minDutyCycle");
  private maxDutyCycle: f64 = setting("rail.maxDutyCycle");
  private leftoverWeight: f64 = setting("rail.leftoverWeight");
  private maxBeat: f64 = setting("rail.maxBeat");
  private beatStepA: f64 = setting("rail.beatStepA");
  private cleanHighA: f64 = setting("rail.cleanHighA");
  private cleanLowA: f64 = setting("rail.cleanLowA");
  private cleanLeftover: f64 = setting("rail.cleanLeftover");

  constructor(
    private fit: Fit,
    private codes: Codes,
  ) {
    this.rivals = new Rivals(fit, codes);
  }

  /** `maxLeftover` is the share of the step that this window may leave. */
  judge(maxLeftover: f64, reading: Reading): void {
    const fit = this.fit;
    const track = fit.track;
    const verdict = reading.verdict.reset();
    const gain = fit.pulses.gain(track.turn);
    const stepA = track.step.magnitude / gain;
    const highA = track.highA / gain;
    const lowA = track.low.magnitude / gain;
    const leftoverA = fit.leftover.peak;
    reading.track.copy(track);
    reading.code = this.codes.nearest(track.ratePerMin);
    reading.gain = gain;
    reading.leftoverA = leftoverA;

    // The currents are legal. A steady stray current moves both of the track's levels, and leaves its step.
    verdict.atLeast("high-level", Math.max(highA, stepA), this.minHighA);
    verdict.atMost("low-level", lowA, this.maxLowA + this.strayA);
    verdict.within("carrier", this.carrierHz + track.offsetHz, this.carrierHz, this.carrierToleranceHz);
    this.codes.judge(track.ratePerMin, verdict);
    const dutyCycle = (this.minDutyCycle + this.maxDutyCycle) / 2;
    verdict.within("duty-cycle", track.dutyCycle, dutyCycle, this.maxDutyCycle - dutyCycle);
    for (let i = 1; i < fit.count; i++) {
      const other = fit.currents[i];
      if (other.kind === LINE) verdict.atMost("line", other.low.magnitude, this.maxLineA);
      else verdict.atMost("stray", other.step.magnitude, this.maxStrayA);
    }

    // They account for every sample.
    const pliancy = f64(i32(1) << (fit.count - 1));
    const doubtA = weighed(leftoverA, pliancy);
    verdict.atMost("noise", doubtA / stepA, maxLeftover);

    // The pulses are the track's: a stray code is too weak for them, even with the help of all that is left over.
    const weight = this.leftoverWeight * fit.inflation;
    const limitA = this.strayA + weight * doubtA;
    const neededA = verdict.failed ? stepA : Math.min(stepA, this.rivals.strayNeededA() / gain);
    let allowedA = Math.min(maxLeftover * stepA, (neededA - this.strayA) / weight);
    // The weakest legal step is that of a stray code. It passes only as a legal code with next to nothing beside it.
    const isBare = fit.count === 1 || (fit.count === 2 && fit.currents[1].kind === LINE);
    if (neededA < limitA && isBare && doubtA <= this.cleanLeftover * stepA) {
      verdict.atLeast("high-level", highA, this.cleanHighA);
      verdict.atMost("low-level", lowA, this.cleanLowA);
      allowedA = this.cleanLeftover * stepA;
    } else {
      verdict.atLeast("step", stepA, limitA);
      verdict.atLeast("ambiguous", neededA, limitA);
    }
    reading.allowedA = Math.min(allowedA, FLOOR_A + (allowedA - FLOOR_A) / pliancy);
    if (!verdict.failed && stepA < this.beatStepA) verdict.atMost("beat", this.rivals.beat(), this.maxBeat);
  }
}
