import type { Cause } from "../causes/cause.js";
import type { FrameLayout } from "../common/samples.js";
import type { Code, Side, Span } from "../common/track.js";
import type { Profile } from "../profile/profile.js";
import type { Channel, Rejection, RejectionName } from "./rejections.js";

export type { Channel, Rejection };

/** Levels are amperes RMS. The step is the distance between the high and the low phasor. */
export interface Levels {
  highA: number;
  lowA: number;
  stepA: number;
}

export interface Measurement {
  ratePerMin: number;
  /** The share of a period at the high level, 0 to 1. */
  dutyCycle: number;
  carrierHz: number;
  /** The right carrier against the left one, 0 to 360. Opposite is 180. */
  phaseDeg: number;
  left: Levels;
  right: Levels;
}

/** A rejection over time: first to last occurrence, with the mean of its values. */
export interface Reason extends Rejection, Span {
  /** How long it was the reason, within the span. */
  durationS: number;
  count: number;
  /** For people: "right rail high level 3.9 A, needs 4.7 A". */
  text: string;
}

/** A stretch with one output. Segments cover the recording without gaps. */
export interface Segment extends Span {
  code: Code | null;
  /** Null for code 75, which has no speed. */
  speedKmh: number | null;
  /** With no code: what was physically wrong. */
  cause: Cause | null;
  /** With a code: the mean of its measurements. */
  measured: Measurement | null;
  /** With a code: the first and the last edge that both rails confirmed. The rest of the segment is the hold. */
  evidence: Span | null;
  /** With a code: the gaps in its evidence that the hold bridged, as at a section border. */
  breaks: Span[];
  /** With no code: why not, leading reason first. They count from the last edge of the code before. */
  reasons: Reason[];
}

/** A stretch in which one rail, by itself, showed one code or none. */
export interface RailSpan extends Span {
  code: Code | null;
}

export type FaultKind = "test-tone" | "slow-tone" | "missing-coil" | "sum-path" | "skew" | "missing-samples";

/** An input fault, from the moment that it was detected. */
export interface Fault extends Span {
  kind: FaultKind;
  channel: Channel;
  /** Whether no code is accepted while it lasts. The others are only reported. */
  blocking: boolean;
  value: number;
  limit: number;
  unit: string;
  text: string;
}

/** One pass of an ATBVv beacon. */
export interface Beacon extends Span {
  frequencyHz: number;
  measuredHz: number;
  levelA: number;
}

export type WarningKind = "not-monitored" | "clipping" | "dead-channel" | "identical-channels" | "in-phase" | "profile";

/**
 * `code`, `rail-code` and `fault-start` come at once; `segment`, `rail`, `fault` and `beacon` come when their span has ended. `cause` tells
 * what is known so far of a stretch without code that goes on.
 */
export type DecoderEvent =
  | { type: "code"; timeS: number; code: Code | null; speedKmh: number | null }
  | { type: "fault-start"; timeS: number; kind: FaultKind; channel: Channel; text: string }
  | { type: "cause"; timeS: number; cause: Cause }
  | ({ type: "segment" } & Segment)
  | { type: "rail-code"; timeS: number; side: Side; code: Code | null }
  | ({ type: "rail"; side: Side } & RailSpan)
  | ({ type: "fault" } & Fault)
  | ({ type: "beacon" } & Beacon)
  | { type: "warning"; kind: WarningKind; text: string };

export interface DecodeResult {
  formatVersion: 1;
  sampleRateHz: number;
  durationS: number;
  segments: Segment[];
  /** What each rail showed by itself, without gaps. The output is a code only while both show it. */
  rails: Record<Side, RailSpan[]>;
  faults: Fault[];
  beacons: Beacon[];
  warnings: string[];
}

export interface DecoderOptions {
  sampleRateHz: number;
  /** Amperes of rail current per 1.0 of sample. Default 1. */
  scaleA?: number;
  /** The right coil's, where it differs. Default: `scaleA`. */
  rightScaleA?: number;
  profile?: Profile;
  /** A coil that is wired the other way. */
  invert?: Side;
  /** The time of the first frame, added to every time in the output. Default 0. */
  startS?: number;
}

export interface Decoder {
  /** Takes the next samples of both coils, and returns what they decide. */
  push(left: ArrayLike<number>, right: ArrayLike<number>): DecoderEvent[];
  /** Closes the open spans. The decoder takes no samples after this. */
  end(): DecoderEvent[];
}

// The rest serves atbeg's own commands, and is not exported from the package.

/** The kernels' view of one 10 ms cycle. The object is reused: copy what you keep. */
export interface Cycle {
  /** When the signal was as described: the filter's delay is taken off. */
  timeS: number;
  /** Each coil's 75 Hz phasor, in amperes RMS. Zero where samples are missing. */
  leftRe: number;
  leftIm: number;
  rightRe: number;
  rightIm: number;
  /** The 2133.3 Hz level of each coil. Zero where the sample rate is too low for it. */
  leftToneA: number;
  rightToneA: number;
}

/** One window of pulses that a rail has fitted, as both rails and the vote judged it. */
export interface Assessment {
  timeS: number;
  evidence: Span;
  /** The code nearest to the measured rate, whether or not it was accepted. */
  code: Code;
  measured: Measurement;
  /** The first condition that failed; null if all held. */
  rejection: Rejection | null;
  /** The worst condition's distance from its limit, as a share of that limit: below zero if it failed. */
  margin: number;
  marginName: RejectionName;
}

export interface PipelineOptions extends DecoderOptions {
  /** For `pushBytes`: the layout of the frames, and which channels (from 0) are the coils. */
  input?: FrameLayout & { left: number; right: number };
  /** Default: SIMD where the runtime has it. */
  build?: "simd" | "scalar";
  /** Saves the work where only the codes matter, as in a campaign: every `cause` is then null. */
  skipCauses?: boolean;
  /**
   * Both coils in amperes after each decimation, block by block: at the middle rate (7200 Hz or more) and at the low
   * one (800 Hz or more), or at the input's if that is less. A missing sample is not finite. Copy what you keep.
   */
  onSamples?: (stage: "middle" | "low", left: Float32Array, right: Float32Array) => void;
  onCycle?: (cycle: Cycle) => void;
  onAssessment?: (assessment: Assessment) => void;
}

export interface Pipeline extends Decoder {
  /** Takes whole interleaved frames, laid out as `input` says. */
  pushBytes(bytes: Uint8Array): DecoderEvent[];
}
