import { InputError } from "../common/errors.js";
import { type Profile, settingValue, withValues } from "../profile/profile.js";
import type { Report } from "../verify/campaign.js";
import { byRank, type Half, merit, type Score, scoreOf, type Tally } from "./score.js";
import type { Space, Values } from "./vary.js";

/** What a search measures with. */
export interface Bench {
  /** For each profile, a tally for each case: of all the cases, or of those whose numbers are given. */
  tally(profiles: readonly Profile[], half?: Half, cases?: readonly number[]): Promise<Tally[][]>;
  /** The default safety campaign, or a short one. */
  verify(profile: Profile, length: "short" | "full"): Promise<Report>;
}

export interface Comparison {
  before: Score;
  after: Score;
}

export interface SearchResult {
  /** "improved" alone recommends `changes`. "not-confirmed": their gain did not hold on the held-out cases. */
  outcome: "improved" | "not-confirmed" | "nothing-better";
  changes: Values;
  tuning: Comparison;
  heldOut: Comparison;
  /** The full campaign that the changed profile passed. */
  campaign: Pick<Report, "seed" | "trials" | "simulatedHours"> | null;
  /** Changes that scored better, and the families of the campaign that they failed. */
  refused: { changes: Values; families: { name: string; unsafe: number; missed: number }[] }[];
  /** Whether the profile that the search started from fails the short campaign. Null where that did not matter. */
  startFails: boolean | null;
}

const MAX_STEPS = 4;
const MAX_REFUSALS = 8;
/** Of the moves that help where the profile fails, this many are tried on all the cases. */
const SHORTLIST = 10;
/** A smaller gain is taken for chance: a share of what is still lost, and a share of all. */
const MIN_GAIN = { ofLoss: 0.1, ofAll: 0.001 };

function isBetter({ before, after }: Comparison): boolean {
  if (after.falseCodes !== before.falseCodes) return after.falseCodes < before.falseCodes;
  return merit(after) - merit(before) >= Math.max(MIN_GAIN.ofLoss * (1 - merit(before)), MIN_GAIN.ofAll);
}

/**
 * Changes one setting at a time, each time the one that gains most and passes the campaign. Only the outcome meets
 * the held-out cases, so that they cannot steer it.
 */
export async function search(start: Profile, space: Space, bench: Bench): Promise<SearchResult> {
  const [startTallies] = await bench.tally([start], "tuning");
  const [startHeldOut] = await bench.tally([start], "held-out");
  if ([startTallies, startHeldOut].some((tallies) => scoreOf(tallies).codes === 0)) {
    throw new InputError("a search needs codes to tune on and others to check with; give 20 s or more of due code");
  }
  const refused: SearchResult["refused"] = [];
  let moves = Object.entries(space).flatMap(([key, values]) => values.map((value): Values => ({ [key]: value })));
  let best: Candidate = { move: {}, profile: start, tallies: startTallies };
  let changes: Values = {};
  let campaign: SearchResult["campaign"] = null;

  async function firstSafe(candidates: readonly Candidate[]): Promise<Candidate | undefined> {
    for (const candidate of candidates) {
      if (refused.length === MAX_REFUSALS) break;
      const short = await bench.verify(candidate.profile, "short");
      const { passed, families, seed, trials, simulatedHours } = short.passed
        ? await bench.verify(candidate.profile, "full")
        : short;
      if (passed) {
        campaign = { seed, trials, simulatedHours };
        return candidate;
      }
      moves = moves.filter((move) => move !== candidate.move);
      refused.push({
        changes: { ...changes, ...candidate.move },
        families: families.flatMap(({ name, unsafe, missed }) => (unsafe + missed > 0 ? { name, unsafe, missed } : [])),
      });
    }
    return undefined;
  }

  for (let step = 0; step < MAX_STEPS && refused.length < MAX_REFUSALS; step++) {
    const next = await firstSafe(await betterThan(best, moves, bench));
    if (!next) break;
    best = next;
    changes = { ...changes, ...next.move };
  }

  const moved = best.profile !== start;
  const [heldOut] = moved ? await bench.tally([best.profile], "held-out") : [startHeldOut];
  const [before, after] = [startHeldOut, heldOut].map(scoreOf);
  const confirmed = isBetter({ before, after }) ? "improved" : "not-confirmed";
  return {
    outcome: moved ? confirmed : "nothing-better",
    changes,
    tuning: { before: scoreOf(startTallies), after: scoreOf(best.tallies) },
    heldOut: { before, after },
    campaign,
    refused,
    startFails: !moved && refused.length > 0 ? !(await bench.verify(start, "short")).passed : null,
  };
}

interface Candidate {
  move: Values;
  profile: Profile;
  tallies: Tally[];
}

/** The moves that gain on the tuning cases, the best first. */
async function betterThan(current: Candidate, moves: readonly Values[], bench: Bench): Promise<Candidate[]> {
  async function gaining(tried: readonly Omit<Candidate, "tallies">[], cases?: number[]): Promise<Candidate[]> {
    if (tried.length === 0) return [];
    const before = scoreOf(cases?.map((at) => current.tallies[at]) ?? current.tallies);
    const profiles = tried.map(({ profile }) => profile);
    return (await bench.tally(profiles, "tuning", cases))
      .map((tallies, at) => ({ ...tried[at], tallies, after: scoreOf(tallies) }))
      .filter(({ after }) => isBetter({ before, after }))
      .sort((a, b) => byRank(a.after, b.after));
  }
  // A gain can only come from a case that fails now. Those are few, so every move meets them first.
  const failing = current.tallies.flatMap((it, at) => (it.whole < it.codes || it.falseCodes > 0 ? [at] : []));
  if (failing.length === 0) return [];
  const possible = moves.flatMap((move) => applied(current.profile, move));
  if (failing.length === current.tallies.length) return gaining(possible);
  return gaining((await gaining(possible, failing)).slice(0, SHORTLIST));
}

/** Nothing, if the move changes nothing or does not go with the other settings. */
function applied(profile: Profile, move: Values): Omit<Candidate, "tallies">[] {
  if (Object.entries(move).every(([key, value]) => String(value) === String(settingValue(profile, key)))) return [];
  try {
    return [{ move, profile: withValues(profile, move) }];
  } catch (error) {
    if (error instanceof InputError) return [];
    throw error;
  }
}
