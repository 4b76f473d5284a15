import { Verdict } from "../dsp/verdict";
import { setting } from "../settings";
import { Codes } from "./codes";
import { CYCLES_PER_MINUTE } from "./current";

/** The level is compared with that of so many cycles before. An edge is found `LAG` cycles after its middle. */
const BASE: i32 = 4;
const LAG: i32 = 3;
const RING: i32 = 8;
/** The filter rings a little. A change below this share of the level of the last cycles is no edge. */
const RINGING: f64 = 0.15;
const PEAK_FADE: f64 = 0.9;
/** Longer than any phase of a code, in cycles. */
export const QUIET: f64 = 90;
/** Three periods. */
const FULL_EDGES: i32 = 7;

/**
 * Where the rail's level jumps. That says when a fit is worth trying, whether pulses have resumed after a border, and
 * what to report where no fit applies. It never gives a code.
 */
export class Edges {
  /** The newest edge: its cycle, its direction, and the levels on its two sides. */
  time: f64 = -Infinity;
  isRise: bool = false;
  highA: f64 = 0;
  lowA: f64 = 0;
  /** How many there have been since the last quiet. */
  count: i32 = 0;
  /** How many of the newest keep a steady beat. */
  private inStep: i32 = 0;
  private previous: f64 = -Infinity;
  private period: f64 = 0;
  private levels: StaticArray<f64> = new StaticArray<f64>(RING);
  private slope: f64 = 0;
  private isSteepening: bool = false;
  private peakA: f64 = 0;
  private levelA: f64 = 0;
  private lowestA: f64 = Infinity;
  private highestA: f64 = 0;

  private minSwingA: f64 = setting("pulses.minSwingA");
  private periodTolerance: f64 = setting("pulses.periodTolerance");
  private minHighA: f64 = setting("rail.minHighA");
  private maxBeat: f64 = setting("rail.maxBeat");
  private minStepA: f64 = setting("rail.minStepA");

  /** True if an edge has just passed. */
  @inline push(now: i32, levelA: f64): bool {
    const before = this.slope;
    const wasSteepening = this.isSteepening;
    this.levels[now & (RING - 1)] = levelA;
    this.levelA = levelA;
    if (levelA < this.lowestA) this.lowestA = levelA;
    if (levelA > this.highestA) this.highestA = levelA;
    this.slope = levelA - this.levels[(now - BASE) & (RING - 1)];
    this.isSteepening = Math.abs(this.slope) > Math.abs(before);
    this.peakA *= PEAK_FADE;
    if (levelA > this.peakA) this.peakA = levelA;
    const swingA = Math.abs(before);
    if (this.isSteepening || !wasSteepening || swingA < this.minSwingA || swingA < RINGING * this.peakA) return false;
    this.take(now - LAG, before > 0, this.levels[(now - 2 * LAG) & (RING - 1)]);
    return true;
  }

  reset(): void {
    this.time = -Infinity;
    this.count = 0;
    this.inStep = 0;
  }

  /** Starts a new stretch for `explain` to look back on. */
  forget(): void {
    this.lowestA = this.highestA = this.levelA;
  }

  @inline isQuiet(now: i32): bool {
    return now - this.time > QUIET;
  }

  /** The rate of the newest edges, if five or more keep a beat; else 0. */
  get ratePerMin(): f64 {
    return this.inStep >= 5 ? CYCLES_PER_MINUTE / this.period : 0;
  }

  /** Why there is no code, as far as the level alone tells. It leaves the verdict as it is if the level shows nothing. */
  explain(now: i32, codes: Codes, verdict: Verdict): void {
    if (this.isQuiet(now)) {
      const swingA = Math.max(0, this.highestA - this.lowestA);
      if (this.highestA < this.minHighA) verdict.reset().note("no-signal", this.highestA, this.minHighA, -1);
      else if (swingA < this.minStepA) verdict.reset().note("steady-carrier", swingA, this.minStepA, -1);
      else verdict.reset().note("beat", 1, this.maxBeat, -1);
    } else if (this.inStep < FULL_EDGES) {
      const name = this.count - this.inStep < FULL_EDGES ? "too-few-pulses" : "irregular-pulses";
      verdict.reset().note(name, this.inStep, FULL_EDGES, -1);
    } else if (!codes.resembles(this.ratePerMin)) {
      codes.judge(this.ratePerMin, verdict.reset());
    }
  }

  private take(time: f64, isRise: bool, beforeA: f64): void {
    const period = time - this.previous;
    const follows = time - this.time <= QUIET;
    const keepsBeat = this.inStep < 3 || Math.abs(period / this.period - 1) <= this.periodTolerance;
    this.count = follows ? this.count + 1 : 1;
    this.inStep = !follows || isRise === this.isRise ? 1 : keepsBeat ? this.inStep + 1 : 3;
    this.period = period;
    this.previous = this.time;
    this.time = time;
    this.isRise = isRise;
    this.highA = Math.max(beforeA, this.levelA);
    this.lowA = Math.min(beforeA, this.levelA);
  }
}
