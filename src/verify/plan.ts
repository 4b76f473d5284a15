import { InputError } from "../common/errors.js";
import { quoted } from "../common/text.js";
import { VERSION } from "../common/version.js";
import { wasmBytes } from "../decoder/wasm.js";
import { changedValues, DEFAULT_PROFILE, type Profile, withValues } from "../profile/profile.js";
import type { SettingValue } from "../profile/setting.js";
import { gridSize } from "./axes.js";
import { FAMILIES, whyNotRun } from "./catalogue.js";
import { STORED } from "./families/stored.js";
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
  only?: readonly string[];
  /** The search runs alone, in this many long climbs. The hours then play no part. */
  climbs?: number;
  recording?: RecordingFacts;
  /** The trials are played to another decoder, so no search can steer them. */
  bench?: { sampleRateHz: number };
}

export interface CampaignOptions {
  profile?: Profile;
  seed?: number;
  /** The least simulated time. */
  hours?: number;
  /** Run these families alone. That is for looking into one, and is no evidence for a profile. */
  only?: readonly string[];
  climbs?: number;
  recording?: RecordingFacts;
  bench?: { sampleRateHz?: number };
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

/** A recording has a higher sample rate than most trials, and the test bench plays in real time. */
export const DEFAULT_HOURS = { synthetic: 30, recording: 4, bench: 1 };
/** The lowest usual rates that hold the traction lines with room to spare, and the 2133.3 Hz tone. */
const BENCH_RATE_HZ = { plain: 2000, withTone: 8000 };
const MIN_BENCH_RATE_HZ = { plain: 1000, withTone: 6400 };
export const MAX_HOURS = 100_000;
export const MAX_BENCH_HOURS = 200;
const SEARCH_SHARE = 0.2;
/** Of the trials that the search leaves. The rest are random. */
const GRID_SHARE = 0.4;
const JOB_TRIALS = 100;
/** A climb through dozens of axes needs more steps. */
const DEEP_JOB_TRIALS = 300;
export const CLIMB_TRIALS = 1000;
export const MAX_CLIMBS = 1_000_000;
/** However short the campaign, every family meets each method this often. */
const MIN_TRIALS = 3;
/** A shorter campaign runs an even sample of each exhaustive grid, in proportion. */
const WHOLE_GRID_HOURS = 30;
const MIN_CELLS = 50;

export async function createCampaign(options: CampaignOptions = {}): Promise<Campaign> {
  const { profile = DEFAULT_PROFILE, seed = 1, recording, only, climbs, bench } = options;
  const known = familiesOf({ recording }).map(({ name }) => name);
  const unknown = only?.find((name) => !known.includes(name));
  if (unknown !== undefined)
    throw new InputError(`there is no family ${quoted(unknown)}; choose from ${known.join(", ")}`);
  const reasons = familiesOf({ recording, only }).map((family) => whyNotRun(family, profile, bench !== undefined));
  if (bench && reasons.every(Boolean))
    throw new InputError(`none of these families runs on a test bench: ${reasons[0]}`);
  const digest = new Uint8Array(await crypto.subtle.digest("SHA-256", wasmBytes()));
  return {
    version: VERSION,
    wasmSha256: Array.from(digest, (byte) => byte.toString(16).padStart(2, "0")).join(""),
    seed,
    hours: options.hours ?? DEFAULT_HOURS[bench ? "bench" : recording ? "recording" : "synthetic"],
    changedSettings: changedValues(profile),
    ...(only && { only: known.filter((name) => only.includes(name)) }),
    ...(climbs !== undefined && { climbs }),
    ...(recording && { recording }),
    ...(bench && { bench: { sampleRateHz: benchRate(profile, bench.sampleRateHz) } }),
  };
}

function benchRate({ testTone }: Profile, givenHz?: number): number {
  const signals = typeof testTone.levelA === "number" ? "withTone" : "plain";
  if (givenHz === undefined) return BENCH_RATE_HZ[signals];
  if (Number.isInteger(givenHz) && givenHz >= MIN_BENCH_RATE_HZ[signals]) return givenHz;
  throw new InputError(`these trials need a --rate that is a whole number, ${MIN_BENCH_RATE_HZ[signals]} or more`);
}

/** The user's profile; for a family, with the settings that it needs. */
export function profileOf({ changedSettings }: Campaign, family?: Family): Profile {
  const profile = withValues(DEFAULT_PROFILE, changedSettings);
  return family?.settings ? withValues(profile, family.settings(profile)) : profile;
}

export function familiesOf({ recording, only, climbs }: Pick<Campaign, "recording" | "only" | "climbs">): Family[] {
  const wanted = ({ name, searchShare }: Family): boolean =>
    only?.includes(name) ?? (climbs === undefined || searchShare !== undefined);
  return (recording ? OVER_RECORDING : FAMILIES).filter(wanted);
}

/** The families of a campaign that its profile leaves something to test. */
export function familiesRun(campaign: Campaign): Family[] {
  const profile = profileOf(campaign);
  return familiesOf(campaign).filter((family) => !whyNotRun(family, profile, campaign.bench !== undefined));
}

/** The climbs of a search that runs alone. They go round the families, so it can stop after any number. */
export function* climbJobs(campaign: Campaign): Generator<Job> {
  const families = familiesRun(campaign);
  for (let index = 0; index < (campaign.climbs ?? 0) && families.length > 0; index++) {
    const first = CLIMB_TRIALS * Math.floor(index / families.length);
    yield {
      index,
      family: families[index % families.length].name,
      method: "search",
      first,
      count: CLIMB_TRIALS,
      excerpt: 0,
    };
  }
}

function exhaustiveTrials(family: Family, hours: number): number {
  const cells = gridSize(family.axes);
  if (STORED.includes(family)) return cells;
  return Math.min(cells, Math.max(MIN_CELLS, Math.ceil((cells * hours) / WHOLE_GRID_HOURS)));
}

export function planJobs(campaign: Campaign): Job[] {
  const { recording, hours, bench } = campaign;
  if (campaign.climbs !== undefined) return [...climbJobs(campaign)];
  const families = familiesRun(campaign);
  const excerpts = recording ? excerptCount(recording) : 1;
  const lengthS = ({ durationS }: Family): number =>
    recording ? Math.min(EXCERPT_S, recording.frames / recording.sampleRateHz) : durationS;
  // The hours are those of the families that count. The residual risks come on top.
  const roundS = families.reduce(
    (sumS, it) => sumS + (it.exhaustive || (it.residual && !campaign.only) ? 0 : it.weight * lengthS(it)),
    0,
  );
  // A long campaign has larger jobs, so that their results stay small and each search climbs further.
  const size = Math.max(JOB_TRIALS, Math.ceil(hours / 2));
  const jobs: Job[] = [];
  for (let excerpt = 0; excerpt < excerpts; excerpt++) {
    for (const family of families) {
      const trials = Math.ceil((family.weight * hours * 3600) / roundS / excerpts);
      const searchShare = bench ? 0 : (family.searchShare ?? SEARCH_SHARE);
      const least = recording || bench ? 1 : MIN_TRIALS;
      const grid = Math.min(
        gridSize(family.axes),
        Math.max(least, Math.round(GRID_SHARE * (1 - searchShare) * trials)),
      );
      const search = Math.max(recording || bench ? 0 : least, Math.floor(searchShare * trials));
      const counts: Partial<Record<Method, number>> = family.exhaustive
        ? { grid: exhaustiveTrials(family, hours) }
        : { grid, random: Math.max(least, trials - grid - search), search };
      for (const [method, total] of Object.entries(counts) as [Method, number][]) {
        const most =
          family.exhaustive || (method === "search" && family.searchShare) ? Math.max(size, DEEP_JOB_TRIALS) : size;
        // A job reports its worst violation alone, and each hard case deserves its own.
        const each = STORED.includes(family) ? 1 : Math.ceil(total / Math.ceil(total / most));
        for (let done = 0; done < total; done += each) {
          const count = Math.min(each, total - done);
          jobs.push({ index: jobs.length, family: family.name, method, first: excerpt * total + done, count, excerpt });
        }
      }
    }
  }
  return jobs;
}
