import { Phasor } from "../dsp/phasor";
import { Verdict } from "../dsp/verdict";
import { cycles, LEFT, RIGHT, setting } from "../settings";
import { ToneLearner } from "./tone-learner";
import { Watch } from "./watch";

/**
 * Watches a test tone in both coils (STMA-25931, STMA-27399). The STM adds it to each input, so whatever chops,
 * scales or swallows the coil signal does the same to the tone (STMA-9043, STMA-9044).
 */
export class ToneMonitor {
  readonly isOn: bool;
  readonly left: Watch;
  readonly right: Watch;
  /** The level due. NaN while `auto` has seen no tone. */
  private levelA: f64;
  private tolerance: f64;
  private delay: f64 = cycles("plan.delayS");
  private leftLearner: ToneLearner;
  private rightLearner: ToneLearner;

  /** `section` holds the settings, and `kind` names the fault. */
  constructor(section: string, kind: string, isCarried: bool) {
    const glitch = cycles(`${section}.glitchS`);
    const faultAfter = cycles(`${section}.faultAfterS`);
    const recovery = cycles(`${section}.recoveryS`);
    this.isOn = isCarried && setting(`plan.${section}IsOn`) > 0;
    this.left = new Watch(kind, LEFT, glitch, faultAfter, recovery);
    this.right = new Watch(kind, RIGHT, glitch, faultAfter, recovery);
    this.levelA = setting(`${section}.levelA`);
    this.tolerance = setting(`${section}.tolerance`);
    this.leftLearner = new ToneLearner(section);
    this.rightLearner = new ToneLearner(section);
  }

  @inline get isMonitoring(): bool {
    return this.isOn && !Number.isNaN(this.levelA);
  }

  @inline get isFaulty(): bool {
    return this.left.isFaulty || this.right.isFaulty;
  }

  push(now: i32, left: Phasor, right: Phasor): void {
    if (Number.isNaN(this.levelA)) {
      const leftShows = this.leftLearner.push(now, left);
      if (this.rightLearner.push(now, right) || leftShows) this.learn();
    } else {
      this.left.check(now, left.magnitude, this.levelA, this.tolerance * this.levelA);
      this.right.check(now, right.magnitude, this.levelA, this.tolerance * this.levelA);
    }
  }

  /** A new code needs a healthy tone during all of its evidence, which began at cycle `start`. */
  judge(start: f64, verdict: Verdict): void {
    const last = this.left.deviatedAt >= this.right.deviatedAt ? this.left : this.right;
    if (verdict.failed || last.deviatedAt < start - this.delay) return;
    verdict.note(last.kind, last.value, last.limit, -1);
    if (this.left.deviatedAt !== this.right.deviatedAt) verdict.channel = last.channel;
  }

  /** Two levels that could both be healthy give their mean. Else the weaker coil is the faulty one. */
  private learn(): void {
    const stronger = Math.max(this.leftLearner.levelA, this.rightLearner.levelA);
    const mean = (this.leftLearner.levelA + this.rightLearner.levelA) / 2;
    this.levelA = stronger - mean <= this.tolerance * mean ? mean : stronger;
  }
}
