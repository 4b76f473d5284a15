import { Diagnosis } from "./diagnosis";
import { magnitude, Phasor } from "./dsp/phasor";
import { EdgeFinder } from "./edges";
import { Hold } from "./hold";
import { onCode, onRenewal } from "./host";
import { CYCLE_RATE_HZ } from "./settings";
import { ToneMonitor } from "./tone-monitor";
import { TrainPicker } from "./train";
import { Vote } from "./vote";

/**
 * From the two phasors to the code. Left minus right is cleaner than either rail, so it proposes where the edges
 * are. It decides nothing: whatever it proposes goes to the vote.
 */
export class CodeFinder {
  readonly picker: TrainPicker = new TrainPicker();
  readonly vote: Vote = new Vote();
  private opposed: EdgeFinder = new EdgeFinder();
  private hold: Hold = new Hold();
  private diagnosis: Diagnosis = new Diagnosis(this.picker, this.vote);

  constructor(private testTone: ToneMonitor) {}

  push(now: i32, left: Phasor, right: Phasor): void {
    this.vote.left.fit.window.push(now, left);
    this.vote.right.fit.window.push(now, right);
    if (this.testTone.isFaulty) this.hold.drop(now);
    if (this.opposed.push(now, magnitude(left.re - right.re, left.im - right.im) / 2)) this.onEdge(now);
    this.diagnosis.push(now, left.magnitude, right.magnitude);
    this.hold.expire(now);
  }

  /** After missing or corrupt samples: nothing seen so far is evidence. */
  reset(now: i32): void {
    this.hold.drop(now);
    this.opposed.reset();
    this.diagnosis.reset();
  }

  finish(now: i32): void {
    this.diagnosis.finish(now);
  }

  private onEdge(now: i32): void {
    const vote = this.vote;
    if (this.picker.pickFull(this.opposed)) {
      this.diagnosis.onTrain(now);
      this.judgeTrain();
      vote.report(now);
      if (!vote.verdict.failed && !this.testTone.isFaulty) {
        this.hold.confirm(vote.left.keying, vote.end);
        onCode(now, vote.code, vote.start, vote.end);
        return;
      }
    } else {
      this.diagnosis.onNoTrain(now, this.opposed);
    }
    if (this.hold.code !== 0) this.bridgeBorder(now);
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
}
