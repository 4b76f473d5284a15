import { InputError } from "../common/errors.js";
import { SIDES, type Side, type Span } from "../common/track.js";
import { VERSION } from "../common/version.js";
import type { Beacon, Fault, Reason } from "../decoder/types.js";
import { DEFAULT_PROFILE } from "../profile/profile.js";
import { openRecording } from "../recording/open.js";
import type { Recording } from "../recording/recording.js";
import type { ByteSource } from "../recording/source.js";
import { knownScale } from "../replay/calibration.js";
import { type Coils, coilsOf, openCoils, partOf } from "../replay/coils.js";
import { type Provenance, prepareReplay, type ReplayOptions } from "../replay/replay.js";
import type { ChannelFacts } from "./channels.js";
import type { SpectralLine } from "./lines.js";
import type { CodeMargins } from "./margins.js";
import type { Bin } from "./pulses.js";
import { type Suggestion, suggest } from "./suggestions.js";
import { Survey } from "./survey.js";
import { watchDecode } from "./watch.js";

/** What any recording has, also one that cannot be decoded. */
export interface Facts extends Omit<Provenance, "settings"> {
  formatVersion: 1;
  sampleRateHz: number;
  frames: number;
  durationS: number;
  channels: ChannelFacts[];
  /** The levels are those of the left and the right coil, or else of the first two channels, before any scale. */
  lines: SpectralLine[];
  warnings: string[];
}

export interface Loss extends Span {
  /** The code before it, and when that code's last edge came. */
  after: { code: number; lastEdgeS: number } | null;
  /** The leading reason first. */
  reasons: Reason[];
}

export interface Findings extends Pick<Provenance, "settings"> {
  /** Null if no train of pulses was measured. */
  carrierHz: number | null;
  pulses: Bin[];
  gaps: Bin[];
  noCode: Loss[];
  codes: CodeMargins[];
  faults: Fault[];
  beacons: Beacon[];
  suggestions: Suggestion[];
}

export type Inspection = Facts & (Findings | { notDecoded: string });

/** Describes a recording, and explains its decode. One without two usable coils is only described. */
export async function inspect(
  source: ByteSource,
  options: ReplayOptions = {},
  rightSource?: ByteSource,
): Promise<Inspection> {
  if (rightSource) return explain(await openCoils(source, options, rightSource), options);
  const recording = await openRecording(source, options);
  let coils: Coils;
  try {
    coils = coilsOf(recording, recording, options, source.size !== null);
    knownScale(coils, options.scaleA);
  } catch (error) {
    if (!(error instanceof InputError) || options.channels) throw error;
    return { ...(await describe(recording, options)), notDecoded: error.message };
  }
  return explain(coils, options);
}

async function describe(recording: Recording, options: ReplayOptions): Promise<Facts> {
  const survey = new Survey(recording);
  for await (const frames of partOf(recording, options)) survey.add(frames);
  return {
    formatVersion: 1,
    version: VERSION,
    input: { file: recording.name, format: recording.format },
    ...survey.facts(),
    lines: survey.lines([...recording.channels.keys()].slice(0, 2), options.profile ?? DEFAULT_PROFILE, null),
    warnings: [...recording.warnings],
  };
}

async function explain(coils: Coils, options: ReplayOptions): Promise<Facts & Findings> {
  const { taps, input, sampleRateHz } = coils;
  const together = taps.left.recording === taps.right.recording;
  const channelAt = (side: Side): Recording["channels"][number] => taps[side].recording.channels[taps[side].channel];
  const survey = new Survey({
    sampleRateHz,
    layout: input,
    channels: together ? taps.left.recording.channels : SIDES.map(channelAt),
  });
  const replay = await prepareReplay(coils, options);
  const { result, keyed, ...findings } = await watchDecode(replay, (frames) => survey.add(frames));
  const { formatVersion, version, segments, faults, beacons, warnings, settings } = result;
  const facts = survey.facts();
  const lines = survey.lines([input.left, input.right], settings.profile, keyed);
  const noCode = segments.flatMap(({ startS, endS, code, reasons }, at): Loss[] => {
    const before = segments[at - 1];
    const after = before?.code && before.evidence ? { code: before.code, lastEdgeS: before.evidence.endS } : null;
    return code === null ? [{ startS, endS, after, reasons }] : [];
  });
  return {
    formatVersion,
    version,
    input: result.input,
    ...facts,
    lines,
    carrierHz: keyed?.carrierHz ?? null,
    ...findings,
    noCode,
    faults,
    beacons,
    warnings,
    suggestions: await suggest(replay, options, result, facts.channels, lines),
    settings,
  };
}
