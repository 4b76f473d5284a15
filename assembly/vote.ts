import { magnitude, Phasor } from "./dsp/phasor";
import { onLevels, onRejection, onTrain } from "./host";
import { Rail } from "./rail/rail";
import { CYCLE_RATE_HZ, LEFT, RIGHT, setting } from "./settings";
import { PERIOD_EDGES, Train } from "./train";
import { Verdict } from "./verdict";

/**
 * STMA-25931, STMA-27392: a code counts only if each rail finds it alone, with the carriers in opposite phase.
 * The vote starts from both rails' verdicts and can only add conditions to them.
 */
export class Vote {
  readonly left: Rail = new Rail(LEFT);
  readonly right: Rail = new Rail(RIGHT);
  readonly verdict: Verdict = new Verdict();
  /** The right step against the left one, 0 to 360. */
  private phaseDeg: f64 = 0;
  private lead: Phasor = new Phasor();

  private phaseToleranceDeg: f64 = setting("vote.phaseToleranceDeg");
  private maxCarrierGapHz: f64 = setting("vote.maxCarrierGapHz");
  private maxOffsetS: f64 = setting("vote.maxOffsetS");

  get code(): i32 {
    return this.left.keying.code;
  }

  /** The evidence is what both rails have. */
  get start(): f64 {
    return Math.max(this.left.firstFirmEdge, this.right.firstFirmEdge);
  }

  get end(): f64 {
    return Math.min(this.left.lastFirmEdge, this.right.lastFirmEdge);
  }

  /** True if both rails confirm the proposal, and agree. `heldCode` is the output so far. */
  judge(proposal: Train, heldCode: i32): bool {
    const left = this.left;
    const right = this.right;
    const verdict = this.verdict;
    left.judge(proposal);
    right.judge(proposal);
    if (proposal.count > PERIOD_EDGES && this.code !== heldCode) {
      left.judgeAsNew();
      right.judgeAsNew();
    }
    verdict.join(left.verdict, right.verdict);

    if (proposal.count >= PERIOD_EDGES && right.keying.code !== left.keying.code) {
      verdict.note("codes-differ", right.keying.code, left.keying.code, -1);
    }
    verdict.atMost("offset", this.offset() / CYCLE_RATE_HZ, this.maxOffsetS);
    if (proposal.count > PERIOD_EDGES) {
      verdict.atMost("carrier-gap", Math.abs(right.carrierHz - left.carrierHz), this.maxCarrierGapHz);
    }
    this.lead.setLead(right.fit.step, left.fit.step);
    const leadDeg = (this.lead.angle * 180) / Math.PI;
    this.phaseDeg = leadDeg < 0 ? leadDeg + 360 : leadDeg;
    verdict.atMost("phase", Math.abs(this.phaseDeg - 180), this.phaseToleranceDeg);
    this.judgeTrackCurrent();
    return !verdict.failed;
  }

  report(now: i32): void {
    const left = this.left;
    const right = this.right;
    const verdict = this.verdict;
    if (verdict.failed) onRejection(now, verdict.name, verdict.channel, verdict.value, verdict.limit);
    onLevels(LEFT, left.fit.highA, left.fit.low.magnitude, left.fit.step.magnitude);
    onLevels(RIGHT, right.fit.highA, right.fit.low.magnitude, right.fit.step.magnitude);
    onTrain(
      now,
      this.code,
      this.start,
      this.end,
      (left.keying.ratePerMin + right.keying.ratePerMin) / 2,
      (left.keying.dutyCycle + right.keying.dutyCycle) / 2,
      (left.carrierHz + right.carrierHz) / 2,
      this.phaseDeg,
      verdict.margin,
      verdict.marginName,
    );
  }

  /** How far the rising or the falling edges lie apart on average, whichever is more. */
  private offset(): f64 {
    const left = this.left.fit.train;
    const right = this.right.fit.train;
    let even: f64 = 0;
    let odd: f64 = 0;
    for (let i = 0; i < left.count; i++) {
      if (i & 1) odd += (right.times[i] - left.times[i]) / (left.count >> 1);
      else even += (right.times[i] - left.times[i]) / ((left.count + 1) >> 1);
    }
    return Math.max(Math.abs(even), Math.abs(odd));
  }

  /** A current that both rails share can lift a stray code in each of them, but not in their difference. */
  private judgeTrackCurrent(): void {
    const left = this.left.fit;
    const right = this.right.fit;
    const lowRe = (left.low.re - right.low.re) / 2;
    const lowIm = (left.low.im - right.low.im) / 2;
    const stepRe = (left.step.re - right.step.re) / 2;
    const stepIm = (left.step.im - right.step.im) / 2;
    const highA = Math.max(magnitude(lowRe + stepRe, lowIm + stepIm), magnitude(stepRe, stepIm));
    this.verdict.atLeast("high-level", highA, this.left.minHighA);
    this.verdict.atMost("low-level", magnitude(lowRe, lowIm), this.left.maxLowA + this.left.strayA / 2);
  }
}
