import { CYCLES_PER_SECOND, type Side, type Span } from "../common/track.js";
import type { RailLevels } from "./cause.js";
import { type Finding, GRAVE, type Symptom } from "./finding.js";
import { LineMeter } from "./line.js";
import { BLOCK, type RailReading } from "./rail.js";

export const BLOCK_S: number = BLOCK / CYCLES_PER_SECOND;

/** The mean levels of both rails over some blocks. */
export class Levels {
  seconds = 0;
  readonly levels: [left: RailLevels, right: RailLevels] = [
    { highA: 0, lowA: 0 },
    { highA: 0, lowA: 0 },
  ];

  /** The block stands for `seconds`, which is more than its length where blocks are passed over. */
  addLevels(readings: readonly RailReading[], block: number, seconds: number): void {
    this.seconds += seconds;
    for (const [rail, mean] of this.levels.entries()) {
      const { highA, lowA } = readings[rail].blocks[block];
      mean.highA += ((highA - mean.highA) * seconds) / this.seconds;
      mean.lowA += ((lowA - mean.lowA) * seconds) / this.seconds;
    }
  }
}

/** One finding over time, with the means of its figures. */
export class Tally extends Levels implements Span {
  startS = Infinity;
  endS = -Infinity;
  /** The seconds, each by its finding's weight. */
  weight = 0;
  opposedS = 0;
  value = 0;
  limit = 0;
  /** The highest level at the test tone's frequency. */
  toneA = 0;
  readonly line: LineMeter = new LineMeter();

  constructor(
    readonly symptom: Symptom,
    readonly side: Side | "both",
    readonly isGrave: boolean,
  ) {
    super();
  }

  /** The block begins at `timeS`. */
  add(finding: Finding, readings: readonly RailReading[], block: number, timeS: number, seconds: number): void {
    this.addLevels(readings, block, seconds);
    this.startS = Math.min(this.startS, timeS);
    this.endS = timeS + BLOCK_S;
    this.weight += finding.weight * seconds;
    this.value += ((finding.value - this.value) * seconds) / this.seconds;
    this.limit = finding.limit;
    this.toneA = Math.max(this.toneA, ...readings.map(({ blocks }) => blocks[block].toneA));
    if (finding.isOpposed) this.opposedS += seconds;
    for (const { phasors, chopperPower } of finding.currents ?? []) this.line.add(phasors, chopperPower, seconds);
  }
}

/** All that was found in one stretch. Its size does not depend on the length of the stretch. */
export class Tallies {
  private readonly byKey = new Map<string, Tally>();
  /** Every block, whatever was found in it. */
  readonly whole: Levels = new Levels();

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
