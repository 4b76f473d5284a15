import { InputError } from "../common/errors.js";
import { quoted } from "../common/text.js";
import { VERSION } from "../common/version.js";
import { wasmBytes } from "../decoder/wasm.js";
import { changedValues, DEFAULT_PROFILE, type Profile, withValues } from "../profile/profile.js";
import type { SettingValue } from "../profile/setting.js";
import { gridSize } from "./axes.js";
import { FAMILIES, switchedOff } from "./catalogue.js";
import type { Family } from "./family.js";
import { EXCERPT_S, excerptCount, OVER_RECORDING, type RecordingFacts } from "./recording.js";

/** All that a campaign's result depends on. */
export interface Campaign {
  version: string;
  wasmSha256: string;
  seed: number;
  hours: number;
  /** The profile: the settings that differ from the defaults. */
  changedSettings: Record<string, SettingValue>;
  /** The families that run, where they are not all. */
  only?: string[];
  recording?: RecordingFacts;
}

export interface CampaignOptions {
  profile?: Profile;
  seed?: number;
  /** The least simulated time. */
  hours?: number;
  /** Run these families alone. That is for looking into one, and is no evidence for a profile. */
  only?: readonly string[];
  recording?: RecordingFacts;
}

export type Method = "grid" | "random" | "search";

/** Some trials of one family. A job depends on no other, so it can run on any thread or machine. */
export interface Job {
  index: number;
  family: string;
  method: Method;
  /** The number of its first trial, among those of its family and method. */
  first: number;
  count: number;
  /** Of a recording: which excerpt. Jobs come in the order of the excerpts. */
  excerpt: number;
}

export const DEFAULT_HOURS = 36;
/** A recording has a higher sample rate than most trials, and so takes longer for each hour. */
export const DEFAULT_RECORDING_HOURS = 4;
export const MAX_HOURS = 100_000;
const SEARCH_SHARE = 0.2;
/** Of the trials that the search leaves. The rest are random. */
const GRID_SHARE = 0.4;
const JOB_TRIALS = 100;
/** However short the campaign, every family meets each method this often. */
const MIN_TRIALS = 3;

export async function createCampaign(options: CampaignOptions = {}): Promise<Campaign> {
  const { profile = DEFAULT_PROFILE, seed = 1, recording, only } = options;
  const known = familiesOf({ recording }).map(({ name }) => name);
  const unknown = only?.find((name) => !known.includes(name));
  if (unknown !== undefined)
    throw new InputError(`there is no family ${quoted(unknown)}; choose from ${known.join(", ")}`);
  const digest = new Uint8Array(await crypto.subtle.digest("SHA-256", wasmBytes()));
  return {
    version: VERSION,
    wasmSha256: Array.from(digest, (byte) => byte.toString(16).padStart(2, "0")).join(""),
    seed,
    hours: options.hours ?? (recording ? DEFAULT_RECORDING_HOURS : DEFAULT_HOURS),
    changedSettings: changedValues(profile),
    ...(only && { only: known.filter((name) => only.includes(name)) }),
    ...(recording && { recording }),
  };
}

/** The user's profile; for a family, with the settings that it needs. */
export function profileOf({ changedSettings }: Campaign, family?: Family): Profile {
  const profile = withValues(DEFAULT_PROFILE, changedSettings);
  return family?.settings ? withValues(profile, family.settings(profile)) : profile;
}

export function familiesOf({ recording, only }: Pick<Campaign, "recording" | "only">): readonly Family[] {
  return (recording ? OVER_RECORDING : FAMILIES).filter(({ name }) => only?.includes(name) ?? true);
}

export function planJobs(campaign: Campaign): Job[] {
  const { recording, hours } = campaign;
  const profile = profileOf(campaign);
  const families = familiesOf(campaign).filter((family) => !switchedOff(family, profile));
  const excerpts = recording ? excerptCount(recording) : 1;
  const lengthS = ({ durationS }: Family): number =>
    recording ? Math.min(EXCERPT_S, recording.frames / recording.sampleRateHz) : durationS;
  // The hours are those of the families that count. The residual risks come on top.
  const roundS = families.reduce((sumS, it) => sumS + (it.residual && !campaign.only ? 0 : it.weight * lengthS(it)), 0);
  // A long campaign has larger jobs, so that their results stay small and each search climbs further.
  const size = Math.max(JOB_TRIALS, Math.ceil(hours / 2));
  const jobs: Job[] = [];
  for (let excerpt = 0; excerpt < excerpts; excerpt++) {
    for (const family of families) {
      const trials = Math.ceil((family.weight * hours * 3600) / roundS / excerpts);
      const { searchShare = SEARCH_SHARE } = family;
      const least = recording ? 1 : MIN_TRIALS;
      const grid = Math.min(
        gridSize(family.axes),
        Math.max(least, Math.round(GRID_SHARE * (1 - searchShare) * trials)),
      );
      const search = Math.max(recording ? 0 : least, Math.floor(searchShare * trials));
      const counts: Record<Method, number> = { grid, random: Math.max(least, trials - grid - search), search };
      for (const [method, total] of Object.entries(counts) as [Method, number][]) {
        const each = Math.ceil(total / Math.ceil(total / size));
        for (let done = 0; done < total; done += each) {
          const count = Math.min(each, total - done);
          jobs.push({ index: jobs.length, family: family.name, method, first: excerpt * total + done, count, excerpt });
        }
      }
    }
  }
  return jobs;
}
