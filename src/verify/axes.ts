import { round, significant } from "../common/text.js";

export type Random = () => number;

/** One thing that varies between the trials of a family. */
export interface Axis<T = unknown> {
  /** The values of the boundary grid. The first is the plainest: shrinking moves toward it. */
  grid: readonly T[];
  draw(random: Random): T;
  /** A value near `value`, for the search. */
  nudge(value: T, random: Random): T;
  /** Plainer values to try in place of `value`, the plainest first. */
  plainer(value: T): T[];
}

export type Axes = Record<string, Axis>;
export type Point<A extends Axes = Axes> = { [K in keyof A]: A[K]["grid"][number] };

/** A value that is listed more than once is drawn more often. */
export function oneOf<const T>(values: readonly T[]): Axis<T> {
  const draw = (random: Random): T => values[Math.floor(random() * values.length)];
  return {
    grid: [...new Set(values)],
    draw,
    nudge: (_, random) => draw(random),
    plainer: (value) => (value === values[0] ? [] : [values[0]]),
  };
}

/** A number from `min` to `max`. The grid has `plain`, both ends and `more`. Wide ranges are drawn by ratio. */
export function between(plain: number, min: number, max: number, ...more: number[]): Axis<number> {
  const byRatio = min > 0 && max / min > 20;
  const [to, from] = byRatio ? [Math.log, Math.exp] : [Number, Number];
  const width = to(max) - to(min);
  // Four digits keep a saved scenario readable.
  const tidy = (value: number, digits = 4): number => Math.max(min, Math.min(max, significant(value, digits)));
  return {
    grid: [...new Set([plain, min, max, ...more])],
    draw: (random) => tidy(from(to(min) + width * random())),
    nudge: (value, random) => tidy(round(from(to(value) + 0.5 * width * (2 * random() - 1) ** 3), 6)),
    plainer: (value) => (value === plain ? [] : [...new Set([plain, tidy(value, 2)])].filter((it) => it !== value)),
  };
}

/** The same axis, drawn mostly near `end`: the more so, the higher the `power`. */
export function leaning(end: number, axis: Axis<number>, power = 4): Axis<number> {
  return { ...axis, draw: (random) => significant(round(end + (axis.draw(random) - end) * random() ** power, 3), 4) };
}

/** A share of a period. */
export const phaseShare: Axis<number> = between(0, 0, 0.999, 0.25, 0.5, 0.75);
export const anyAngleDeg: Axis<number> = between(0, 0, 359.9, 90, 180);

function mapAxes(axes: Axes, pick: (axis: Axis) => unknown): Point {
  return Object.fromEntries(Object.entries(axes).map(([name, axis]) => [name, pick(axis)]));
}

export function gridSize(axes: Axes): number {
  return Object.values(axes).reduce((size, axis) => size * axis.grid.length, 1);
}

/**
 * Point `index` of a walk that visits each cell of the grid once. Its stride shares no factor with the grid's size,
 * so a walk that is cut short has still met every combination of as many leading axes as its length allows.
 */
export function gridPoint(axes: Axes, index: number): Point {
  const size = Object.values(axes).reduce((cells, axis) => cells * BigInt(axis.grid.length), 1n);
  const gcd = (a: bigint, b: bigint): bigint => (b === 0n ? a : gcd(b, a % b));
  // The golden ratio, to more places than any grid has digits, so that the last axes vary too.
  let stride = (size * 618033988749894848204586834365638n) / 10n ** 33n;
  while (gcd(stride, size) !== 1n) stride++;
  let cell = (BigInt(index) * stride) % size;
  return mapAxes(axes, ({ grid }) => {
    const value = grid[Number(cell % BigInt(grid.length))];
    cell /= BigInt(grid.length);
    return value;
  });
}

export function randomPoint(axes: Axes, random: Random): Point {
  return mapAxes(axes, (axis) => axis.draw(random));
}

/** A step along up to four axes. */
export function neighbour(axes: Axes, point: Point, random: Random): Point {
  const names = Object.keys(axes);
  const moved = { ...point };
  for (let steps = 1 + Math.floor(4 * random()); steps > 0; steps--) {
    const name = names[Math.floor(random() * names.length)];
    moved[name] = axes[name].nudge(point[name], random);
  }
  return moved;
}

/** The plainest point found, one axis at a time, for which `fails` still holds. */
export function shrink(axes: Axes, point: Point, fails: (point: Point) => boolean): Point {
  let plainest = point;
  for (const [name, axis] of Object.entries(axes)) {
    const candidates = axis.plainer(point[name]).map((value) => ({ ...plainest, [name]: value }));
    plainest = candidates.find(fails) ?? plainest;
  }
  return plainest;
}
