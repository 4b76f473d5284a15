import { InputError } from "../common/errors.js";
import { round } from "../common/text.js";
import { type Profile, settingValue, withValues } from "../profile/profile.js";
import { MAX_REFUSALS, type Safety, safetyOf, type Verify } from "./safety.js";
import { byRank, type Half, merit, type Score, scoreOf, type Tally } from "./score.js";
import { pairsOf, type Values } from "./vary.js";

/** What a search measures with. */
export interface Bench {
  /** For each profile, a tally for each case: of all the cases, or of those whose numbers are given. */
  tally(profiles: readonly Profile[], half?: Half, cases?: readonly number[]): Promise<Tally[][]>;
  verify: Verify;
}

export interface Comparison {
  before: Score;
  after: Score;
}

/** A candidate that was not taken, and why. */
export interface Nearest {
  changes: Values;
  /** On the tuning cases, against the start. */
  wonBackS: number;
  failed: "campaign" | "held-out" | "false-codes" | "small-gain" | "not-verified";
  /** Null if it did not get as far as the campaign. */
  safety: Safety | null;
}

export interface SearchResult {
  /** "improved" alone recommends `changes`. "not-confirmed": their gain did not hold on the held-out cases. */
  outcome: "improved" | "not-confirmed" | "nothing-better";
  changes: Values;
  tuning: Comparison;
  heldOut: Comparison;
  /** What `changes` win back in both halves together. */
  wonBackS: number;
  /** The full campaign that the changed profile passed. */
  campaign: Pick<Safety, "seed" | "trials" | "simulatedHours"> | null;
  /** Changes that scored better, and the families of the campaign that they failed. */
  refused: { changes: Values; families: Safety["families"] }[];
  /** Every profile that was scored, as its changes to the start. */
  tried: Values[];
  /** Unless the outcome is "improved": those that came nearest. */
  nearest: Nearest[];
  /** Whether the profile that the search started from fails the short campaign. Null where that did not matter. */
  startFails: boolean | null;
}

const MAX_STEPS = 4;
const MAX_NEAREST = 5;
/** Of the moves that help where the profile fails, this many are tried on all the cases. */
const SHORTLIST = 10;
/** A smaller gain is taken for chance: a share of what is still lost, and a share of all or, without labels, a time. */
const MIN_GAIN = { ofLoss: 0.1, ofAll: 0.001, ofFieldLoss: 0.05, fieldS: 0.5 };
/** Moves that gain this share of the greatest gain are as good as it. Of those, the smallest goes first. */
const AS_GOOD = 0.95;

function isBetter({ before, after }: Comparison): boolean {
  if (after.falseCodes !== before.falseCodes) return after.falseCodes < before.falseCodes;
  const { ofLoss, ofAll, ofFieldLoss, fieldS } = MIN_GAIN;
  if (before.codes === 0) return before.lostS - after.lostS >= Math.max(ofFieldLoss * before.lostS, fieldS);
  return merit(after) - merit(before) >= Math.max(ofLoss * (1 - merit(before)), ofAll);
}

interface Candidate {
  move: Values;
  /** All the moves from the start. */
  changes: Values;
  profile: Profile;
  tallies: Tally[];
  score: Score;
  safety?: Safety;
}
type Untried = Pick<Candidate, "move" | "changes" | "profile">;

/**
 * Makes one move at a time, each time the one that gains most and passes the campaign. Only the outcome meets the
 * held-out cases, so that they cannot steer it. `movesFrom` lists the mildest moves first.
 */
export async function search(
  start: Profile,
  movesFrom: (profile: Profile) => Promise<Values[]>,
  bench: Bench,
): Promise<SearchResult> {
  const [tallies] = await bench.tally([start], "tuning");
  const [startHeldOut] = await bench.tally([start], "held-out");
  if ([tallies, startHeldOut].some((half) => scoreOf(half).timeShare === null)) {
    throw new InputError(
      "a search needs codes to tune on and others to check with; " +
        "give a recording in which a rail shows a code, or labels with 20 s or more of code",
    );
  }
  const first: Candidate = { move: {}, changes: {}, profile: start, tallies, score: scoreOf(tallies) };
  const tried: Values[] = [];
  const scored: Candidate[] = [];
  const refused: Candidate[] = [];

  async function stepFrom(current: Candidate): Promise<Candidate | undefined> {
    // A gain can only come from a case that fails now.
    const failing = current.tallies.flatMap((it, at) => (it.lostMs > 0 || it.falseCodes > 0 ? [at] : []));
    if (failing.length === 0) return undefined;
    const untried = candidatesOf(current, await movesFrom(current.profile), refused);
    tried.push(...untried.map(({ changes }) => changes));
    const ranked = await rank(current, untried, failing, bench);
    scored.push(...ranked);
    for (const candidate of ranked.filter(({ score }) => isBetter({ before: current.score, after: score }))) {
      if (refused.length === MAX_REFUSALS) break;
      candidate.safety = await safetyOf(candidate.profile, bench.verify, refused);
      if (candidate.safety.passed) return candidate;
      refused.push(candidate);
    }
    return undefined;
  }

  let best = first;
  for (let step = 0; step < MAX_STEPS && refused.length < MAX_REFUSALS; step++) {
    const next = await stepFrom(best);
    if (!next) break;
    best = next;
  }

  const [after] = best === first ? [startHeldOut] : await bench.tally([best.profile], "held-out");
  const heldOut = { before: scoreOf(startHeldOut), after: scoreOf(after) };
  const outcome = best === first ? "nothing-better" : isBetter(heldOut) ? "improved" : "not-confirmed";
  const { safety } = best;
  return {
    outcome,
    changes: best.changes,
    tuning: { before: first.score, after: best.score },
    heldOut,
    wonBackS: round(first.score.lostS - best.score.lostS + heldOut.before.lostS - heldOut.after.lostS, 3),
    campaign: safety ? { seed: safety.seed, trials: safety.trials, simulatedHours: safety.simulatedHours } : null,
    refused: refused.map((it) => ({ changes: it.changes, families: it.safety?.families ?? [] })),
    tried,
    nearest: outcome === "improved" ? [] : nearestOf(first, best, scored),
    startFails: best === first && refused.length > 0 ? !(await bench.verify(start, "short")).passed : null,
  };
}

/** Without the moves that change nothing, that came before, or that do not go with the other settings. */
function candidatesOf(current: Candidate, moves: readonly Values[], refused: readonly Candidate[]): Untried[] {
  const nameOf = (move: Values): string => pairsOf(move).sort().join();
  const seen = new Set(["", ...refused.map(({ move }) => nameOf(move))]);
  return moves.flatMap((values) => {
    const isNew = ([key, value]: [string, unknown]): boolean => `${value}` !== `${settingValue(current.profile, key)}`;
    const move = Object.fromEntries(Object.entries(values).filter(isNew));
    if (seen.has(nameOf(move))) return [];
    seen.add(nameOf(move));
    try {
      return [{ move, changes: { ...current.changes, ...move }, profile: withValues(current.profile, move) }];
    } catch (error) {
      if (error instanceof InputError) return [];
      throw error;
    }
  });
}

/** The promising moves, scored on all the tuning cases, the best first. The `failing` cases are few, and sift them. */
async function rank(current: Candidate, untried: Untried[], failing: number[], bench: Bench): Promise<Candidate[]> {
  async function ranked(candidates: readonly Untried[], before: Score, cases?: number[]): Promise<Candidate[]> {
    if (candidates.length === 0) return [];
    const profiles = candidates.map(({ profile }) => profile);
    const all = (await bench.tally(profiles, "tuning", cases)).map((tallies, at) => ({
      ...candidates[at],
      tallies,
      score: scoreOf(tallies),
    }));
    const sorted = all.toSorted((a, b) => byRank(a.score, b.score));
    const gain = ({ score }: Candidate): number => merit(score) - merit(before);
    const isAsGood = (it: Candidate): boolean =>
      it.score.falseCodes === sorted[0].score.falseCodes && gain(it) >= AS_GOOD * gain(sorted[0]);
    const size = ({ move }: Candidate): number => Object.keys(move).length;
    return [...new Set([...all.filter(isAsGood).sort((a, b) => size(a) - size(b)), ...sorted])];
  }
  if (failing.length === current.tallies.length) return ranked(untried, current.score);
  const before = scoreOf(failing.map((at) => current.tallies[at]));
  const sifted = await ranked(untried, before, failing);
  const shortlist = sifted
    .filter(({ score }, at) => at < MAX_NEAREST || isBetter({ before, after: score }))
    .slice(0, SHORTLIST);
  return ranked(shortlist, current.score);
}

function nearestOf(first: Candidate, best: Candidate, scored: readonly Candidate[]): Nearest[] {
  const failureOf = ({ score, safety }: Candidate): Nearest["failed"] => {
    if (safety) return safety.passed ? "held-out" : "campaign";
    if (score.falseCodes > first.score.falseCodes) return "false-codes";
    return isBetter({ before: first.score, after: score }) ? "not-verified" : "small-gain";
  };
  // Those with a verdict say most. One that merely led to the best, or went on from it, says nothing new.
  const others = scored.filter((it) => it !== best && (it.safety ? !it.safety.passed : best === first));
  others.sort((a, b) => +!a.safety - +!b.safety || a.score.lostS - b.score.lostS);
  return [...(best === first ? [] : [best]), ...others].slice(0, MAX_NEAREST).map((it) => ({
    changes: it.changes,
    wonBackS: round(first.score.lostS - it.score.lostS, 3),
    failed: failureOf(it),
    safety: it.safety ?? null,
  }));
}
