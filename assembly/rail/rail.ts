import { CYCLE_RATE_HZ, cycles, setting } from "../settings";
import { PERIOD_EDGES, Train } from "../train";
import { Verdict } from "../verdict";
import { Keying } from "./keying";
import { PulseFit, SETTLED } from "./pulse-fit";
import { backswing, Fold, noise } from "./residue";

/** How much of the step can leak into the low level of the shortest pulses. */
const FIT_ERROR: f64 = 0.05;

/**
 * One rail's judgement of a code. There are two, and they share no state.
 *
 * The track keys a 75 Hz current between a high level of 6.5 to 25 A and a low one of up to 3 A, at one of seven
 * rates. Stray currents of up to 3.5 A add to either level, and may be keyed at a valid rate themselves (RIS).
 */
export class Rail {
  readonly fit: PulseFit = new PulseFit();
  readonly keying: Keying = new Keying();
  private fold: Fold = new Fold();
  readonly verdict: Verdict = new Verdict();
  /** Times count between these: a weak edge outside them may be that of a stray code, in step by chance. */
  firstFirmEdge: f64 = 0;
  lastFirmEdge: f64 = 0;

  readonly minHighA: f64 = setting("rail.minHighA");
  readonly maxLowA: f64 = setting("rail.maxLowA");
  readonly strayA: f64 = setting("rail.strayA");
  private minStepA: f64 = setting("rail.minStepA");
  private nominalHz: f64 = setting("filter.carrierHz");
  private carrierToleranceHz: f64 = setting("rail.carrierToleranceHz");
  private rateTolerancePerMin: f64 = setting("rail.rateTolerancePerMin");
  private rateAllowance: f64 = setting("rail.rateAllowance");
  private minDutyCycle: f64 = setting("rail.minDutyCycle");
  private maxDutyCycle: f64 = setting("rail.maxDutyCycle");
  private maxJitter: f64 = setting("rail.maxJitter");
  private minPulseShare: f64 = setting("rail.minPulseShare");
  private firmShare: f64 = setting("rail.firmShare");
  private maxDistortion: f64 = setting("rail.maxDistortion");
  private maxExtraPulse: f64 = setting("rail.maxExtraPulse");
  private periodTolerance: f64 = setting("pulses.periodTolerance");
  private maxNoise: f64 = setting("rail.maxNoise");
  private noisySpan: f64 = cycles("timing.noisyDecodeS");
  private maxBeat: f64 = setting("rail.maxBeat");

  constructor(private channel: i32) {}

  get carrierHz(): f64 {
    return this.nominalHz + this.fit.carrierOffsetHz;
  }

  /** Looks for the proposed train in this rail's samples. A single edge can only show its levels. */
  judge(proposal: Train): void {
    this.verdict.reset(this.channel);
    this.fit.fit(proposal);
    this.judgeLevels();
    if (proposal.count >= PERIOD_EDGES) this.judgeKeying();
  }

  /** More is asked of a new code. Where one code follows another, some pulses of both can pass for a third. */
  judgeAsNew(): void {
    const fit = this.fit;
    const strayShare = this.minHighA / fit.step.magnitude;
    let worst: f64 = 0;
    let second: f64 = 0;
    for (let i = 0; i < fit.train.count; i++) {
      const back = backswing(fit.window, fit.train, i);
      const extra = back >= strayShare ? back / Math.max(fit.shares[i], this.minPulseShare) : 0;
      second = Math.max(second, Math.min(worst, extra));
      worst = Math.max(worst, extra);
    }
    // The worst edge is forgiven: one magnetised rail joint can give one extra pulse.
    this.verdict.atMost("extra-pulses", second, this.maxExtraPulse);
    this.verdict.atMost("uneven-periods", this.keying.unevenness, this.periodTolerance);
    // Noise can look like a few pulses by chance, but not for long.
    const span = fit.train.end - fit.train.start;
    this.verdict.atMost("noise", noise(fit.window), this.maxNoise * Math.min(1, span / this.noisySpan));
  }

  private judgeLevels(): void {
    const fit = this.fit;
    const verdict = this.verdict;
    const stepA = fit.step.magnitude;
    // No stray code has so large a step, so then a steady stray current may have shifted both levels.
    const isStrong = stepA >= this.minHighA;
    verdict.atLeast("high-level", fit.highA, isStrong ? Math.max(this.minHighA - this.strayA, 0.1) : this.minHighA);
    verdict.atLeast("step", stepA, this.minStepA);
    verdict.atMost("low-level", fit.low.magnitude, isStrong ? this.maxShiftedLowA() : this.maxLowA);
    this.judgeEdges(stepA);
  }

  /** The track's own low level points along the step, so only there can a stray current add to it. */
  private maxShiftedLowA(): f64 {
    const low = this.fit.low;
    const step = this.fit.step;
    const cosine = (low.re * step.re + low.im * step.im) / (low.magnitude * step.magnitude);
    const errorA = FIT_ERROR * step.magnitude;
    return this.strayA + errorA + Math.max(this.minHighA - this.strayA, cosine > 0 ? cosine * this.maxLowA : 0);
  }

  private judgeEdges(stepA: f64): void {
    const fit = this.fit;
    const train = fit.train;
    let weakest: f64 = Infinity;
    let recentA: f64 = 0;
    this.firstFirmEdge = train.end;
    this.lastFirmEdge = train.start;
    for (let i = 0; i < train.count; i++) {
      const share = fit.shares[i];
      const levelA = Math.max(share * stepA, share >= this.firmShare ? fit.highsA[i] : 0);
      weakest = Math.min(weakest, share);
      if (i >= train.count - PERIOD_EDGES) recentA = Math.max(recentA, levelA);
      if (levelA < this.minHighA) continue;
      this.firstFirmEdge = Math.min(this.firstFirmEdge, train.times[i]);
      this.lastFirmEdge = train.times[i];
    }
    this.verdict.atLeast("missing-pulse", weakest, this.minPulseShare);
    this.verdict.atLeast("high-level", recentA, this.minHighA);
  }

  private judgeKeying(): void {
    const keying = this.keying;
    const verdict = this.verdict;
    keying.fit(this.fit.train);
    this.fold.measure(this.fit.window, keying.period);
    // One period shows the rate less well than three.
    const allowance = this.rateAllowance * (this.fit.train.count === PERIOD_EDGES ? Math.SQRT2 : 1);
    verdict.within("carrier", this.carrierHz, this.nominalHz, this.carrierToleranceHz);
    if (!(this.fit.drift <= SETTLED))
      verdict.atMost("unclear-edges", this.fit.drift / CYCLE_RATE_HZ, SETTLED / CYCLE_RATE_HZ);
    verdict.atMost("jitter", keying.jitter, this.maxJitter);
    // STMA-9044: if the proposal passed over pulses that this rail has, they show here.
    verdict.atMost("distortion", this.fold.distortion, this.maxDistortion);
    verdict.atMost("beat", this.fold.beat, this.maxBeat);
    verdict.within("rate", keying.ratePerMin, keying.code, this.rateTolerancePerMin + allowance * keying.code);
    const middle = (this.minDutyCycle + this.maxDutyCycle) / 2;
    verdict.within("duty-cycle", keying.dutyCycle, middle, this.maxDutyCycle - middle);
  }
}
