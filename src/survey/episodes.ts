// Where something was wrong in one pass, before it is known whose fault that is.
import type { CauseName } from "../causes/cause.js";
import { SIDES } from "../common/track.js";
import { commonest, distinct, groupBy } from "./collections.js";
import {
  across,
  binsOf,
  coincide,
  includes,
  kindOf,
  type Limits,
  lengthOf,
  levelAt,
  mayBeLevel,
  overlap,
  type Pass,
  type Range,
  type Run,
  rangeOf,
  rangesOf,
  type Track,
} from "./passes.js";
import type { Loss, Sides } from "./summary.js";

/** Faults this near to each other are one: the code may come back for a moment. */
export const GAP_BINS = 3;
/** A low level that costs no code counts from this length, and so does a change of side. */
export const MIN_BINS = 4;
/** A low level goes on until it is this far above the limit, so that one section is not cut into many. */
const HYSTERESIS = 1.06;
/** The other rail is named too if it is no more than this above the weaker one. */
const ALIKE = 1.3;

/** A shorter loss whose cause is unknown may be no more than an untidy border. */
const MIN_UNKNOWN_S = 3;

export interface Episode extends Range {
  pass: Pass;
  kind: CauseName;
  /** The rail, as seen toward rising kilometres. */
  side: Sides;
  /** None if the level was low and the code held. */
  losses: Loss[];
}

export type Episodes = Map<Pass, Episode[]>;

/** `hasOddCoil` says that weak signal which the corrected levels do not show is the coil's doing. */
export function episodesOf(pass: Pass, limits: Limits, hasOddCoil: boolean): Episode[] {
  const lows = lowLevels(pass, pass.run.calibrated ? limits : { ...limits, smallA: limits.minHighA });
  const telling = pass.leg.losses.filter(
    ({ cause, startS, endS }) => cause !== "unknown" || endS - startS >= MIN_UNKNOWN_S,
  );
  const unexplained = telling.filter(
    (loss) => !mayBeLevel(loss) || !(hasOddCoil || lows.some(({ losses }) => losses.includes(loss))),
  );
  const others = [...groupBy(unexplained, ({ cause }) => kindOf(cause))].flatMap(([kind, all]) => {
    const bins = all.flatMap((loss) => binsOf(rangeOf(loss))).sort((a, b) => a - b);
    return rangesOf(bins, GAP_BINS).map((range): Episode => {
      const losses = all.filter((loss) => overlap(rangeOf(loss), range) > 0);
      return { ...range, pass, kind, side: across(commonest(losses.map(({ side }) => side)), pass.leg.toward), losses };
    });
  });
  return [...lows, ...others];
}

function lowLevels(pass: Pass, { minHighA, smallA }: Limits): Episode[] {
  const weakest = (bin: number): number => {
    const [left, right] = [levelAt(pass, "left", bin), levelAt(pass, "right", bin)];
    return left < right || Number.isNaN(right) ? left : right;
  };
  const sideAt = (bin: number): Sides => {
    const upToA = Math.max(minHighA, Math.min(ALIKE * weakest(bin), HYSTERESIS * smallA));
    const low = SIDES.filter((rail) => levelAt(pass, rail, bin) <= upToA);
    return low.length === 1 ? low[0] : "both";
  };
  const isLow = (bin: number): boolean => weakest(bin) < HYSTERESIS * smallA;
  return rangesOf(binsOf(pass).filter(isLow), GAP_BINS)
    .flatMap((range) => splitBySide(binsOf(range).filter(isLow), sideAt))
    .flatMap((range): Episode[] => {
      const losses = pass.leg.losses.filter((loss) => mayBeLevel(loss) && coincide(rangeOf(loss), range));
      // A level that is far too low and costs no code is the silence before a recording's first section.
      const lowBins = binsOf(range).filter(
        (bin) => weakest(bin) < smallA && (losses.length > 0 || weakest(bin) > minHighA / 2),
      );
      return lowBins.length >= (losses.length > 0 ? 1 : MIN_BINS)
        ? [{ ...range, pass, kind: "weak-signal", losses }]
        : [];
    });
}

/** Rising bins, cut where the side changes for long enough. */
export function splitBySide(bins: readonly number[], sideAt: (bin: number) => Sides): (Range & { side: Sides })[] {
  const sides = bins.map(sideAt);
  const parts: (Range & { side: Sides })[] = [];
  bins.forEach((bin, at) => {
    const open = parts.at(-1);
    const lasts = at + MIN_BINS <= bins.length && sides.slice(at, at + MIN_BINS).every((side) => side === sides[at]);
    if (lasts && open?.side !== sides[at]) parts.push({ first: open ? bin : bins[0], last: bin, side: sides[at] });
    else if (open) open.last = bin;
  });
  return parts.length > 0 ? parts : [{ first: bins[0], last: bins[bins.length - 1], side: commonest(sides) }];
}

/** Whether a pass could have shown a fault of this kind in a bin: one loss of code hides another. */
function couldSee(pass: Pass, kind: CauseName, bin: number): boolean {
  if (kind === "weak-signal") return SIDES.some((rail) => !Number.isNaN(levelAt(pass, rail, bin)));
  return !pass.leg.losses.some((loss) => loss.cause !== kind && overlap(rangeOf(loss), { first: bin, last: bin }) > 0);
}

export type Fault = Range & Pick<Episode, "kind" | "side">;

export function shows(episode: Episode, fault: Fault): boolean {
  return episode.kind === fault.kind && includes(episode.side, fault.side) && coincide(episode, fault);
}

/** One run may give a fault another cause than the rest do. If it begins and ends at the same places, it is that fault. */
export function explains(fault: Fault, episode: Episode): boolean {
  const isSamePlace = Math.max(Math.abs(fault.first - episode.first), Math.abs(fault.last - episode.last)) <= GAP_BINS;
  const isSameKind = episode.kind === fault.kind || episode.kind === "unknown";
  return includes(fault.side, episode.side) && (isSameKind || isSamePlace);
}

/** The runs that had a fault, and those that passed the place without it. */
export function witnessesOf(fault: Fault, track: Track, episodes: Episodes): { alike: Episode[]; against: Run[] } {
  const passes = track.passes.filter((pass) => coincide(pass, fault));
  const alike = passes.flatMap((pass) => episodes.get(pass)?.filter((episode) => shows(episode, fault)) ?? []);
  const hadIt = new Set(alike.map(({ pass }) => pass.run));
  const clean = passes.filter((pass) => {
    const middle = Math.floor((Math.max(pass.first, fault.first) + Math.min(pass.last, fault.last)) / 2);
    return !hadIt.has(pass.run) && couldSee(pass, fault.kind, middle);
  });
  return { alike, against: distinct(clean.map(({ run }) => run)) };
}

/** What is left of an episode outside some ranges. Short ends are the error of measuring, and go too. */
export function outside<T extends Range>(whole: T, ranges: readonly Range[]): T[] {
  const cuts = ranges.filter((range) => overlap(range, whole) > 0);
  if (cuts.length === 0) return [whole];
  const isFree = (bin: number): boolean => cuts.every(({ first, last }) => bin < first || bin > last);
  return rangesOf(binsOf(whole).filter(isFree), 0)
    .filter((range) => lengthOf(range) >= 2 * MIN_BINS)
    .map((range) => ({ ...whole, ...range }));
}
