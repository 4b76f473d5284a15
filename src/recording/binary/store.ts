import type { ByteReader, ByteSource } from "../source.js";
import type { Unit } from "../table/units.js";
import type { NumberType, Scale } from "./numbers.js";

/** A row of numbers in a binary file: a channel, a vector, or a column of a matrix. */
export interface Series extends Unit {
  name: string;
  /** Series that belong together by the file's own account share this. */
  group: string;
  /** As stated, in as much of the file as was looked at. */
  length: number;
  type: NumberType;
  /** Null where the file scales it in a way that is not understood. */
  scale: Scale | null;
  intervalS?: number;
  /** Unix time of the first value. */
  startS?: number;
}

/** Where a series has its value in a row of bytes. */
export interface Field {
  /** Its place among the series that are being read. */
  channel: number;
  offset: number;
  type: NumberType;
  littleEndian: boolean;
  scale: Scale;
}

/** Rows of `stride` bytes, one after another from byte `start` on. */
export interface Strip {
  start: number;
  rows: number;
  stride: number;
  fields: Field[];
}

/** One pass through a file, front to back, that meets all values of some channels. */
export interface Pass {
  reader: ByteReader;
  channels: number[];
  /** In batches, since waiting for each of many small strips costs more than their values. */
  strips: AsyncIterable<Iterable<Strip>> | Iterable<Iterable<Strip>>;
}

/** What a binary format has to tell: its series, and where their values lie. */
export interface Store {
  /** For people: "MATLAB level 5". */
  format: string;
  series: Series[];
  /** Names and values of single numbers, among which may be the rate. */
  notes: [string, string][];
  /** Whether the lengths of the series are those of the whole file, and the file is whole. */
  isCounted: boolean;
  /** Whether it can only be read by going back and forth, which a pipe does not allow. */
  needsSeeking: boolean;
  /** Passes that read these series. Where that is a choice, `apart` asks for a pass for each. */
  passes(start: ByteReader, wanted: readonly Series[], apart: boolean, warn: (text: string) => void): Pass[];
}

export type OpenStore = (source: ByteSource) => Promise<Store>;
