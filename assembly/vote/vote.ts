import { magnitude, TURN } from "../dsp/phasor";
import { Verdict } from "../dsp/verdict";
import { onCode, onKeying, onLevels, onLoss, onRail, onReading, onRejection } from "../host";
import { ToneMonitor } from "../monitors/tone-monitor";
import { Current } from "../rail/current";
import { Rail } from "../rail/rail";
import { Reading } from "../rail/reading";
import { CYCLE_RATE_HZ, cycles, LEFT, RIGHT, setting } from "../settings";

/** How far `value` is from the nearest multiple of `period`, with its sign. */
function wrap(value: f64, period: f64): f64 {
  return value - Math.round(value / period) * period;
}

/** The right current's step against the left one's at cycle `time`, in degrees from 0 to 360. */
function phaseDeg(left: Current, right: Current, time: f64): f64 {
  const leftAngle = left.step.angle + left.turn * (time - left.origin);
  const rightAngle = right.step.angle + right.turn * (time - right.origin);
  return 180 + (wrap(rightAngle - leftAngle - Math.PI, TURN) * 360) / TURN;
}

/**
 * STMA-25931, STMA-27392: the output is a code only while both rails show it. On top of that the vote asks for
 * opposite carriers, pulses that coincide, and healthy inputs. It reads the rails, and never writes to them.
 */
export class Vote {
  /** The output; 0 for no code. */
  private code: i32 = 0;
  private leftCode: i32 = 0;
  private rightCode: i32 = 0;
  /** The last edge on which the rails agreed, and whether they have disagreed since. */
  private agreedAt: f64 = 0;
  private isDisputed: bool = false;
  /** No evidence counts from before this cycle. */
  private soundSince: f64 = 0;
  private verdict: Verdict = new Verdict();
  /** What the last comparison of the rails found. */
  private agreement: Verdict = new Verdict();
  private nearest: Verdict = new Verdict();
  /** Whether the host has the figures of the accepted readings. */
  private isMeasured: bool = false;
  private leftTrack: Current = new Current();
  private rightTrack: Current = new Current();

  private phaseToleranceDeg: f64 = setting("vote.phaseToleranceDeg");
  private maxCarrierGapHz: f64 = setting("vote.maxCarrierGapHz");
  private maxOffsetS: f64 = setting("vote.maxOffsetS");
  private maxLowA: f64 = setting("rail.maxLowA") + setting("rail.strayA") / 2;
  private maxStrayA: f64 = setting("rail.maxStrayA");
  private carrierHz: f64 = setting("filter.carrierHz");
  private minSpanS: f64 = setting("timing.minDecodeS") + setting("timing.edgeErrorS");
  private refitCycles: f64 = cycles("evidence.refitS");
  private holdCycles: f64 = cycles("timing.holdS") - cycles("plan.delayS");

  constructor(
    private left: Rail,
    private right: Rail,
    private testTone: ToneMonitor,
  ) {
    this.verdict.join(left.verdict, right.verdict);
  }

  /** Follows both rails' cycle. `isBlocked` tells of a fault in an input. */
  @inline decide(now: i32, isBlocked: bool): void {
    const left = this.left;
    const right = this.right;
    if (left.code !== this.leftCode) onRail(now, LEFT, left.code);
    if (right.code !== this.rightCode) onRail(now, RIGHT, right.code);
    this.leftCode = left.code;
    this.rightCode = right.code;
    if (isBlocked) this.soundSince = now;
    const isBacked = left.code === this.code && right.code === this.code;
    const isExpired = this.isDisputed && now >= this.agreedAt + this.holdCycles;
    const hasEnded = this.code !== 0 && (!isBacked || isBlocked || isExpired);
    if (hasEnded) this.code = 0;
    if (left.hasConfirmed || right.hasConfirmed || left.hasJudged || right.hasJudged) this.weigh(now, isBlocked);
    // Where another code has taken its place at once, there was no loss.
    if (hasEnded && this.code === 0) onLoss(now);
  }

  /** At the end of the input: the last reason stands until then. */
  finish(now: i32): void {
    const verdict = this.verdict;
    if (verdict.failed) onRejection(now, verdict.name, verdict.channel, verdict.value, verdict.limit);
  }

  private weigh(now: i32, isBlocked: bool): void {
    const left = this.left;
    const right = this.right;
    const end = Math.min(left.accepted.lastEdge, right.accepted.lastEdge);
    const start = Math.max(Math.max(left.since, right.since), this.soundSince);
    const isFresh = Math.abs(left.accepted.lastEdge - right.accepted.lastEdge) < left.accepted.track.period;
    const isCompared = (left.hasConfirmed || right.hasConfirmed) && left.code === right.code && isFresh;
    if (isCompared) this.compare(start, end);
    const isAgreed = isCompared && !this.agreement.failed && !isBlocked;

    const verdict = this.verdict;
    verdict.join(left.verdict, right.verdict);
    if (!verdict.failed && left.code !== right.code) verdict.note("codes-differ", right.code, left.code, -1);
    if (!verdict.failed) verdict.add(this.agreement);
    if (verdict.failed && !isAgreed) onRejection(now, verdict.name, verdict.channel, verdict.value, verdict.limit);
    if ((left.hasRead || right.hasRead) && verdict.failed !== isAgreed) this.report(now);
    if (!isAgreed) return;
    if (this.code === 0 || !this.isMeasured) this.measure(left.accepted, right.accepted);
    this.isMeasured = true;
    this.code = left.code;
    this.agreedAt = end;
    onCode(now, this.code, start, end);
  }

  /** Both rails show one code, with evidence from `start` to the edge at `end`. */
  private compare(start: f64, end: f64): void {
    const left = this.leftTrack;
    const right = this.rightTrack;
    const verdict = this.agreement.reset();
    left.copy(this.left.accepted.track);
    right.copy(this.right.accepted.track);
    left.moveTo(end);
    right.moveTo(end);
    // A steady stray current can make a rail's pauses stronger than its pulses. The other rail then tells which is which.
    const weaker = left.highA < right.highA ? left : right;
    const isCrossed = Math.abs(wrap(right.rise - left.rise, left.period)) > Math.min(left.width, right.width) / 2;
    if (isCrossed && weaker.highA < this.maxStrayA) weaker.flip();
    const riseLag = wrap(right.rise - left.rise, left.period);
    const lag = Math.max(Math.abs(riseLag), Math.abs(riseLag + right.width - left.width));
    verdict.atMost("offset", lag / CYCLE_RATE_HZ, this.maxOffsetS);
    verdict.atMost("carrier-gap", Math.abs(right.offsetHz - left.offsetHz), this.maxCarrierGapHz);
    verdict.atMost("phase", Math.abs(phaseDeg(left, right, end) - 180), this.phaseToleranceDeg);
    // A steady current that the rails share cancels in their difference, so there the low level is the track's own.
    const lowA = magnitude(left.low.re - right.low.re, left.low.im - right.low.im) / 2;
    verdict.atMost("low-level", lowA, this.maxLowA);
    this.isDisputed = verdict.failed;
    if (verdict.failed) this.soundSince = end;
    if (verdict.failed || this.code !== 0) return;
    // A new code needs the minimum decoding time (STMA-19959), and a healthy test tone during three periods or more.
    const spanS = (end - start) / CYCLE_RATE_HZ;
    if (!(spanS >= this.minSpanS)) verdict.atLeast("too-short", spanS, this.minSpanS);
    // Carriers that drift apart are opposite for a moment, so for a new code they must have been so all that time.
    const firstDeg = phaseDeg(left, right, end - this.minSpanS * CYCLE_RATE_HZ);
    verdict.atMost("phase", Math.abs(firstDeg - 180), this.phaseToleranceDeg);
    this.testTone.judge(end - Math.max(3 * left.period, this.minSpanS * CYCLE_RATE_HZ), verdict);
  }

  /** Tells the host of a rail's new reading, and of how near it came to the output. */
  private report(now: i32): void {
    const left = this.left.reading;
    const right = this.right.reading;
    const isLeft = this.left.hasRead && (!this.right.hasRead || left.verdict.margin >= right.verdict.margin);
    const reading = isLeft ? left : right;
    const nearest = this.nearest;
    nearest.copy(this.verdict);
    const isShared = left.code === right.code && Math.abs(left.lastEdge - right.lastEdge) < this.refitCycles;
    // Where the level alone gives the reason, the margin is still that of the fit.
    if (nearest.failed && (left.verdict.failed || right.verdict.failed)) nearest.join(left.verdict, right.verdict);
    if (!isShared && this.verdict.failed) nearest.note("codes-differ", right.code, left.code, -1);
    this.measure(left, right);
    this.isMeasured = false;
    onReading(now, reading.code, reading.firstEdge, reading.lastEdge, nearest.margin, nearest.marginName);
  }

  private measure(left: Reading, right: Reading): void {
    onLevels(LEFT, left.highA, left.lowA, left.stepA);
    onLevels(RIGHT, right.highA, right.lowA, right.stepA);
    // A rail with next to no pulses has no rate to speak of, so each counts by its step.
    const leftA = left.track.step.magnitude ** 2;
    const share = leftA / (leftA + right.track.step.magnitude ** 2);
    onKeying(
      mix(left.track.ratePerMin, right.track.ratePerMin, share),
      mix(left.track.dutyCycle, right.track.dutyCycle, share),
      this.carrierHz + mix(left.track.offsetHz, right.track.offsetHz, share),
      phaseDeg(left.track, right.track, (left.track.origin + right.track.origin) / 2),
    );
  }
}

function mix(left: f64, right: f64, leftShare: f64): f64 {
  return leftShare * left + (1 - leftShare) * right;
}
