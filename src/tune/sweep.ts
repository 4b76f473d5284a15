import { type Profile, withValues } from "../profile/profile.js";
import { MAX_REFUSALS, type Safety, safetyOf, type Verify } from "./safety.js";
import { byRank, type Score, scoreOf } from "./score.js";
import type { Bench } from "./search.js";
import type { Values } from "./vary.js";

/** `safety` is null for a profile that did not meet the campaign. */
type SweepRow = Score & { values: Values; safety: Safety | null };

export interface SweepResult {
  start: Score;
  profiles: SweepRow[];
  /** Of the profiles that score better than the start and pass the campaign, the best. */
  best: Values | null;
}

/** Scores each of `varied`. Those that beat the start then meet the campaign, from the best down, until one passes. */
export async function sweep(
  profile: Profile,
  varied: readonly Values[],
  tally: Bench["tally"],
  verify?: Verify,
): Promise<SweepResult> {
  const [start, ...scores] = (await tally([profile, ...varied.map((it) => withValues(profile, it))])).map(scoreOf);
  const profiles = varied.map((values, at): SweepRow => ({ values, ...scores[at], safety: null }));
  if (!verify) return { start, profiles, best: null };
  for (const row of betterRows({ start, profiles }).slice(0, MAX_REFUSALS)) {
    row.safety = await safetyOf(withValues(profile, row.values), verify, profiles);
    if (row.safety.passed) return { start, profiles, best: row.values };
  }
  return { start, profiles, best: null };
}

/** The best first. To be a little quicker is not enough, and a false code rules a profile out. */
export function betterRows({ start, profiles }: Omit<SweepResult, "best">): SweepRow[] {
  const isBetter = (row: Score): boolean => byRank({ ...row, timeToDecodeS: start.timeToDecodeS }, start) < 0;
  return profiles.filter((row) => row.falseCodes === 0 && isBetter(row)).sort(byRank);
}
