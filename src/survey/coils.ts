// The trains' coils: those that read wrong wherever they go, and those that read less from date to date.
import { SIDES } from "../common/track.js";
import { MIN_BINS } from "./episodes.js";
import { coilFinding, type Finding } from "./finding.js";
import type { Gains } from "./gains.js";
import { binsOf, type Limits, levelAt, mayBeLevel, type Pass, type Run, rangeOf } from "./passes.js";
import type { Sides } from "./summary.js";
import { fallOf, type Trend } from "./trend.js";

/** By how much one coil must have fallen against the other, and both against the other trains. */
const MIN_FALL = 0.1;
const MIN_COMMON_FALL = 0.25;

export interface CoilReading {
  run: Run;
  gains: Gains;
  /** Whether a code was lost where healthy coils would have had enough. */
  hasLostCode: boolean;
}

/** For a pass whose levels have been corrected. */
export function lostByCoil(pass: Pass, { minHighA }: Limits): boolean {
  return pass.leg.losses.filter(mayBeLevel).some((loss) => {
    const bins = binsOf(rangeOf(loss));
    const enough = bins.filter((bin) => !SIDES.some((rail) => levelAt(pass, rail, bin) < minHighA));
    return enough.length >= Math.min(MIN_BINS, bins.length);
  });
}

/** Whether a fault that some of a train's runs have is the train's: half of them have it, or all from some date on. */
export function isLasting(having: readonly Run[], all: readonly Run[]): boolean {
  return (
    having.length >= 2 &&
    (2 * having.length >= all.length || all.slice(-having.length).every((run) => having.includes(run)))
  );
}

/** `readings` are those of one train, in the order of their runs. */
export function coilFindings(readings: readonly CoilReading[]): Finding[] {
  const runs = readings.map(({ run }) => run);
  const findings: Finding[] = [];
  for (const side of ["both", ...SIDES] as const) {
    const trend = trendOf(readings, side);
    const hasFallen = (reading: CoilReading): boolean => !!trend && gainOf(reading, side) < (trend.from + trend.to) / 2;
    const having = readings.filter((reading) => reading.gains.odd === side || hasFallen(reading));
    if (having.length === 0) continue;
    const runsFor = having.map(({ run }) => run);
    const runsAgainst = runs.filter((run) => !runsFor.includes(run));
    const isWitnessed =
      having.some(({ gains }) => gains.witnessed) || runsFor.some(({ track }) => track !== runsFor[0].track);
    // One run with both coils low may as well be a wet day or a wrong scale.
    const isOnlyRun = runs.length === 1 && side !== "both";
    if (!isWitnessed) findings.push(coilFinding("unwitnessed", side, having, { runsFor, runsAgainst, trend }));
    else if (trend || isLasting(runsFor, runs) || isOnlyRun)
      findings.push(coilFinding("train", side, having, { runsFor, runsAgainst, trend }));
    else findings.push(...having.map((one) => coilFinding("run", side, [one], { runsFor: [one.run], runsAgainst })));
  }
  return findings;
}

function gainOf({ gains }: CoilReading, side: Sides): number {
  return side === "both" ? gains.strength : gains.balance[side];
}

function trendOf(readings: readonly CoilReading[], side: Sides): Trend | undefined {
  // A track whose level falls makes all trains read less, and then none of them is odd.
  if (side === "both" && readings.at(-1)?.gains.odd !== "both") return undefined;
  const series = readings.map((reading) => ({ run: reading.run, value: gainOf(reading, side) }));
  return fallOf(series, side === "both" ? MIN_COMMON_FALL : MIN_FALL);
}
