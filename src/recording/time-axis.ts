import { InputError } from "../common/errors.js";
import { quantile } from "../common/statistics.js";
import { significant } from "../common/text.js";

/** How the rows of a table follow each other, in the unit of its time or index column. */
export interface Spacing {
  rowsPerUnit: number;
  /** How far that may be off, as a share. */
  doubt: number;
  /** How far a time may be early or late without anything being amiss, in rows. */
  jitter: number;
}

const DAY_S = 24 * 3600;
/** The spacing is checked over this many rows at a time, and may be off by this share. */
const CHECKED_ROWS = 1024;
const MAX_DRIFT = 0.01;

/**
 * Measures the spacing by a straight line through all the times, so that their rounding averages out. Rows that
 * share a time count once, at their middle. The line starts afresh after each jump. Undefined if time stands still.
 */
export function measureSpacing(times: readonly number[]): Spacing | undefined {
  let runs: { time: number; row: number; length: number }[] = [];
  times.forEach((time, row) => {
    const last = runs.at(-1);
    if (time === last?.time) last.length++;
    else if (Number.isFinite(time)) runs.push({ time, row, length: 1 });
  });
  if (runs.some(({ length }) => length > 1)) runs = runs.slice(1, -1);
  const steps = runs
    .slice(1)
    .map(({ time }, at) => ({ step: time - runs[at].time, rows: runs[at + 1].row - runs[at].row }));
  const rough =
    1 /
    quantile(
      steps.map(({ step, rows }) => Math.abs(step) / rows),
      0.5,
    );
  if (!Number.isFinite(rough)) return undefined;
  // A lost row only ever lengthens a step, so the short steps alone tell the jitter.
  const jitterAt = (rowsPerUnit: number): number =>
    2 *
    Math.max(
      0,
      quantile(
        steps.map(({ step, rows }) => (rows > 1 || step < 0 ? 0 : 1 - step * rowsPerUnit)),
        0.99,
      ),
    );
  const jitter = jitterAt(rough);
  const stretches: [row: number, time: number][][] = [[]];
  runs.forEach(({ time, row, length }, at) => {
    const { step, rows } = steps[at - 1] ?? { step: 0, rows: 0 };
    const late = step * rough - rows;
    const rounding = late > 0.5 ? resolution(runs[at - 2]?.time ?? Number.NaN, runs[at - 1].time, time) * rough : 0;
    if (step < 0 || late > allowance(rows, rounding, jitter)) stretches.push([]);
    stretches[stretches.length - 1].push([row + (length - 1) / 2, time - runs[0].time]);
  });
  const { slope, doubt } = commonSlope(stretches);
  const rowsPerUnit = slope > 0 ? roundest(1 / slope, doubt) : rough;
  return { rowsPerUnit, doubt, jitter: jitterAt(rowsPerUnit) };
}

/** Least squares, with one slope for all stretches and an offset for each. */
function commonSlope(stretches: [number, number][][]): { slope: number; doubt: number } {
  const centred = stretches.flatMap((points) => {
    const [meanX, meanY] = [0, 1].map((axis) => points.reduce((sum, point) => sum + point[axis], 0) / points.length);
    return points.map(([x, y]) => [x - meanX, y - meanY]);
  });
  const total = (term: (point: number[]) => number): number => centred.reduce((sum, point) => sum + term(point), 0);
  const slope = total(([x, y]) => x * y) / total(([x]) => x * x);
  const misfit = Math.sqrt(total(([x, y]) => (y - slope * x) ** 2) / total(([, y]) => y * y));
  return { slope, doubt: Math.min(1e-3, Math.max(1e-9, misfit / 4)) || 0 };
}

/** The number with the fewest digits that the measurement allows. */
function roundest(value: number, doubt: number): number {
  for (let digits = 1; ; digits++) {
    const rounded = significant(value, digits);
    if (Math.abs(rounded / value - 1) <= doubt || digits === 12) return rounded;
  }
}

/** The place of a number's last digit: 0.01 for 12.34. */
function lastPlace(value: number): number {
  const [mantissa, exponent] = value.toExponential(Math.abs(value) > 1e6 ? undefined : 12).split("e");
  return value === 0 ? Infinity : 10 ** (+exponent + 1 - mantissa.replace(/\D|0+$/g, "").length);
}

/** How coarsely three successive times are written. At a power of ten the digits shift, so the first says nothing. */
function resolution(before: number, from: number, to: number): number {
  const shifts = Number.isNaN(before) || Number.isInteger(Math.log10(significant(from, 12)));
  return Math.min(shifts ? Infinity : lastPlace(before), lastPlace(from), lastPlace(to));
}

/** By how many rows a step of `rows` rows may be off, where times are rounded to `rounding` rows. */
function allowance(rows: number, rounding: number, jitter: number): number {
  return 0.5 + Math.max(rounding, rows > 1 ? rows + 1 : 0, jitter);
}

/** Takes times of day past midnight on into the next day. */
export function unwrapper(): (time: number) => number {
  let [last, days] = [Number.NaN, 0];
  return (time) => {
    if (time < last - DAY_S / 2) days++;
    if (!Number.isNaN(time)) last = time;
    return time + days * DAY_S;
  };
}

/** Follows the time column row by row. */
export class TimeAxis {
  /** The last three times that differed, the latest last. */
  private before = Number.NaN;
  private from = Number.NaN;
  private time = Number.NaN;
  /** The rows since the time last changed. */
  private rows = 0;
  private checkedTime = Number.NaN;
  private uncheckedRows = 0;

  /** A row number may start again, as a counter does. `strict` refuses rows that are not evenly spaced. */
  constructor(
    private readonly spacing: Spacing,
    private readonly isTime: boolean,
    private readonly strict: boolean,
  ) {}

  /** How many rows are missing before the row with this time. */
  missingBefore(time: number, line: number): number {
    const { time: from, rows } = this;
    this.rows++;
    if (time === from) return 0;
    this.before = this.from;
    this.from = from;
    this.time = time;
    this.rows = 1;
    if (!(time > from)) {
      if (time < from && this.isTime) {
        throw new InputError(
          `line ${line}: time runs backwards, from ${significant(from, 15)} to ${significant(time, 15)}; ` +
            "sort the rows, or save each run in a file of its own",
        );
      }
      [this.checkedTime, this.uncheckedRows] = [time, 0];
      return 0;
    }
    const late = (time - from) * this.spacing.rowsPerUnit - rows;
    const missing = late > 0.5 && late > this.allowance(rows) ? Math.round(late) : 0;
    this.uncheckedRows += rows + missing;
    if (this.uncheckedRows >= CHECKED_ROWS) this.checkDrift(rows, line);
    return missing;
  }

  private allowance(rows: number): number {
    const rounding = resolution(this.before, this.from, this.time) * this.spacing.rowsPerUnit;
    // Times that are written in full, such as 0.001 at 1 kHz, are not rounded at all.
    const exact = Math.abs(Math.round(1 / rounding) * rounding - 1) < 1e-6;
    return allowance(rows, exact ? 0 : rounding, this.spacing.jitter);
  }

  private checkDrift(rows: number, line: number): void {
    const due = (this.time - this.checkedTime) * this.spacing.rowsPerUnit;
    const excess = Math.abs(due - this.uncheckedRows) - MAX_DRIFT * due;
    if (this.strict && excess > 0 && excess > 2 * this.allowance(rows)) {
      throw new InputError(
        `line ${line}: the rows are not evenly spaced, with ${this.uncheckedRows} where ${Math.round(due)} are due; ` +
          "resample them, or give --rate HZ if the times are at fault",
      );
    }
    [this.checkedTime, this.uncheckedRows] = [this.time, 0];
  }
}
