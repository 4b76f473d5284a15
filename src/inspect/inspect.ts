import type { Cause } from "../causes/cause.js";
import { InputError } from "../common/errors.js";
import { SIDES, type Side, type Span } from "../common/track.js";
import { VERSION } from "../common/version.js";
import type { RailSpan, Reason } from "../decoder/types.js";
import { DEFAULT_PROFILE } from "../profile/profile.js";
import type { SignalChannel } from "../recording/recording.js";
import { knownScale } from "../replay/calibration.js";
import { coilsOf, partOf } from "../replay/coils.js";
import { type Placed, placeSpan } from "../replay/place.js";
import { type Provenance, type RecordingResult, replayOf } from "../replay/replay.js";
import type { Run } from "../replay/run.js";
import type { CodeMargins } from "./margins.js";
import { type Measured, Meters } from "./meters.js";
import type { Bin } from "./pulses.js";
import { type Suggestion, suggest } from "./suggestions.js";
import { watchDecode } from "./watch.js";

/** What any recording has, also one that cannot be decoded. */
export interface Facts extends Omit<Provenance, "settings">, Measured {
  formatVersion: 1;
  warnings: string[];
}

/** A stretch without code. */
export interface Gap extends Placed<Span> {
  cause: Placed<Cause> | null;
  /** The code before it, and when that code's last edge came. */
  after: { code: number; lastEdgeS: number } | null;
  /** The leading reason first. */
  reasons: Reason[];
}

export interface Findings extends Pick<RecordingResult, "settings" | "faults" | "beacons" | "scaleDoubts"> {
  /** Null if no row of pulses was measured. */
  carrierHz: number | null;
  pulses: Bin[];
  gaps: Bin[];
  noCode: Gap[];
  rails: Record<Side, Placed<RailSpan>[]>;
  codes: CodeMargins[];
  suggestions: Suggestion[];
}

export type Inspection = Facts & (Findings | { notDecoded: string });

/** Describes a run, and explains its decode. One without two usable coils is only described. */
export async function inspect(run: Run): Promise<Inspection> {
  const { left, right, options } = run;
  try {
    knownScale(coilsOf(left, right, options, run.repeatable), options.scaleA, options.rightScaleA);
  } catch (error) {
    if (!(error instanceof InputError) || options.channels || left !== right) throw error;
    return { ...(await describe(run)), notDecoded: error.message };
  }
  return explain(run);
}

async function describe({ left: recording, options, input }: Run): Promise<Facts> {
  const meters = new Meters(recording, options);
  for await (const frames of partOf(recording, options)) meters.add(frames);
  return {
    formatVersion: 1,
    version: VERSION,
    input,
    ...meters.result([...recording.channels.keys()].slice(0, 2), options.profile ?? DEFAULT_PROFILE, null),
    warnings: [...recording.warnings],
  };
}

async function explain(run: Run): Promise<Facts & Findings> {
  const replay = await replayOf(run);
  const { taps, input } = replay.coils;
  const channelAt = (side: Side): SignalChannel => taps[side].recording.channels[taps[side].channel];
  const { sampleRateHz, frameCount } = run.left;
  const channels = run.left === run.right ? run.left.channels : SIDES.map(channelAt);
  const meters = new Meters({ sampleRateHz, frameCount, layout: input, channels }, run.options);
  const { result, keyed, ...findings } = await watchDecode(replay, (frames) => meters.add(frames));
  const { formatVersion, version, segments, rails, faults, beacons, scaleDoubts, warnings, settings } = result;
  const measured = meters.result([input.left, input.right], settings.profile, keyed);
  const noCode = segments.flatMap(({ startS, endS, code, cause, reasons }, at): Gap[] => {
    const before = segments[at - 1];
    const after = before?.code && before.evidence ? { code: before.code, lastEdgeS: before.evidence.endS } : null;
    return code === null ? [placeSpan({ startS, endS, cause, after, reasons }, run.place)] : [];
  });
  return {
    formatVersion,
    version,
    input: result.input,
    ...measured,
    carrierHz: keyed?.carrierHz ?? null,
    ...findings,
    noCode,
    rails,
    faults,
    beacons,
    scaleDoubts,
    warnings,
    suggestions: await suggest(replay, result, measured.channels),
    settings,
  };
}
