// Whether a level or a coil's gain falls from date to date.
import { sum } from "../common/statistics.js";
import { distinct, groupBy, median } from "./collections.js";
import type { Run } from "./passes.js";

const MIN_DATES = 3;
/** The share of the spread between the runs that a straight fall must account for. */
const MIN_FIT = 0.75;

export interface Reading {
  run: Run;
  value: number;
  /** Readings are compared only within a group: a section's level at one place differs between the two directions. */
  group?: string;
}

export interface Trend {
  fromDate: string;
  toDate: string;
  from: number;
  to: number;
}

/** The trend of readings in the order of their runs, if they fall steadily and by the share `minFall` or more. */
export function fallOf(readings: readonly Reading[], minFall: number): Trend | undefined {
  const dated = readings.filter(({ run, value }) => run.date !== undefined && !Number.isNaN(value));
  if (dated.length < MIN_DATES || !(dated[dated.length - 1].value < dated[0].value)) return undefined;
  const dates = distinct(dated.map(({ run }) => run.date ?? ""));
  if (dates.length < MIN_DATES) return undefined;
  const [from, second, lastButOne, to] = [0, 1, -2, -1].map((at) =>
    median(dated.filter(({ run }) => run.date === dates.at(at)).map(({ value }) => value)),
  );
  // One odd day at either end is no trend.
  if (to > from * (1 - minFall) || Math.min(from - lastButOne, second - to) < (from - to) / 4) return undefined;

  // Dates count by rank, so that one run long ago does not decide alone.
  const ranks = new Map(dates.map((date, rank) => [date, rank]));
  const groups = [...groupBy(dated, ({ group }) => group).values()];
  const points = groups.flatMap((group) => {
    const xs = group.map(({ run }) => ranks.get(run.date ?? "") ?? 0);
    const [meanX, meanY] = [sum(xs) / xs.length, sum(group.map(({ value }) => value)) / xs.length];
    return group.map(({ value }, at) => ({ x: xs[at] - meanX, y: value - meanY }));
  });
  const [xx, xy, yy] = [
    points.map(({ x }) => x * x),
    points.map(({ x, y }) => x * y),
    points.map(({ y }) => y * y),
  ].map(sum);
  const fall = (-xy / xx) * (dates.length - 1);
  // Any two readings lie on a line.
  const isSteady = dated.length - groups.length >= 2 && xy ** 2 > MIN_FIT * xx * yy && fall >= minFall * from;
  return isSteady ? { fromDate: dates[0], toDate: dates[dates.length - 1], from, to } : undefined;
}
