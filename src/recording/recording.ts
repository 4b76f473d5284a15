import type { Encoding, FrameLayout } from "../common/samples.js";
import type { Clock } from "./clock.js";

export interface SignalChannel {
  /** Empty where the file has none. */
  name: string;
  /** What else the file calls it, such as a label beside "CH1". */
  aliases?: string[];
  /** The unit as the file writes it, such as "mV"; empty where there is none. */
  writtenUnit: string;
  /** The unit of the samples that come out: "V", "A", or else as written. */
  unit: string;
  /** The channel (from 0) that this one repeats, as a peak-detect column does. */
  copyOf?: number;
}

/** A recording whose header has been read. */
export interface Recording {
  name: string;
  /** For people: "WAV, s16le". */
  format: string;
  sampleRateHz: number;
  layout: FrameLayout;
  channels: SignalChannel[];
  /** Amperes per 1.0 of sample, where the file notes it. */
  scaleA?: number;
  /** Why that scale may be wrong. It is a warning only where the scale is used. */
  scaleDoubt?: string;
  /** How many frames there are, where the header or the file's size tells it. Text and pipes do not. */
  frameCount?: number;
  /** When the first frame was taken, where the file states it. */
  clock?: Clock;
  /** The file's own time of the first frame, where it has a time column. */
  firstTimeS?: number;
  /** Grows while the frames are read. */
  warnings: Set<string>;
  /**
   * Whole interleaved frames from frame `first` on. A block may be overwritten once the next is asked for.
   * A file can be read again and again, a pipe once.
   */
  frames(first?: number): AsyncGenerator<Uint8Array>;
}

export interface RecordingOptions {
  /** Read headerless samples in this encoding. */
  raw?: Encoding;
  /** The channels in a frame of headerless samples. Default 2. */
  rawChannels?: number;
  /** The sample rate, where the file states none or a wrong one. */
  rateHz?: number;
}

export function unnamedChannels(count: number): SignalChannel[] {
  return Array.from({ length: count }, () => ({ name: "", writtenUnit: "", unit: "" }));
}
