import type { Profile } from "../profile/profile.js";
import type { Report } from "../verify/campaign.js";

/** Runs the default safety campaign, or a short one. */
export type Verify = (profile: Profile, length: "short" | "full") => Promise<Report>;

/** The campaign's verdict on a profile. `families` are those that it failed. */
export interface Safety extends Pick<Report, "passed" | "seed" | "trials" | "simulatedHours"> {
  families: { name: string; unsafe: number; missed: number }[];
}

/** After this many profiles have failed, the rest are not worth the wait. */
export const MAX_REFUSALS = 16;

/** A profile passes only by the full campaign. Most that fail do so in the short one, which is quicker. */
export async function safetyOf(profile: Profile, verify: Verify): Promise<Safety> {
  const short = await verify(profile, "short");
  const { passed, seed, trials, simulatedHours, families } = short.passed ? await verify(profile, "full") : short;
  const failed = families.flatMap(({ name, unsafe, missed }) => (unsafe + missed > 0 ? { name, unsafe, missed } : []));
  return { passed, seed, trials, simulatedHours, families: failed };
}
