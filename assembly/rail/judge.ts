import { magnitude, TURN } from "../dsp/phasor";
import { setting } from "../settings";
import { Codes } from "./codes";
import { LINE } from "./current";
import { Fit } from "./fit";
import { Guess } from "./guess";
import { HOP } from "./history";
import { Reading } from "./reading";
import { Rivals } from "./rivals";

/**
 * What an exact fit can leave: an edge in mid-swing of the carrier is worth up to 2.4 % of its step, which the
 * model leaves out.
 */
const FLOOR_A: f64 = 0.2;
/** How closely the step of a clean code is measured. */
const ERROR_A: f64 = 0.06;
/** A low level that opposes the step by more than this share of it needs a steady stray current to explain it. */
const AGAINST: f64 = 0.1;
/** A leftover of so many samples is noise if its strongest line has less than this share of its power. */
const NOISE_SAMPLES: i32 = 150;
const NOISE_LINE: f64 = 0.1;
/** Noise may peak this many times higher, up to this share of the step. */
const NOISE_PEAKS: f64 = 1.4;
const MAX_NOISE: f64 = 0.5;
/** Where lines may have made both side bands, what the edges lack counts so many times. */
const MISFIT_WEIGHT: f64 = 1.75;
/** The same, where the carrier could be a line as well. */
const WEAK_MISFIT_WEIGHT: f64 = 2.5;
/** A clean code leaves about 0.01 of its step on the side bands of its edges. */
const CLEAN_MISFIT: f64 = 0.015;
/** The rivals of a reading that has failed by more than this are not worth weighing. */
const HOPELESS: f64 = -1;

/**
 * The rail's criterion; docs/architecture.md argues it. A fit stands for a code if its currents are legal, if they
 * account for every sample, and if the pulses cannot be anything but the track's.
 */
export class Judge {
  private rivals: Rivals;
  private minHighA: f64 = setting("rail.minHighA");
  private maxLowA: f64 = setting("rail.maxLowA");
  /** Whoever lowers the least high level means to see weaker codes, and so to reckon with weaker stray codes. */
  private strayA: f64 = Math.min(setting("rail.strayA"), 0.75 * setting("rail.minHighA"));
  private maxStrayA: f64 = setting("rail.maxStrayA");
  private maxLineA: f64 = setting("rail.maxLineA");
  private carrierHz: f64 = setting("filter.carrierHz");
  private carrierToleranceHz: f64 = setting("rail.carrierToleranceHz");
  private minDutyCycle: f64 = setting("rail.minDutyCycle");
  private maxDutyCycle: f64 = setting("rail.maxDutyCycle");
  private leftoverWeight: f64 = setting("rail.leftoverWeight");
  private maxBeat: f64 = setting("rail.maxBeat");
  private maxCancelled: f64 = setting("rail.maxCancelled");
  private beatLineA: f64 = setting("rail.beatLineA");
  /** A steady stray current of 3.5 A and a line of 2 A make side bands of 2.75 A on average. This is a little more. */
  private twoLinesA: f64 = 0.9 * setting("rail.beatLineA");
  private longLeftover: f64 = setting("evidence.longLeftover");
  private cleanHighA: f64 = setting("rail.cleanHighA");
  private cleanLowA: f64 = setting("rail.cleanLowA");
  private cleanLeftover: f64 = setting("rail.cleanLeftover");

  constructor(
    private fit: Fit,
    private codes: Codes,
    private guess: Guess,
  ) {
    this.rivals = new Rivals(fit, codes);
  }

  /** `maxLeftover` is the share of the step that this window may leave. */
  judge(maxLeftover: f64, reading: Reading): void {
    const fit = this.fit;
    const verdict = reading.verdict.reset();
    reading.track.copy(fit.track);
    reading.code = this.codes.nearest(fit.track.ratePerMin);
    reading.gain = fit.pulses.gain(fit.track.turn);
    reading.leftoverA = fit.leftover.peak;
    this.judgeCurrents(reading);

    // The currents account for every sample. Each one that was added makes the fit more pliable, so it doubles the
    // weight of what is left above the floor.
    const pliancy = f64(i32(1) << (fit.count - 1));
    const doubtA = Math.max(reading.leftoverA, FLOOR_A + pliancy * (reading.leftoverA - FLOOR_A));
    // Noise has higher peaks for its strength. Still, each sample must be nearer to its own level than to the other.
    const isNoise = maxLeftover >= this.longLeftover && doubtA < MAX_NOISE * reading.stepA && this.isNoise;
    if (isNoise) maxLeftover = Math.min(MAX_NOISE, NOISE_PEAKS * maxLeftover);
    verdict.atMost("noise", doubtA / reading.stepA, maxLeftover);

    const allowedA = Math.min(maxLeftover * reading.stepA, this.judgeSource(reading, doubtA, isNoise));
    reading.allowedA = Math.min(allowedA, FLOOR_A + (allowedA - FLOOR_A) / pliancy);
  }

  /** The currents are legal. A steady stray current moves both of the track's levels, and leaves its step. */
  private judgeCurrents(reading: Reading): void {
    const fit = this.fit;
    const track = reading.track;
    const verdict = reading.verdict;
    verdict.atLeast("high-level", Math.max(reading.highA, reading.stepA), this.minHighA);
    const isAgainst = reading.againstA > reading.lowA / 2;
    verdict.atMost("low-level", reading.lowA, isAgainst ? this.maxStrayA : this.maxLowA + this.strayA);
    verdict.within("carrier", this.carrierHz + track.offsetHz, this.carrierHz, this.carrierToleranceHz);
    this.codes.judge(track.ratePerMin, verdict);
    const dutyCycle = (this.minDutyCycle + this.maxDutyCycle) / 2;
    verdict.within("duty-cycle", track.dutyCycle, dutyCycle, this.maxDutyCycle - dutyCycle);
    for (let i = 1; i < fit.count; i++) {
      const other = fit.currents[i];
      if (other.kind === LINE) verdict.atMost("line", other.low.magnitude, this.maxLineA);
      else verdict.atMost("stray", other.step.magnitude, this.maxStrayA);
    }
  }

  /**
   * The pulses are the track's: they have edges, and a stray code is too weak for them even if as much as is left over
   * has gone into the step. Returns the largest `doubtA` for which that holds.
   */
  private judgeSource(reading: Reading, doubtA: f64, isNoise: bool): f64 {
    const fit = this.fit;
    const verdict = reading.verdict;
    // At the weaker end of the window.
    const driftA = Math.abs(fit.track.growth) * (fit.middle - fit.start) * reading.stepA;
    const stepA = reading.stepA - driftA;
    const leastLiftA = (fit.spread * FLOOR_A * Math.sqrt(fit.samples.length)) / 2;
    const leftoverSize = (Math.sqrt(fit.leftover.dot(fit.leftover)) * doubtA) / reading.leftoverA;
    let spread = fit.spread;
    let neededA = stepA;
    let misfitA: f64 = 0;
    let edgeLiftA: f64 = 0;
    if (verdict.margin > HOPELESS) {
      const track = fit.track;
      const dutyCycle = track.dutyCycle;
      const carrierA = magnitude(track.low.re + dutyCycle * track.step.re, track.low.im + dutyCycle * track.step.im);
      const sideBandA = (stepA * Math.sin(Math.PI * dutyCycle)) / Math.PI;
      if (
        fit.count > 1 ||
        Math.min(carrierA, sideBandA) - leftoverSize / Math.sqrt(fit.samples.length) < this.beatLineA
      ) {
        verdict.atMost("beat", this.rivals.beat(), this.maxBeat);
        // Where lines may have made both side bands, the step rests on the edges, and what those lack counts against it.
        // A chopper can make a stronger side band, but only of a carrier that is itself a line.
        const isCarrierWeak = carrierA < this.beatLineA;
        if (track.sideBandA(1) < this.twoLinesA || isCarrierWeak) misfitA = this.rivals.edgeMisfitA();
        const weight = isCarrierWeak ? WEAK_MISFIT_WEIGHT : MISFIT_WEIGHT;
        edgeLiftA = weight * this.leftoverWeight * fit.spread * misfitA * Math.sqrt(fit.samples.length);
        // Where the fit also leans on other currents, all that is left counts against the edges.
        const isLeaning = fit.count > 1 || (reading.againstA > AGAINST * stepA && isCarrierWeak);
        // Else the leftover counts half as much again, or up to twice if it repeats with the pulses as lines do.
        const repetition = fit.leftover.repetition(i32(track.period / HOP + 0.5));
        if (isLeaning) spread = fit.spread;
        else if (!isNoise) spread *= 1 + Math.max(0.5, repetition);
      }
      const cancelled = fit.count > 1 ? this.rivals.cancelled() : 0;
      if (fit.count > 1) verdict.atMost("cancelled", cancelled, this.maxCancelled);
      neededA = Math.min(stepA, this.rivals.strayNeededA(cancelled) / reading.gain - driftA);
      // The rivals leave a leftover of their own behind.
      if (fit.count > 1) fit.measure();
    }
    const liftA = Math.max(this.leftoverWeight * spread * leftoverSize, edgeLiftA);
    const limitA = this.strayA + Math.max(liftA, this.leftoverWeight * leastLiftA);
    // The weakest legal step is that of a stray code. It passes only as a legal code with next to nothing beside it.
    // Where a rival would explain a part of what is left, or could pass 147 for 75, even that is too little.
    const cleanA = neededA < stepA - ERROR_A ? FLOOR_A : this.cleanLeftover * Math.min(stepA, this.minHighA);
    const isDoubted = this.rivals.hasFasterCode && neededA < this.strayA + ERROR_A;
    if (neededA < limitA && doubtA + driftA <= cleanA && this.isBare && !isDoubted) {
      verdict.atLeast("high-level", reading.highA, this.cleanHighA);
      verdict.atMost("low-level", reading.lowA, this.cleanLowA);
      verdict.atMost("noise", misfitA / stepA, CLEAN_MISFIT);
      return cleanA;
    }
    verdict.atLeast("step", stepA, limitA);
    verdict.atLeast("ambiguous", neededA, limitA);
    return (doubtA * (neededA - this.strayA)) / liftA;
  }

  /** Whether a long window's leftover is plain noise. Legal currents all leave a strong line in it. */
  private get isNoise(): bool {
    const leftover = this.fit.leftover;
    if (this.fit.count > 1 || leftover.length < NOISE_SAMPLES) return false;
    this.guess.reset();
    const lineA = this.guess.strongestLine(leftover);
    return lineA * lineA * leftover.length < NOISE_LINE * leftover.dot(leftover);
  }

  /** Whether the track's current is alone, but for a line that turns against it too often to shift its levels. */
  private get isBare(): bool {
    const fit = this.fit;
    const other = fit.currents[1];
    const turned = Math.abs(other.turn - fit.track.turn) * fit.samples.length * HOP;
    return fit.count === 1 || (fit.count === 2 && other.kind === LINE && turned > 2 * TURN);
  }
}
