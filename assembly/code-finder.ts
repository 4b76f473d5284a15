import { magnitude, Phasor } from "./dsp/phasor";
import { EdgeFinder } from "./edges";
import { Hold } from "./hold";
import { onRejection } from "./host";
import { Quiet } from "./quiet";
import { BOTH, CYCLE_RATE_HZ } from "./settings";
import { ToneMonitor } from "./tone-monitor";
import { FULL_EDGES, TrainPicker } from "./train";
import { Vote } from "./vote";

/** In-phase pulses are looked at when the difference has proposed nothing for this many cycles. */
const PATIENCE: i32 = 100;

/**
 * From the two phasors to the code. Left minus right is cleaner than either rail, so it proposes where the edges
 * are. It decides nothing: whatever it proposes goes to the vote.
 */
export class CodeFinder {
  private opposed: EdgeFinder = new EdgeFinder();
  /** Left plus right, so that a code in phase is rejected by name instead of passing for silence. */
  private shared: EdgeFinder = new EdgeFinder();
  private picker: TrainPicker = new TrainPicker();
  private vote: Vote = new Vote();
  private hold: Hold = new Hold();
  private quiet: Quiet = new Quiet();
  private opposedTrainAt: i32 = -PATIENCE;
  private opposedEdgeAt: i32 = -PATIENCE;

  constructor(private testTone: ToneMonitor) {}

  push(now: i32, left: Phasor, right: Phasor, isBlocked: bool): void {
    this.vote.left.fit.push(now, left);
    this.vote.right.fit.push(now, right);
    const opposedA = magnitude(left.re - right.re, left.im - right.im) / 2;
    const sharedA = magnitude(left.re + right.re, left.im + right.im) / 2;
    if (isBlocked) this.hold.drop(now);
    if (this.opposed.push(now, opposedA)) this.onOpposedEdge(now, isBlocked);
    if (this.shared.push(now, sharedA) && now - this.opposedTrainAt >= PATIENCE) this.onSharedEdge(now, isBlocked);
    this.quiet.push(now, Math.max(opposedA, sharedA));
    this.hold.expire(now);
  }

  /** After missing or corrupt samples: nothing seen so far is evidence. */
  reset(now: i32): void {
    this.hold.drop(now);
    this.opposed.reset();
    this.shared.reset();
  }

  finish(now: i32): void {
    this.quiet.finish(now, this.opposed.count + this.shared.count > 0);
  }

  private onOpposedEdge(now: i32, isBlocked: bool): void {
    this.quiet.interrupt(now);
    this.opposedEdgeAt = now;
    if (this.picker.pickFull(this.opposed)) {
      this.opposedTrainAt = now;
      if (this.judgeTrain(now, isBlocked)) return;
    } else {
      this.explainNoTrain(now, this.opposed);
    }
    if (this.hold.code !== 0) this.bridgeBorder(now);
  }

  private onSharedEdge(now: i32, isBlocked: bool): void {
    const isAlone = now - this.opposedEdgeAt >= PATIENCE;
    if (isAlone) this.quiet.interrupt(now);
    if (this.picker.pickFull(this.shared)) this.judgeTrain(now, isBlocked);
    else if (isAlone) this.explainNoTrain(now, this.shared);
  }

  private judgeTrain(now: i32, isBlocked: bool): bool {
    const vote = this.vote;
    const verdict = vote.verdict;
    vote.judge(this.picker.train, now);
    const spanS = (vote.end - vote.start) / CYCLE_RATE_HZ;
    const minSpanS = this.picker.minSpan / CYCLE_RATE_HZ;
    // Trains are picked just long enough, so this condition's margin says nothing unless it fails.
    if (!(spanS >= minSpanS)) verdict.atLeast("too-short", spanS, minSpanS);
    if (vote.code !== this.hold.code) this.testTone.judge(vote.start, verdict);
    if (verdict.failed) onRejection(now, verdict.name, verdict.channel, verdict.value, verdict.limit);
    vote.report(now);
    if (verdict.failed || isBlocked) return false;
    this.hold.confirm(now, vote.left.keying, vote.start, vote.end);
    return true;
  }

  private bridgeBorder(now: i32): void {
    const edges = this.opposed;
    const picker = this.picker;
    const vote = this.vote;
    const hold = this.hold;
    hold.countEdge(edges.time(0), edges.count > 1 ? edges.time(0) - edges.time(1) : 0);
    const hasPeriod = picker.pickPeriod(edges) && hold.awaitsPeriod(picker.train.start);
    if (hasPeriod && vote.judge(picker.train, now) && vote.code === hold.code) {
      hold.renew(vote.end);
    } else if (hold.awaitsEdge) {
      picker.pickNewest(edges);
      if (vote.judge(picker.train, now)) hold.resume(vote.end);
    }
  }

  /** A train that began recently is short; one that has had its time is irregular. */
  private explainNoTrain(now: i32, edges: EdgeFinder): void {
    const inStep = this.picker.inStep;
    const age = inStep + FULL_EDGES;
    const isIrregular = age < edges.count && edges.time(0) - edges.time(age) < f64(age * PATIENCE) / 2;
    const name = isIrregular && inStep < FULL_EDGES ? "irregular-pulses" : "too-few-pulses";
    onRejection(now, name, BOTH, inStep, max(FULL_EDGES, inStep + 1));
  }
}
