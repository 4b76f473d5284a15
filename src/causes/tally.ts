import { CYCLES_PER_SECOND, type Side, type Span } from "../common/track.js";
import type { RailLevels } from "./cause.js";
import { type Finding, GRAVE, type Symptom } from "./judge.js";
import { LineMeter } from "./line.js";
import { BLOCK, type RailReading } from "./rail.js";

export const BLOCK_S: number = BLOCK / CYCLES_PER_SECOND;

/** One finding over time, with the means of its figures. Without a symptom, the time in which nothing was found. */
export class Tally implements Span {
  startS = Infinity;
  endS = -Infinity;
  seconds = 0;
  /** The seconds, each by its finding's weight. */
  weight = 0;
  opposedS = 0;
  value = 0;
  limit = 0;
  readonly levels: [left: RailLevels, right: RailLevels] = [
    { highA: 0, lowA: 0 },
    { highA: 0, lowA: 0 },
  ];
  /** The highest level at the test tone's frequency. */
  toneA = 0;
  readonly line: LineMeter = new LineMeter();

  constructor(
    readonly symptom: Symptom | null,
    readonly side: Side | "both",
    readonly isGrave: boolean,
  ) {}

  /** The block begins at `timeS` and stands for `seconds`, which is more than its length where blocks are passed over. */
  add(finding: Finding | null, readings: readonly RailReading[], block: number, timeS: number, seconds: number): void {
    this.startS = Math.min(this.startS, timeS);
    this.endS = timeS + BLOCK_S;
    this.seconds += seconds;
    const share = seconds / this.seconds;
    for (let rail = 0; rail < 2; rail++) {
      const { highA, lowA, toneA } = readings[rail].blocks[block];
      this.levels[rail].highA += share * (highA - this.levels[rail].highA);
      this.levels[rail].lowA += share * (lowA - this.levels[rail].lowA);
      this.toneA = Math.max(this.toneA, toneA);
    }
    if (!finding) return;
    this.weight += finding.weight * seconds;
    this.value += share * (finding.value - this.value);
    this.limit = finding.limit;
    if (finding.isOpposed) this.opposedS += seconds;
    for (const { phasors, chopperPower } of finding.currents ?? []) {
      this.line.add(phasors, chopperPower, seconds);
    }
  }
}

/** All that was found in one stretch. Its size does not depend on the length of the stretch. */
export class Tallies {
  private readonly byKey = new Map<string, Tally>();
  /** Every block, whatever was found in it. */
  readonly whole: Tally = new Tally(null, "both", false);

  of(finding: Finding): Tally {
    const { symptom, side, weight, limit } = finding;
    // A mean of rates from beside two different limits would be a rate that never was.
    const key = `${symptom} ${side} ${weight >= GRAVE} ${symptom === "lost-pulses" ? "" : limit}`;
    const tally = this.byKey.get(key) ?? new Tally(symptom, side, weight >= GRAVE);
    this.byKey.set(key, tally);
    return tally;
  }

  /** The weightiest first. */
  list(): Tally[] {
    return [...this.byKey.values()].sort((a, b) => b.weight - a.weight);
  }
}
