import type { Profile } from "../profile/profile.js";
import type { Report } from "../verify/campaign.js";

/** Runs the default safety campaign, or a short one, perhaps of some families `only`. */
export type Verify = (profile: Profile, length: "short" | "full", only?: string[]) => Promise<Report>;

/** The campaign's verdict on a profile. `families` are those that it failed. */
export interface Safety extends Pick<Report, "passed" | "seed" | "trials" | "simulatedHours"> {
  families: { name: string; unsafe: number; missed: number }[];
}

/** After this many profiles have failed, the rest are not worth the wait. */
export const MAX_REFUSALS = 16;

/**
 * A profile passes only by the full campaign. Most that fail do so in the short one, and in a family that one of the
 * `others` has failed too, so those come first.
 */
export async function safetyOf(
  profile: Profile,
  verify: Verify,
  others: readonly { safety?: Safety | null }[],
): Promise<Safety> {
  const suspects = [...new Set(others.flatMap(({ safety }) => safety?.families.map(({ name }) => name) ?? []))];
  let report = suspects.length > 0 ? await verify(profile, "short", suspects) : undefined;
  if (report?.passed !== false) report = await verify(profile, "short");
  const { passed, seed, trials, simulatedHours, families } = report.passed ? await verify(profile, "full") : report;
  const failed = families.flatMap(({ name, unsafe, missed }) => (unsafe + missed > 0 ? { name, unsafe, missed } : []));
  return { passed, seed, trials, simulatedHours, families: failed };
}
