import { z } from "zod";
import { InputError } from "../common/errors.js";
import { printable } from "../common/text.js";
import { CODES } from "../common/track.js";
import { scenarioSchema } from "../synth/scenario.js";
import type { JobResult } from "./job.js";
import { CATEGORIES } from "./outcome.js";
import { type Campaign, type Job, MAX_CLIMBS, MAX_HOURS, planJobs } from "./plan.js";

/** Part `index` of `count`, from 1. */
export interface Part {
  index: number;
  count: number;
}

/** The results of one part of a campaign. */
export interface Shard {
  formatVersion: 1;
  shard: Part;
  campaign: Campaign;
  results: JobResult[];
}

/** Jobs are dealt out like cards, so that every shard gets its share of the slow families. */
export function jobsOf(campaign: Campaign, { index, count }: Part): Job[] {
  return planJobs(campaign).filter((job) => job.index % count === index - 1);
}

const amount = z.int().nonnegative();
const shardSchema = z.strictObject({
  formatVersion: z.literal(1),
  shard: z.strictObject({ index: amount.min(1), count: amount }).refine(({ index, count }) => index <= count),
  campaign: z.strictObject({
    version: z.string().regex(/^[\w.+-]+$/),
    wasmSha256: z.hex(),
    seed: amount,
    hours: z.number().positive().max(MAX_HOURS),
    changedSettings: z.record(z.string(), z.unknown()),
    climbs: amount.max(MAX_CLIMBS).optional(),
    only: z.array(z.string()).optional(),
    recording: z
      .strictObject({
        name: z.string(),
        sampleRateHz: z.number().min(1),
        frames: amount.min(1),
        checksum: amount,
        codes: z.array(amount),
        oneRailOnlyS: amount,
      })
      .refine(({ frames, sampleRateHz }) => frames >= sampleRateHz && frames <= 1000 * 3600 * sampleRateHz)
      .optional(),
  }),
  results: z.array(
    z.strictObject({
      index: amount,
      simulatedMs: amount,
      violations: z.partialRecord(z.enum(CATEGORIES), amount),
      tolerated: z.partialRecord(z.enum(CATEGORIES), amount).optional(),
      naiveUnsafe: amount,
      margin: z
        .strictObject({
          share: z.number(),
          name: z.string().regex(/^[a-z -]+$/),
          timeS: z.number().optional(),
          code: z.literal(CODES).optional(),
          scenario: scenarioSchema,
        })
        .optional(),
      timesS: z.record(z.string().regex(/^[\w .,-]+$/), z.tuple([z.number(), z.number()])),
      counterexample: z
        .strictObject({
          category: z.enum(CATEGORIES),
          text: z.string().refine((text) => text === printable(text)),
          scenario: scenarioSchema,
          fromS: z.number().optional(),
        })
        .optional(),
    }),
  ),
});

export function parseShard(text: string, name: string): Shard {
  try {
    const shard = JSON.parse(text);
    shardSchema.parse(shard);
    // As it was written: the schema would put the keys in another order, and the report would show that.
    return shard;
  } catch {
    throw new InputError(`${printable(name)}: not a whole shard of formatVersion 1; write it with --shard I/N`);
  }
}

const KEY_NAMES: Partial<Record<keyof Campaign, string>> = { changedSettings: "settings", only: "families" };

/** The campaign and all its results, in order. Takes each shard with the name of its file. */
export function mergeShards(named: readonly (readonly [string, Shard])[]): [Campaign, JobResult[]] {
  const [[firstName, { campaign, shard }]] = named;
  const seen = new Map<number, string>();
  for (const [name, other] of named) {
    const pair = (earlier: string): string => printable(`${earlier} and ${name}`);
    const keys = Object.keys({ ...campaign, ...other.campaign }) as (keyof Campaign)[];
    const differing: string[] = keys
      .filter((key) => JSON.stringify(campaign[key]) !== JSON.stringify(other.campaign[key]))
      .map((key) => KEY_NAMES[key] ?? key);
    if (other.shard.count !== shard.count) differing.push("number of shards");
    if (differing.length > 0) {
      throw new InputError(`${pair(firstName)} differ in ${differing.join(", ")}; run every shard with the same flags`);
    }
    const earlier = seen.get(other.shard.index);
    if (earlier !== undefined) {
      throw new InputError(`${pair(earlier)} are both shard ${other.shard.index}/${shard.count}; give each shard once`);
    }
    seen.set(other.shard.index, name);
  }
  if (seen.size < shard.count) {
    let missing = 1;
    while (seen.has(missing)) missing++;
    const more = shard.count - seen.size - 1;
    throw new InputError(
      `shard ${missing}/${shard.count} is missing${more ? `, and ${more} more` : ""}; give them all`,
    );
  }
  const indices = (items: readonly { index: number }[]): string => items.map(({ index }) => index).join();
  for (const [name, other] of named) {
    if (indices(other.results) === indices(jobsOf(campaign, other.shard))) continue;
    throw new InputError(`${printable(name)} does not hold the trials of its shard; run it again with this atbeg`);
  }
  return [campaign, named.flatMap(([, { results }]) => results).sort((a, b) => a.index - b.index)];
}
