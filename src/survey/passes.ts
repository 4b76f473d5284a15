// The runs of a survey, laid over one another by position.
import type { CauseName } from "../causes/cause.js";
import { quantile } from "../common/statistics.js";
import { SIDES, type Side } from "../common/track.js";
import {
  BINS_PER_KM,
  kmOf,
  type Leg,
  type Loss,
  type Sides,
  type Stretch,
  type Summary,
  type Toward,
} from "./summary.js";
import type { Row } from "./table.js";

export interface Run extends Row, Summary {
  /** Its place among all runs, by date and time. Runs without a date keep the table's order. */
  order: number;
}

/** The levels at which a code is lost, and below which its margin counts as small. */
export interface Limits {
  minHighA: number;
  smallA: number;
}

/** The bins from `first` up to and including `last`. */
export interface Range {
  first: number;
  last: number;
}

/** One leg of a run. Its sides are rails, as seen toward rising kilometres. */
export interface Pass extends Range {
  run: Run;
  leg: Leg;
  /** By bin, from `first`. NaN where something else than the level was wrong, so that the level says nothing. */
  levels: Record<Side, Float32Array>;
}

export interface Track {
  /** In the order of their runs. */
  passes: Pass[];
  /** The passes over each bin, by rising bin. */
  over: Map<number, Pass[]>;
}

/** Causes that are one fault at different strengths count as one kind. */
export function kindOf(cause: CauseName): CauseName {
  return cause === "no-current" ? "weak-signal" : cause;
}

/** Whether the rails' levels may be what explains a loss. */
export function mayBeLevel({ cause }: Loss): boolean {
  return kindOf(cause) === "weak-signal" || cause === "unknown";
}

/** Turns a coil into the rail under it, or a rail into the coil over it. */
export function across<S extends Sides>(side: S, toward: Toward): S {
  return (toward === "rising" || side === "both" ? side : side === "left" ? "right" : "left") as S;
}

export const includes = (sides: Sides, side: Sides): boolean => sides === side || sides === "both" || side === "both";
export const lengthOf = ({ first, last }: Range): number => last - first + 1;
export const overlap = (a: Range, b: Range): number =>
  Math.max(0, Math.min(a.last, b.last) - Math.max(a.first, b.first) + 1);
/** Whether half of the shorter one lies within the other. */
export const coincide = (a: Range, b: Range): boolean => overlap(a, b) >= Math.min(lengthOf(a), lengthOf(b)) / 2;
export const binsOf = (range: Range): number[] => Array.from({ length: lengthOf(range) }, (_, at) => range.first + at);
export const stretchOf = ({ first, last }: Range): Stretch => ({ fromKm: kmOf(first), toKm: kmOf(last + 1) });

export function rangeOf({ fromKm, toKm }: Stretch): Range {
  const first = Math.round(fromKm * BINS_PER_KM);
  return { first, last: Math.max(first, Math.round(toKm * BINS_PER_KM) - 1) };
}

export function hull(ranges: readonly Range[]): Range {
  return ranges.reduce(
    (all, { first, last }) => ({ first: Math.min(all.first, first), last: Math.max(all.last, last) }),
    { first: Infinity, last: -Infinity },
  );
}

export function stretchOfLegs(legs: readonly Leg[]): Stretch {
  return stretchOf(hull(legs.map(({ firstBin, leftA }) => ({ first: firstBin, last: firstBin + leftA.length - 1 }))));
}

/** Rising bins as ranges. Gaps of up to `gap` bins are closed. */
export function rangesOf(bins: Iterable<number>, gap: number): Range[] {
  const ranges: Range[] = [];
  for (const bin of bins) {
    const open = ranges.at(-1);
    if (open && bin - open.last <= gap + 1) open.last = bin;
    else ranges.push({ first: bin, last: bin });
  }
  return ranges;
}

/** NaN where the pass has none. */
export function levelAt(pass: Pass, rail: Side, bin: number): number {
  return pass.levels[rail][bin - pass.first] ?? Number.NaN;
}

/** A pass's median level over a range, in the weaker rail if both are named. NaN if it has none over half of it. */
export function levelOver(pass: Pass, sides: Sides, range: Range): number {
  const part = (rail: Side): number => {
    const known = pass.levels[rail]
      .subarray(Math.max(0, range.first - pass.first), Math.max(0, range.last + 1 - pass.first))
      .filter((levelA) => !Number.isNaN(levelA));
    return known.length >= Math.min(lengthOf(range), lengthOf(pass)) / 2 ? quantile(known, 0.5) : Number.NaN;
  };
  return Math.min(...SIDES.filter((rail) => includes(sides, rail)).map(part));
}

export function trackOf(runs: readonly Run[]): Track {
  const passes = runs.flatMap((run) => run.legs.map((leg) => passOf(run, leg)));
  const over = new Map<number, Pass[]>();
  for (const pass of passes) {
    for (let bin = pass.first; bin <= pass.last; bin++) if (!over.get(bin)?.push(pass)) over.set(bin, [pass]);
  }
  return { passes, over: new Map([...over].sort(([a], [b]) => a - b)) };
}

function passOf(run: Run, leg: Leg): Pass {
  const first = leg.firstBin;
  const rail = (side: Side): Float32Array => {
    const levels = Float32Array.from(leg[`${across(side, leg.toward)}A`]);
    for (const loss of leg.losses.filter((it) => !mayBeLevel(it))) {
      // A reading takes a second, so it reaches a bin beyond the loss.
      const range = rangeOf(loss);
      levels.fill(Number.NaN, Math.max(0, range.first - first - 1), Math.max(0, range.last - first + 2));
    }
    return levels;
  };
  return { run, leg, first, last: first + leg.leftA.length - 1, levels: { left: rail("left"), right: rail("right") } };
}
