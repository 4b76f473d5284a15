import { VERSION } from "../common/version.js";
import { createPipeline } from "../decoder/pipeline.js";
import { collect } from "../decoder/result.js";
import type { DecodeResult, DecoderEvent, PipelineOptions } from "../decoder/types.js";
import { createProfile, DEFAULT_PROFILE, type Profile } from "../profile/profile.js";
import { type Calibration, calibrate, calibrationWarnings } from "./calibration.js";
import type { CoilOptions, Coils } from "./coils.js";

export interface ReplayOptions extends CoilOptions {
  /** Amperes of rail current per 1.0 of sample. Default: what the file states, else an estimate. */
  scaleA?: number;
  profile?: Profile;
}

/** What was decoded, by what, and how: enough to do it again. */
export interface Provenance {
  version: string;
  input: {
    file: string;
    /** Where the right coil has a file of its own. */
    rightFile?: string;
    format: string;
    /** The time of day of the first sample, in seconds since midnight, where the file has it. */
    clockS?: number;
  };
  settings: Calibration &
    Omit<CoilOptions, "channels"> & {
      /** Left and right, counting from 1. */
      channels: [number, number];
      profile: Profile;
    };
}

export type RecordingResult = DecodeResult & Provenance;

/** The decoder's events, and warnings about the file and its scale. */
export type ReplayEvent = DecoderEvent | { type: "warning"; kind: "recording"; text: string };

export interface Replay {
  coils: Coils;
  provenance: Provenance;
}

/** Settles the scale and the settings. */
export async function prepareReplay(coils: Coils, options: ReplayOptions = {}): Promise<Replay> {
  const { raw, rawChannels, rateHz, invert, fromS, toS } = options;
  // A caller of the library can build a profile by hand, so it is validated here.
  const profile = options.profile ? createProfile(options.profile) : DEFAULT_PROFILE;
  const { left, right } = coils.taps;
  const { name, format, hasClock, firstTimeS } = left.recording;
  const calibration = await calibrate(coils, options.scaleA, profile);
  const rightFile = right.recording === left.recording ? undefined : right.recording.name;
  return {
    coils,
    provenance: {
      version: VERSION,
      input: { file: name, rightFile, format, clockS: hasClock ? firstTimeS : undefined },
      settings: {
        ...calibration,
        raw,
        rawChannels,
        rateHz,
        channels: [left.channel + 1, right.channel + 1],
        invert,
        fromS,
        toS,
        profile,
      },
    },
  };
}

export type Observers = Pick<PipelineOptions, "onSamples" | "onCycle" | "onAssessment" | "build"> & {
  /** Sees each block of frames, laid out as `coils.input` says, before it is decoded. */
  onFrames?: (frames: Uint8Array) => void;
};

/** Runs the recording through the decoder, and gives each block's events as they come. */
export async function* replayEvents(
  { coils, provenance: { settings } }: Replay,
  { onFrames, ...observers }: Observers = {},
): AsyncGenerator<ReplayEvent[]> {
  const { sampleRateHz, startS, input, invert } = coils;
  const { scaleA, profile } = settings;
  const pipeline = createPipeline({ sampleRateHz, startS, input, invert, scaleA, profile, ...observers });
  const told = new Set<string>();
  const news = (): ReplayEvent[] =>
    [...calibrationWarnings(settings), ...coils.warnings()]
      .filter((text) => !told.has(text) && told.add(text))
      .map((text) => ({ type: "warning", kind: "recording", text }));
  for await (const frames of coils.frames()) {
    onFrames?.(frames);
    yield [...news(), ...pipeline.pushBytes(frames)];
  }
  yield [...news(), ...pipeline.end()];
}

/** The whole decode at once. */
export async function replayAll(replay: Replay, observers?: Observers): Promise<RecordingResult> {
  const events: ReplayEvent[] = [];
  for await (const batch of replayEvents(replay, observers)) events.push(...batch);
  return resultOf(replay, events);
}

export function resultOf({ coils, provenance }: Replay, events: readonly ReplayEvent[]): RecordingResult {
  // To `collect`, a warning is its text, whatever its kind.
  const { formatVersion, ...result } = collect(events as DecoderEvent[], coils.sampleRateHz);
  return {
    formatVersion,
    version: provenance.version,
    input: provenance.input,
    ...result,
    settings: provenance.settings,
  };
}
