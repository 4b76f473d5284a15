import { InputError } from "../common/errors.js";
import { significant } from "../common/text.js";
import { DAY_S } from "./clock.js";
import { allowance, resolution, type Spacing } from "./spacing.js";

/** The spacing is checked over this many rows at a time, and may be off by this share. */
const CHECKED_ROWS = 1024;
const MAX_DRIFT = 0.01;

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
    /** What messages call a row. */
    private readonly rowWord: string,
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
          `${this.rowWord} ${line}: time runs backwards, from ${significant(from, 15)} to ${significant(time, 15)}; ` +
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
        `${this.rowWord} ${line}: the rows are not evenly spaced, with ${this.uncheckedRows} where ${Math.round(due)} are due; ` +
          "resample them, or give --rate HZ if the times are at fault",
      );
    }
    [this.checkedTime, this.uncheckedRows] = [this.time, 0];
  }
}
