import { round } from "../common/text.js";
import { CODES, type Code, type Side } from "../common/track.js";
import { createPipeline } from "../decoder/pipeline.js";
import type { DecoderEvent } from "../decoder/types.js";
import { createProfile, type Profile } from "../profile/profile.js";
import type { Block } from "../synth/block.js";
import { type Claim, windowsOf } from "../synth/expect.js";
import { overlay } from "../synth/faults.js";
import { CARRIER_HZ } from "../synth/layout.js";
import { hash } from "../synth/random.js";
import { shifted } from "../synth/spans.js";
import { between } from "./axes.js";
import { placeOf, singleChannelFamilies, TIMING } from "./families/single-channel.js";
import { code, type Family, side } from "./family.js";
import type { Ground } from "./trial.js";

/** A trial takes an excerpt of this length. Excerpts overlap by 4 s, in which a decoder finds the running code. */
export const EXCERPT_S = 16;
const EXCERPT_HOP_S = 12;
/** A fault moves the moments at which a real code comes and goes, by up to this much. */
const EARLIER_S = 1;
const LATER_S = 1.2;

/** What a campaign's identity says of its recording. */
export interface RecordingFacts {
  name: string;
  sampleRateHz: number;
  frames: number;
  /** Of the calibrated samples. It tells a mistake in a shard's flags, and is no defence against forgery. */
  checksum: number;
  codes: Code[];
  /** For how long one rail alone carries a code that the recording does not give. */
  oneRailOnlyS: number;
}

/** The codes that may show when this channel is the faulty one. */
export type Carried = Record<Side, Claim[]>;

export interface Excerpt extends Block {
  carried: Carried;
}

export const OVER_RECORDING: readonly Family[] = singleChannelFamilies(
  EXCERPT_S,
  { side, code, ...TIMING, onsetS: between(0, 0, EXCERPT_HOP_S, 4) },
  (point) => [{}, placeOf(point, point.code, CARRIER_HZ)],
);

/**
 * Decodes the undisturbed recording, and each rail of it alone against its own mirror image. A fault in a weak
 * channel can let through the real code that the other rail carries; any other code is false.
 */
export async function survey(
  name: string,
  sampleRateHz: number,
  blocks: AsyncIterable<Block>,
  profile: Profile,
): Promise<{ facts: RecordingFacts; carried: Carried }> {
  const unmonitored = createProfile({ testTone: { levelA: "off" }, diagnostics: { dcLevelA: "off" } }, profile);
  const pipelines = [
    createPipeline({ sampleRateHz, skipCauses: true, profile }),
    createPipeline({ sampleRateHz, skipCauses: true, profile: unmonitored, invert: "right" }),
    createPipeline({ sampleRateHz, skipCauses: true, profile: unmonitored, invert: "left" }),
  ];
  const [inBoth, inLeft, inRight]: Claim[][] = [[], [], []];
  let frames = 0;
  let checksum = 0;
  for await (const { left, right } of blocks) {
    inBoth.push(...claimsOf(pipelines[0].push(left, right)));
    inLeft.push(...claimsOf(pipelines[1].push(left, left)));
    inRight.push(...claimsOf(pipelines[2].push(right, right)));
    for (let at = 0; at < left.length; at++) checksum = hash(checksum + ((1e3 * left[at] + 777 * right[at]) | 0));
    frames += left.length;
  }
  for (const [at, claims] of [inBoth, inLeft, inRight].entries()) claims.push(...claimsOf(pipelines[at].end()));
  const codes = CODES.filter((it) => inBoth.some(({ code }) => code === it));
  const secondsOf = (claims: Claim[]): number =>
    windowsOf(claims, [], frames / sampleRateHz).reduce(
      (sumS, { startS, endS, allowed }) => sumS + (allowed.length > 1 ? endS - startS : 0),
      0,
    );
  const oneRailOnlyS = Math.round(secondsOf([...inBoth, ...inLeft, ...inRight]) - secondsOf(inBoth));
  return {
    facts: { name, sampleRateHz, frames, checksum: checksum >>> 0, codes, oneRailOnlyS },
    carried: { left: [...inBoth, ...inRight], right: [...inBoth, ...inLeft] },
  };
}

function claimsOf(events: readonly DecoderEvent[]): Claim[] {
  return events.flatMap((it) =>
    it.type === "segment" && it.code && it.evidence
      ? [{ code: it.code, startS: it.evidence.startS - EARLIER_S, endS: it.endS + LATER_S }]
      : [],
  );
}

export function excerptCount({ frames, sampleRateHz }: RecordingFacts): number {
  return Math.max(1, 1 + Math.ceil((frames / sampleRateHz - EXCERPT_S) / EXCERPT_HOP_S));
}

/** Cuts a stream into its excerpts, holding one at a time. The last one ends with the recording. */
export async function* excerpts(
  facts: RecordingFacts,
  blocks: AsyncIterable<Block>,
  carried: Carried,
): AsyncGenerator<Excerpt> {
  const { sampleRateHz, frames } = facts;
  const length = Math.min(frames, Math.round(EXCERPT_S * sampleRateHz));
  const count = excerptCount(facts);
  const begin = (index: number): Excerpt => {
    const firstFrame = Math.min(frames - length, Math.round(index * EXCERPT_HOP_S * sampleRateHz));
    const startS = firstFrame / sampleRateHz;
    const within = (claims: Claim[]): Claim[] =>
      claims.map((claim) => shifted(claim, -startS)).filter((claim) => claim.endS > 0 && claim.startS < EXCERPT_S);
    const [left, right] = [new Float32Array(length), new Float32Array(length)];
    return {
      left,
      right,
      sampleRateHz,
      firstFrame,
      carried: { left: within(carried.left), right: within(carried.right) },
    };
  };
  const open = [begin(0)];
  let begun = 1;
  for await (const block of blocks) {
    const end = block.firstFrame + block.left.length;
    while (begun < count && (open.at(-1)?.firstFrame ?? 0) < end) open.push(begin(begun++));
    for (const excerpt of open.filter(({ firstFrame }) => firstFrame < end)) {
      const from = Math.max(0, excerpt.firstFrame - block.firstFrame);
      const to = excerpt.firstFrame + length - block.firstFrame;
      const place = block.firstFrame + from - excerpt.firstFrame;
      excerpt.left.set(block.left.subarray(from, to), place);
      excerpt.right.set(block.right.subarray(from, to), place);
    }
    while (open.length > 0 && open[0].firstFrame + length <= end) yield open.shift() as Excerpt;
  }
}

/** Trials on an excerpt. Their time starts at its first sample. */
export function recorded(excerpt: Excerpt): Ground {
  const { sampleRateHz, carried } = excerpt;
  const durationS = excerpt.left.length / sampleRateHz;
  const block = { sampleRateHz, firstFrame: 0, left: excerpt.left.slice(), right: excerpt.right.slice() };
  return {
    prepare({ faults, ...scenario }) {
      // In a recording that is shorter than an excerpt, no fault may start after the end.
      const within = (startS = 0): number => round((startS * durationS) / EXCERPT_S, 3);
      return {
        sampleRateHz,
        durationS,
        ...scenario,
        faults: faults?.map((it) => ({ ...it, startS: within(it.startS) })),
      };
    },
    blocks(scenario) {
      block.left.set(excerpt.left);
      block.right.set(excerpt.right);
      overlay(scenario)(block);
      return [block];
    },
    truth: ({ faults }) => ({
      formatVersion: 1,
      windows: windowsOf(faults?.[0].channel === "left" ? carried.left : carried.right, [], durationS),
    }),
  };
}
