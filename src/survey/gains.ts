// How strongly each run's coils read, against what the other trains read at the same places.
import { quantile } from "../common/statistics.js";
import { SIDES, type Side } from "../common/track.js";
import { groupBy, lowerMedian, median } from "./collections.js";
import { across, levelAt, type Pass, type Run, type Track } from "./passes.js";
import type { Sides, Toward } from "./summary.js";

/** One coil is odd at this share of the other. The rails carry one current, so that ratio is precise. */
const MIN_BALANCE = 0.85;
/** Both coils are weak at this share of the other trains'. A track's level also changes with the weather. */
const MIN_STRENGTH = 0.78;
/** Above this, it is the stronger coil that is odd. */
const MAX_STRENGTH = 1.2;
/** A coil's fault is there all along: in this share of the bins it must show at least half as strongly. */
const ALL_ALONG = 0.8;
/** Fewer bins say nothing of a coil. */
const MIN_COMPARED_BINS = 12;
/** Below this there is no current to compare. */
const MIN_LEVEL_A = 1;
/** A coil below this gain shows more noise than track. */
const MIN_USEFUL_GAIN = 0.15;

export interface Gains extends Record<Side, number> {
  /** Each coil against the stronger one, so that one of the two is 1. */
  balance: Record<Side, number>;
  /** The stronger coil against the other trains. NaN if no other train ran there, or the scale is an estimate. */
  strength: number;
  /** The coil or coils that read wrong. */
  odd?: Sides;
  /** Whether another train, or this one in the other direction, showed that it is not the rails that differ. */
  witnessed: boolean;
}

/** What the passes over one bin agree on. Both figures are logarithms. */
interface Usual {
  /** The left rail against the right one. */
  balance: number;
  witnesses: number;
  /** The stronger rail. NaN without two trains. */
  strength: Record<Toward, number>;
}

interface Sample {
  pass: Pass;
  balance: number;
  strength: number;
}

function sampleOf(pass: Pass, bin: number): Sample | undefined {
  const left = Math.max(levelAt(pass, "left", bin), 0.01);
  const right = Math.max(levelAt(pass, "right", bin), 0.01);
  const most = Math.max(left, right);
  if (!(most >= MIN_LEVEL_A)) return undefined;
  return { pass, balance: Math.log(left / right), strength: pass.run.calibrated ? Math.log(most) : Number.NaN };
}

/** Each train has one vote for each direction, however often it ran. */
function usualOf(samples: readonly Sample[]): Usual {
  const votes = [...groupBy(samples, ({ pass }) => pass.leg.toward).values()].flatMap((oneWay) =>
    [...groupBy(oneWay, ({ pass }) => pass.run.train).values()].map((own) => ({
      pass: own[0].pass,
      balance: median(own.map(({ balance }) => balance)),
      strength: median(own.map(({ strength }) => strength)),
    })),
  );
  // Equal rails are the rule, so they get a vote too, and win a tie.
  const balances = [0, ...votes.map(({ balance }) => balance)];
  const among = (some: Sample[]): number => {
    const known = some.filter(({ strength }) => !Number.isNaN(strength));
    const isCompared = known.some(({ pass }) => pass.run.train !== known[0].pass.run.train);
    return isCompared ? median(known.map(({ strength }) => strength)) : Number.NaN;
  };
  // A section's level climbs toward its feed, so trains that ran the same way are the better measure.
  const strength = (toward: Toward): number => {
    const sameWay = among(votes.filter(({ pass }) => pass.leg.toward === toward));
    return Number.isNaN(sameWay) ? among(votes) : sameWay;
  };
  return {
    balance: Math.max(0, lowerMedian(balances)) + Math.min(0, median(balances)),
    witnesses: votes.length - 1,
    strength: { rising: strength("rising"), falling: strength("falling") },
  };
}

/** The gains of each run that shows enough current. */
export function gainsOn(track: Track): Map<Run, Gains> {
  const usual = new Map<number, Usual>();
  for (const [bin, passes] of track.over) usual.set(bin, usualOf(passes.flatMap((pass) => sampleOf(pass, bin) ?? [])));
  const measured = [...groupBy(track.passes, ({ run }) => run)].flatMap(([run, passes]) => {
    const [balances, strengths]: number[][] = [[], []];
    let witnessed = 0;
    for (const pass of passes) {
      const { toward } = pass.leg;
      for (let bin = pass.first; bin <= pass.last; bin++) {
        const [own, all] = [sampleOf(pass, bin), usual.get(bin)];
        if (!own || !all) continue;
        balances.push((own.balance - all.balance) * (toward === "rising" ? 1 : -1));
        if (!Number.isNaN(own.strength - all.strength[toward])) strengths.push(own.strength - all.strength[toward]);
        if (all.witnesses > 0) witnessed++;
      }
    }
    if (balances.length < MIN_COMPARED_BINS) return [];
    const strength = strengths.length >= MIN_COMPARED_BINS ? allAlong(strengths) : Number.NaN;
    return [{ run, ratio: allAlong(balances), strength, witnessed: witnessed >= MIN_COMPARED_BINS }];
  });

  return new Map(
    measured.map(({ run, ratio, strength, witnessed }, at) => {
      // Where the trains just before and after it read low too, the track gave less in those days.
      const isOther = (other: (typeof measured)[number]): boolean =>
        other.run.train !== run.train && other.strength > 0;
      const around = [measured.slice(0, at).findLast(isOther), measured.slice(at).find(isOther)];
      const isWeak =
        strength <= MIN_STRENGTH && around.some((other) => other && strength <= MIN_BALANCE * other.strength);
      const balance = { left: Math.min(1, ratio), right: Math.min(1, 1 / ratio) };
      const lower = SIDES.find((side) => balance[side] <= MIN_BALANCE);
      const isHigh = lower !== undefined && strength >= MAX_STRENGTH && strength ** 2 * balance[lower] > 1;
      const odd = isWeak ? "both" : isHigh ? SIDES.find((side) => side !== lower) : lower;
      const common = isWeak || isHigh ? strength : 1;
      return [run, { left: common * balance.left, right: common * balance.right, balance, strength, odd, witnessed }];
    }),
  );
}

/** The ratio that logarithms have in common: their median, unless it holds in only a part of them. */
function allAlong(logarithms: readonly number[]): number {
  const middle = quantile(logarithms, 0.5);
  const least = quantile(logarithms, middle < 0 ? ALL_ALONG : 1 - ALL_ALONG);
  return Math.exp(least / middle >= 0.5 ? middle : least / middle > 0 ? least : 0);
}

/** Makes the levels what healthy coils would have read, so that an odd coil is not taken for a weak section. */
export function correctLevels(pass: Pass, gains: Gains | undefined): void {
  if (!gains?.odd) return;
  for (const rail of SIDES) {
    const gain = gains[across(rail, pass.leg.toward)];
    pass.levels[rail] = pass.levels[rail].map((levelA) => (gain < MIN_USEFUL_GAIN ? Number.NaN : levelA / gain));
  }
}
