import { magnitude, Phasor } from "./dsp/phasor";
import { EdgeFinder } from "./edges";
import { Hold } from "./hold";
import { onCode, onRejection, onRenewal } from "./host";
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
  /** Left plus right, so that a code in phase is rejected by name. It never leads to a code. */
  private shared: EdgeFinder = new EdgeFinder();
  readonly picker: TrainPicker = new TrainPicker();
  readonly vote: Vote = new Vote();
  private hold: Hold = new Hold();
  private quiet: Quiet = new Quiet();
  private opposedTrainAt: i32 = -PATIENCE;
  private opposedEdgeAt: i32 = -PATIENCE;

  constructor(private testTone: ToneMonitor) {}

  push(now: i32, left: Phasor, right: Phasor): void {
    this.vote.left.fit.window.push(now, left);
    this.vote.right.fit.window.push(now, right);
    const opposedA = magnitude(left.re - right.re, left.im - right.im) / 2;
    const sharedA = magnitude(left.re + right.re, left.im + right.im) / 2;
    if (this.testTone.isFaulty) this.hold.drop(now);
    if (this.opposed.push(now, opposedA)) this.onOpposedEdge(now);
    if (this.shared.push(now, sharedA) && now - this.opposedTrainAt >= PATIENCE) this.onSharedEdge(now);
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

  private onOpposedEdge(now: i32): void {
    const vote = this.vote;
    this.quiet.interrupt(now);
    this.opposedEdgeAt = now;
    if (this.picker.pickFull(this.opposed)) {
      this.opposedTrainAt = now;
      this.judgeTrain();
      vote.report(now);
      if (!vote.verdict.failed && !this.testTone.isFaulty) {
        this.hold.confirm(vote.left.keying, vote.end);
        onCode(now, vote.code, vote.start, vote.end);
        return;
      }
    } else {
      this.explainNoTrain(now, this.opposed);
    }
    if (this.hold.code !== 0) this.bridgeBorder(now);
  }

  private onSharedEdge(now: i32): void {
    const isAlone = now - this.opposedEdgeAt >= PATIENCE;
    if (isAlone) this.quiet.interrupt(now);
    if (this.picker.pickFull(this.shared)) {
      if (!this.vote.judge(this.picker.train, this.hold.code)) this.vote.report(now);
    } else if (isAlone) {
      this.explainNoTrain(now, this.shared);
    }
  }

  private judgeTrain(): void {
    const vote = this.vote;
    const verdict = vote.verdict;
    const picker = this.picker;
    const isNoisy = !vote.judge(picker.train, this.hold.code) && verdict.name === "noise";
    if (isNoisy && picker.pickLonger(this.opposed, verdict.value / verdict.limit))
      vote.judge(picker.train, this.hold.code);
    if (verdict.failed || vote.code === this.hold.code) return;
    // A new code needs the minimum decoding time, and a healthy test tone during all of it.
    const spanS = (vote.end - vote.start) / CYCLE_RATE_HZ;
    const minSpanS = picker.minSpan / CYCLE_RATE_HZ;
    // Trains are picked just long enough, so this condition's margin says nothing unless it fails.
    if (!(spanS >= minSpanS)) verdict.atLeast("too-short", spanS, minSpanS);
    this.testTone.judge(vote.start, verdict);
  }

  private bridgeBorder(now: i32): void {
    const train = this.picker.train;
    const vote = this.vote;
    const hold = this.hold;
    this.picker.pickNewest(this.opposed);
    if (vote.judge(train, hold.code)) hold.takeEdge(train.end);
    if (!this.picker.pickPeriod(this.opposed) || !hold.awaits(train)) return;
    if (!vote.judge(train, hold.code) || vote.code !== hold.code) return;
    if (hold.takePeriod(train)) onRenewal(now, train.start, train.end);
  }

  /** A train that began recently is short; one that has had its time is irregular. */
  private explainNoTrain(now: i32, edges: EdgeFinder): void {
    const inStep = this.picker.inStep;
    const age = inStep + FULL_EDGES;
    const isIrregular = age < edges.count && edges.time(0) - edges.time(age) < f64(age * PATIENCE) / 2;
    const spanS = (edges.time(0) - edges.time(inStep - 1)) / CYCLE_RATE_HZ;
    if (inStep >= FULL_EDGES) onRejection(now, "too-short", BOTH, spanS, this.picker.minSpan / CYCLE_RATE_HZ);
    else onRejection(now, isIrregular ? "irregular-pulses" : "too-few-pulses", BOTH, inStep, FULL_EDGES);
  }
}
