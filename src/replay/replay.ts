import { InputError } from "../common/errors.js";
import type { Side } from "../common/track.js";
import { VERSION } from "../common/version.js";
import { createPipeline } from "../decoder/pipeline.js";
import { collect } from "../decoder/result.js";
import type {
  Beacon,
  DecodeResult,
  DecoderEvent,
  Fault,
  PipelineOptions,
  RailSpan,
  Segment,
} from "../decoder/types.js";
import { createProfile, DEFAULT_PROFILE, type Profile } from "../profile/profile.js";
import { type Calibration, calibrate, calibrationWarnings } from "./calibration.js";
import { type Coils, coilsOf } from "./coils.js";
import type { CoilOptions, PlaceOptions, RunOptions } from "./options.js";
import { type Place, type Placed, placeEvent } from "./place.js";
import { type Input, type Run, runOf } from "./run.js";
import { type ScaleDoubt, scaleDoubtText, watchScales } from "./scale-doubts.js";

/** What was decoded, by what, and how: enough to do it again. */
export interface Provenance {
  version: string;
  input: Input;
  settings: Calibration &
    PlaceOptions &
    Omit<CoilOptions, "channels"> & {
      /** Left and right, counting from 1. */
      channels: [number, number];
      profile: Profile;
    };
}

export interface RecordingResult extends DecodeResult, Provenance {
  segments: Placed<Segment>[];
  rails: Record<Side, Placed<RailSpan>[]>;
  faults: Placed<Fault>[];
  beacons: Placed<Beacon>[];
  /** With an estimated scale: the stretches that another possible scale would change. */
  scaleDoubts?: Placed<ScaleDoubt>[];
}

/** The decoder's events with their place, and warnings about the files and the scale. */
export type ReplayEvent =
  | (Placed<DecoderEvent> & Place)
  | ({ type: "scale-doubt" } & Placed<ScaleDoubt>)
  | { type: "warning"; kind: "recording"; text: string };

export interface Replay {
  run: Run;
  coils: Coils;
  provenance: Provenance;
}

/** Chooses a run's coils, and settles the scale and the settings. */
export async function replayOf(run: Run): Promise<Replay> {
  const coils = coilsOf(run.left, run.right, run.options, run.repeatable);
  const taps = Object.values(coils.taps).filter(({ recording }) => recording === run.left);
  if (taps.some(({ channel }) => channel + 1 === run.options.speedChannel)) {
    throw new InputError("--speed-channel names one of the coils; it needs a channel of its own");
  }
  return replayOfCoils(coils, run.options, run);
}

/** The same, for coils that are chosen already. Without their run, they have a clock at most. */
export async function replayOfCoils(coils: Coils, options: RunOptions = {}, ofRun?: Run): Promise<Replay> {
  const { raw, rawChannels, rateHz, invert, fromS, toS } = options;
  const { left, right } = coils.taps;
  const run = ofRun ?? (await runOf(left.recording, right.recording, coils.repeatable));
  const { clock, offsetS, speedChannel, speedScaleKmh, startKm, fallingKm } = run.options;
  // A caller of the library can build a profile by hand, so it is validated here.
  const profile = options.profile ? createProfile(options.profile) : DEFAULT_PROFILE;
  const settings: Provenance["settings"] = {
    ...(await calibrate(coils, { ...options, profile })),
    ...{ raw, rawChannels, rateHz, channels: [left.channel + 1, right.channel + 1], invert, fromS, toS },
    ...{ clock, offsetS, speedChannel, speedScaleKmh, startKm, fallingKm, profile },
  };
  return { run, coils, provenance: { version: VERSION, input: run.input, settings } };
}

export type Observers = Pick<PipelineOptions, "onSamples" | "onCycle" | "onAssessment" | "build" | "skipCauses"> & {
  /** Sees each block of frames, laid out as `coils.input` says, before it is decoded. */
  onFrames?: (frames: Uint8Array) => void;
};

/** Runs the recording through the decoder, and gives each block's events as they come. */
export async function* replayEvents(
  { run, coils, provenance: { settings } }: Replay,
  { onFrames, ...observers }: Observers = {},
): AsyncGenerator<ReplayEvent[]> {
  const { sampleRateHz, startS, input, invert } = coils;
  const { scaleA, rightScaleA, scaleRangeA, profile } = settings;
  const options = { sampleRateHz, startS, input, invert, scaleA, rightScaleA, profile };
  const pipeline = createPipeline({ ...options, ...observers });
  const scales = scaleRangeA && watchScales(options, scaleRangeA);
  const told = new Set<string>();
  const news = (...more: string[]): ReplayEvent[] =>
    [...calibrationWarnings(settings), ...coils.warnings(), ...run.warnings, ...more]
      .filter((text) => !told.has(text) && told.add(text))
      .map((text) => ({ type: "warning", kind: "recording", text }));
  const placed = (events: ReplayEvent[]): ReplayEvent[] => events.map((event) => placeEvent(event, run.place));
  for await (const frames of coils.frames()) {
    onFrames?.(frames);
    const events = pipeline.pushBytes(frames);
    scales?.push(frames, events);
    yield [...news(), ...placed(events)];
  }
  const events = pipeline.end();
  run.check(events.findLast((event) => event.type === "segment")?.endS ?? startS);
  const doubts = scales?.end(events) ?? [];
  yield [
    ...news(...(scaleRangeA && doubts.length > 0 ? [scaleDoubtText(doubts, scaleRangeA)] : [])),
    ...placed([...events, ...doubts.map((doubt) => ({ type: "scale-doubt" as const, ...doubt }))]),
  ];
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
  const scaleDoubts = events.filter((event) => event.type === "scale-doubt").map(({ type: _, ...doubt }) => doubt);
  return {
    formatVersion,
    version: provenance.version,
    input: provenance.input,
    ...result,
    ...(provenance.settings.scaleRangeA && { scaleDoubts }),
    settings: provenance.settings,
  };
}
