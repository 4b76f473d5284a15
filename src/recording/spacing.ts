import { quantile } from "../common/statistics.js";
import { significant } from "../common/text.js";

/** How the rows of a table follow each other, in the unit of its time or index column. */
export interface Spacing {
  rowsPerUnit: number;
  /** How far a time may be early or late without anything being amiss, in rows. */
  jitter: number;
}

/** Rows that share a time. */
interface Run {
  time: number;
  row: number;
  length: number;
}

type Point = [row: number, time: number];

/** Over this many steps, rounding has largely evened out, and a gap is still the exception. */
const ROUGH_STEPS = 16;

/**
 * Measures the spacing by a straight line through all the times, so that their rounding averages out. Rows that
 * share a time count once, at their middle. The line starts afresh after each jump. Undefined if time stands still.
 */
export function measureSpacing(times: readonly number[]): Spacing | undefined {
  const runs = runsOf(times.filter(Number.isFinite));
  const stride = Math.min(ROUGH_STEPS, Math.ceil(runs.length / 8));
  const slopes = runs.slice(stride).map((run, at) => Math.abs(run.time - runs[at].time) / (run.row - runs[at].row));
  const rough = 1 / quantile(slopes, 0.5);
  if (!Number.isFinite(rough)) return undefined;
  const lateness = (rowsPerUnit: number): number[] =>
    runs.slice(1).map(({ time }, at) => (time - runs[at].time) * rowsPerUnit - runs[at].length);
  // A lost row only ever lengthens a step, so the short steps alone tell the jitter.
  const jitterAt = (rowsPerUnit: number): number => 2 * Math.max(0, -quantile(lateness(rowsPerUnit), 0.01));
  const jitter = jitterAt(rough);

  const stretches: Point[][] = [[]];
  lateness(rough).forEach((late, at) => {
    const [from, to] = [runs[at], runs[at + 1]];
    const rounding = late > 0.5 ? resolution(runs[at - 1]?.time ?? Number.NaN, from.time, to.time) * rough : 0;
    stretches[stretches.length - 1].push([from.row + (from.length - 1) / 2, from.time - runs[0].time]);
    if (to.time < from.time || late > allowance(from.length, rounding, jitter)) stretches.push([]);
  });
  const { slope, doubt } = commonSlope(stretches);
  const rowsPerUnit = slope > 0 ? roundest(1 / slope, doubt) : rough;
  return { rowsPerUnit, jitter: jitterAt(rowsPerUnit) };
}

function runsOf(times: readonly number[]): Run[] {
  const runs: Run[] = [];
  times.forEach((time, row) => {
    if (time === runs.at(-1)?.time) runs[runs.length - 1].length++;
    else runs.push({ time, row, length: 1 });
  });
  // The first run may have begun before the first row.
  return runs.some(({ length }) => length > 1) ? runs.slice(1) : runs;
}

/** Least squares, with one slope for all stretches and an offset for each. The doubt is a share of the slope. */
function commonSlope(stretches: Point[][]): { slope: number; doubt: number } {
  const centred = stretches.flatMap((points) => {
    const [meanX, meanY] = [0, 1].map((axis) => points.reduce((sum, point) => sum + point[axis], 0) / points.length);
    return points.map(([x, y]): Point => [x - meanX, y - meanY]);
  });
  const total = (term: (point: Point) => number): number => centred.reduce((sum, point) => sum + term(point), 0);
  const slope = total(([x, y]) => x * y) / total(([x]) => x * x);
  const misfit = Math.sqrt(total(([x, y]) => (y - slope * x) ** 2) / total(([, y]) => y * y));
  return { slope, doubt: Math.min(5e-4, Math.max(1e-9, misfit / 2)) };
}

/** The number with the fewest digits that the measurement allows. */
function roundest(value: number, doubt: number): number {
  let digits = 1;
  while (Math.abs(significant(value, digits) / value - 1) > doubt) digits++;
  return significant(value, digits);
}

/** The place of a number's last digit: 0.01 for 12.34. */
function lastPlace(value: number): number {
  const [mantissa, exponent] = value.toExponential(Math.abs(value) > 1e6 ? undefined : 12).split("e");
  return value === 0 ? Infinity : 10 ** (+exponent + 1 - mantissa.replace(/\D|0+$/g, "").length);
}

/** How coarsely three successive times are written. */
export function resolution(before: number, from: number, to: number): number {
  // At a power of ten the digits may shift, and then the time before it says nothing.
  const shifts = Number.isNaN(before) || Number.isInteger(Math.log10(significant(from, 12)));
  const place = Math.min(shifts ? Infinity : lastPlace(before), lastPlace(from), lastPlace(to));
  // Times that went through 32-bit floats are coarser than their digits.
  const single = [from, to].every((time) => Math.abs(Math.fround(time) - time) <= lastPlace(time));
  const singlePlace = 2 ** (Math.floor(Math.log2(Math.abs(to))) - 23);
  return single && singlePlace > place ? singlePlace : place;
}

/** By how many rows a step of `rows` rows may be off, where times are rounded to `rounding` rows. */
export function allowance(rows: number, rounding: number, jitter: number): number {
  return 0.5 + Math.max(rounding, rows > 1 ? rows + 1 : 0, jitter);
}

/** Whether values run on one way, as no coil signal does. */
export function isRamp(values: readonly number[]): boolean {
  let [up, down] = [0, 0];
  for (let at = 1; at < values.length; at++) {
    if (values[at] > values[at - 1]) up++;
    if (values[at] < values[at - 1]) down++;
  }
  return up + down >= 3 && Math.min(up, down) <= 0.02 * (up + down);
}
