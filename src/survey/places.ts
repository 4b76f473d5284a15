// The track's faults: places where different trains see the same thing, and sections whose level keeps falling.

import type { CauseName } from "../causes/cause.js";
import { sum } from "../common/statistics.js";
import { SIDES, type Side } from "../common/track.js";
import { distinct, groupBy, lowerMedian, median } from "./collections.js";
import {
  type Episode,
  type Episodes,
  type Fault,
  GAP_BINS,
  MIN_BINS,
  outside,
  shows,
  splitBySide,
  witnessesOf,
} from "./episodes.js";
import { type Finding, trackFinding } from "./finding.js";
import { binsOf, includes, lengthOf, levelAt, levelOver, overlap, type Pass, rangesOf, type Track } from "./passes.js";
import type { Sides } from "./summary.js";
import { fallOf, type Reading, type Trend } from "./trend.js";

/** How likely it may be that faults of single runs meet somewhere on the track by chance. */
const CHANCE = 0.05;
/** Bins this far apart count as separate chances. */
const PLACE_BINS = 8;
/** A section's level must have fallen by this share. */
const MIN_FALL = 0.25;

/** The faults among `episodes` that are the track's. */
export function trackFaults(track: Track, episodes: readonly Episode[]): Fault[] {
  const shared = [...groupBy(episodes, ({ kind }) => kind)].flatMap(([kind, own]) => sharedFaults(track, kind, own));
  // Runs that name no cause at a place add nothing to those that do.
  const named = shared.filter(({ kind }) => kind !== "unknown");
  const unnamed = shared.filter(({ kind }) => kind === "unknown").flatMap((fault) => outside(fault, named));
  const weak = named.filter(({ kind }) => kind === "weak-signal");
  const falling = fallingSections(track).flatMap((fault) =>
    outside(
      fault,
      weak.filter(({ side }) => includes(side, fault.side)),
    ),
  );
  return [...named, ...unnamed, ...falling].sort((a, b) => a.first - b.first);
}

/** How the passes over one bin voted. */
interface Vote {
  hits: number;
  of: number;
  trains: number;
  side: Sides;
}

function votesOn(track: Track, episodes: readonly Episode[]): Map<number, Vote> {
  const hitsAt = groupBy(
    episodes.flatMap((episode) => binsOf(episode).map((bin) => ({ bin, episode }))),
    ({ bin }) => bin,
  );
  const votes = new Map<number, Vote>();
  for (const [bin, passes] of track.over) {
    const all = hitsAt.get(bin)?.map(({ episode }) => episode) ?? [];
    const [left, right] = SIDES.map((rail) => all.filter(({ side }) => includes(side, rail)));
    const most = left.length >= right.length ? left : right;
    const isBoth = Math.min(left.length, right.length) > most.length / 2;
    votes.set(bin, {
      hits: most.length,
      of: passes.length,
      trains: distinct(most.map(({ pass }) => pass.run.train)).length,
      side: isBoth ? "both" : most === left ? "left" : "right",
    });
  }
  return votes;
}

function sharedFaults(track: Track, kind: CauseName, episodes: readonly Episode[]): Fault[] {
  const votes = votesOn(track, episodes);
  const all = [...votes.values()];
  // How often a pass has this fault at any place, as single runs do.
  const rate = Math.max(
    median(all.map(({ hits, of }) => hits / of)),
    all.filter(({ hits }) => hits === 1).length / sum(all.map(({ of }) => of)),
  );
  const voteAt = (bin: number): Vote => votes.get(bin) ?? { hits: 0, of: 1, trains: 0, side: "both" };
  const shareAt = (bin: number): number => voteAt(bin).hits / voteAt(bin).of;
  const isShared = (bin: number): boolean => {
    const { hits, of, trains } = voteAt(bin);
    if (trains < 2) return false;
    return (
      2 * hits > of || (2 * hits === of && hits > 2) || (atLeast(hits, rate * of) * all.length) / PLACE_BINS < CHANCE
    );
  };
  return rangesOf(
    [...votes.keys()].filter((bin) => shareAt(bin) > 0),
    GAP_BINS,
  ).flatMap((around) => {
    // The fault reaches as far as most of the passes that have it say.
    const share = median(binsOf(around).filter(isShared).map(shareAt));
    const isInside = (bin: number): boolean =>
      shareAt(bin) > share / 2 || (isShared(bin) && voteAt(bin).hits > 2 && shareAt(bin) === share / 2);
    return rangesOf(binsOf(around).filter(isInside), GAP_BINS)
      .filter((range) => binsOf(range).some(isShared))
      .flatMap((range) => splitBySide(binsOf(range).filter(isInside), (bin) => voteAt(bin).side))
      .map((range): Fault => ({ ...range, kind }))
      .filter((fault) => {
        // Two faults that only touch are not at the same place.
        const fits = episodes.filter((episode) => shows(episode, fault));
        return (
          isByTwoTrains(fits.map(({ pass }) => pass)) &&
          2 * lengthOf(fault) >= lowerMedian(fits.map((it) => Math.min(lengthOf(it), 2 * PLACE_BINS)))
        );
      });
  });
}

/** The chance of `count` or more events where `expected` are usual (Poisson). */
function atLeast(count: number, expected: number): number {
  if (count <= expected) return 1;
  let logTerm = -expected;
  for (let at = 1; at <= count; at++) logTerm += Math.log(expected / at);
  // The later terms shrink at least as fast as a geometric series.
  return Math.exp(logTerm) / (1 - expected / (count + 1));
}

function isByTwoTrains(passes: readonly Pass[]): boolean {
  return passes.some(({ run }) => run.train !== passes[0].run.train);
}

function readingsOf(passes: readonly Pass[], levelOf: (pass: Pass) => number): Reading[] {
  return passes
    .filter(({ run }) => run.calibrated)
    .map((pass) => ({ run: pass.run, value: levelOf(pass), group: pass.leg.toward }));
}

function trendOver(track: Track, fault: Fault): Trend | undefined {
  return fallOf(
    readingsOf(track.passes, (pass) => levelOver(pass, fault.side, fault)),
    MIN_FALL,
  );
}

function fallingSections(track: Track): Fault[] {
  const sides = new Map<number, Sides>();
  for (const [bin, passes] of track.over) {
    if (!isByTwoTrains(passes)) continue;
    const falls = (rail: Side, by: number): boolean =>
      !!fallOf(
        readingsOf(passes, (pass) => levelAt(pass, rail, bin)),
        by,
      );
    if (!SIDES.some((rail) => falls(rail, MIN_FALL))) continue;
    const rails = SIDES.filter((rail) => falls(rail, MIN_FALL / 2));
    sides.set(bin, rails.length === 1 ? rails[0] : "both");
  }
  return rangesOf(sides.keys(), GAP_BINS)
    .flatMap((range) =>
      splitBySide(
        binsOf(range).filter((bin) => sides.has(bin)),
        (bin) => sides.get(bin) ?? "both",
      ),
    )
    .map((range): Fault => ({ ...range, kind: "weak-signal" }))
    .filter((fault) => lengthOf(fault) >= 2 * MIN_BINS && trendOver(track, fault));
}

export function findingAt(fault: Fault, track: Track, episodes: Episodes): Finding {
  const { alike, against } = witnessesOf(fault, track, episodes);
  const trend = fault.kind === "weak-signal" ? trendOver(track, fault) : undefined;
  // A run that shows the fall speaks for it, though its margin is not yet small.
  const lower = track.passes.filter(
    (pass) => trend && overlap(pass, fault) > 0 && levelOver(pass, fault.side, fault) < trend.from * (1 - MIN_FALL / 2),
  );
  const runsFor = distinct([...alike.map(({ pass }) => pass.run), ...lower.map(({ run }) => run)]);
  return trackFinding(fault, alike, { runsFor, runsAgainst: against.filter((run) => !runsFor.includes(run)), trend });
}
