import { EdgeFinder } from "./edges";
import { onRejection } from "./host";
import { Quiet } from "./quiet";
import { BOTH, CYCLE_RATE_HZ } from "./settings";
import { FULL_EDGES, TrainPicker } from "./train";
import { Vote } from "./vote";

/** Longer than any period of a code, in cycles. */
const PATIENCE: i32 = 100;

/** One rail's own edges, and the last code that it confirmed from them. */
class OwnView {
  readonly edges: EdgeFinder = new EdgeFinder();
  code: i32 = 0;
  codeAt: i32 = -PATIENCE;
}

/**
 * Says why there is no code where left minus right shows no train. Each rail's own edges then go to the vote, which
 * names a code in phase, a disturbed rail, or rails with different codes. Nothing here can lead to a code.
 */
export class Diagnosis {
  private left: OwnView = new OwnView();
  private right: OwnView = new OwnView();
  private quiet: Quiet = new Quiet();
  private trainAt: i32 = -PATIENCE;
  private ownTrainAt: i32 = -PATIENCE;
  private edgeAt: i32 = -PATIENCE;

  constructor(
    private picker: TrainPicker,
    private vote: Vote,
  ) {}

  @inline push(now: i32, leftA: f64, rightA: f64): void {
    if (this.left.edges.push(now, leftA)) this.onOwnEdge(now, this.left, this.right);
    if (this.right.edges.push(now, rightA)) this.onOwnEdge(now, this.right, this.left);
    this.quiet.push(now, Math.max(leftA, rightA));
  }

  /** The newest edge of left minus right ended a train, on which the vote reports. */
  onTrain(now: i32): void {
    this.quiet.interrupt(now);
    this.edgeAt = now;
    this.trainAt = now;
  }

  /** It ended none. */
  onNoTrain(now: i32, edges: EdgeFinder): void {
    this.edgeAt = now;
    this.explainNoTrain(now, edges);
  }

  reset(): void {
    this.left.edges.reset();
    this.right.edges.reset();
  }

  finish(now: i32): void {
    this.quiet.finish(now, this.left.edges.count + this.right.edges.count > 0);
  }

  private onOwnEdge(now: i32, own: OwnView, other: OwnView): void {
    if (now - this.trainAt < PATIENCE) return;
    if (!this.picker.pickFull(own.edges)) {
      if (now - this.edgeAt >= PATIENCE) this.explainNoTrain(now, own.edges);
      return;
    }
    const vote = this.vote;
    if (vote.judge(this.picker.train, 0)) return;
    const rail = own === this.left ? vote.left : vote.right;
    if (!rail.verdict.failed) {
      own.code = rail.keying.code;
      own.codeAt = now;
    }
    this.quiet.interrupt(now);
    this.ownTrainAt = now;
    const differ = own.codeAt === now && now - other.codeAt < PATIENCE && own.code !== other.code;
    if (differ) onRejection(now, "codes-differ", BOTH, this.right.code, this.left.code);
    else vote.report(now);
  }

  /** A train that began recently is short; one that has had its time is irregular. */
  private explainNoTrain(now: i32, edges: EdgeFinder): void {
    this.quiet.interrupt(now);
    if (now - this.ownTrainAt < PATIENCE) return;
    const inStep = this.picker.inStep;
    const age = inStep + FULL_EDGES;
    const isIrregular = age < edges.count && edges.time(0) - edges.time(age) < f64(age * PATIENCE) / 2;
    const spanS = (edges.time(0) - edges.time(inStep - 1)) / CYCLE_RATE_HZ;
    if (inStep >= FULL_EDGES) onRejection(now, "too-short", BOTH, spanS, this.picker.minSpan / CYCLE_RATE_HZ);
    else onRejection(now, isIrregular ? "irregular-pulses" : "too-few-pulses", BOTH, inStep, FULL_EDGES);
  }
}
