import { InputError } from "../../common/errors.js";
import { type ByteReader, tagAt, viewOf } from "../source.js";
import { damaged } from "./matrix.js";
import { type NumberType, TYPES } from "./numbers.js";
import type { Index, Metadata, TdmsObject } from "./tdms-metadata.js";

const LEAD_IN_BYTES = 28;
/** The flags in a segment's table of contents. */
const [HAS_METADATA, NEW_LIST, HAS_DATA, INTERLEAVED, BIG_ENDIAN] = [2, 4, 8, 32, 64];
/** Limits of ours. */
const [MAX_METADATA_BYTES, MAX_STRIDE] = [4 * 1024 * 1024, 64 * 1024];

/** Rows of bytes within a chunk, and the channels that have a number in each row. */
export interface Part {
  offset: number;
  rows: number;
  stride: number;
  members: { object: TdmsObject; type: NumberType; offset: number }[];
}

/** A segment's data is a number of like chunks. Segments that say nothing new share one layout. */
export interface Layout {
  parts: Part[];
  chunkBytes: number;
  littleEndian: boolean;
}

export interface Segment {
  layout: Layout;
  /** Where its data starts and ends. A writer that lost power leaves the end unstated, which reads as very far. */
  start: number;
  end: number;
}

/** The segments of a file. `metadata` follows along. Damage after the first one ends them, with a warning. */
export async function* segmentsOf(
  reader: ByteReader,
  metadata: Metadata,
  warn: (text: string) => void,
): AsyncGenerator<Segment> {
  let layout: Layout = { parts: [], chunkBytes: 0, littleEndian: true };
  let [lastFlags, lastBytes] = [-1, new Uint8Array(0)];
  for (let position = 0; ; ) {
    if (position > reader.position) await reader.skip(position - reader.position);
    const head = reader.atHand.length >= LEAD_IN_BYTES ? reader.atHand : await reader.peek(LEAD_IN_BYTES);
    if (head.length === 0) return;
    let segment: Segment;
    try {
      if (head.length < LEAD_IN_BYTES || tagAt(head, 0) !== "TDSm") throw damaged("the TDMS file", position);
      const view = viewOf(reader.take(LEAD_IN_BYTES));
      const flags = view.getUint32(4, true);
      const littleEndian = !(flags & BIG_ENDIAN);
      const [length, size] = [TYPES.u8.read(view, 12, littleEndian), TYPES.u8.read(view, 20, littleEndian)];
      if (size > Math.min(length, MAX_METADATA_BYTES)) throw damaged("the TDMS file", position);
      let isNew = ((flags ^ lastFlags) & (INTERLEAVED | BIG_ENDIAN)) !== 0 || lastFlags < 0;
      if (flags & HAS_METADATA) {
        const bytes = (await reader.peek(size)).subarray(0, size);
        if (flags !== lastFlags || size !== lastBytes.length || lastBytes.some((byte, at) => byte !== bytes[at])) {
          metadata.update(bytes, littleEndian, (flags & NEW_LIST) !== 0, reader.position);
          [isNew, lastBytes] = [true, Uint8Array.from(bytes)];
        }
      }
      if (isNew) layout = { ...partsOf(metadata, (flags & INTERLEAVED) !== 0, position), littleEndian };
      lastFlags = flags;
      const [start, end] = [reader.position + size, reader.position + length];
      segment = { layout, start: flags & HAS_DATA ? start : end, end };
    } catch (error) {
      if (position === 0 || !(error instanceof InputError)) throw error;
      return warn(`its segment at byte ${position} is damaged or cut short; the rest of the file is left out`);
    }
    yield segment;
    position = segment.end;
  }
}

function partsOf({ listed }: Metadata, isInterleaved: boolean, position: number): Omit<Layout, "littleEndian"> {
  const channels = [...listed].flatMap(([object, hasData]): Channel[] =>
    hasData && object.index && object.index.count > 0 ? [{ object, ...object.index }] : [],
  );
  const isDaqmx = channels.some(({ daqmx }) => daqmx);
  const parts = isDaqmx
    ? buffersOf(channels)
    : (isInterleaved ? [channels] : channels.map((it) => [it])).map(sideBySide);
  let chunkBytes = 0;
  for (const part of parts) {
    part.offset = chunkBytes;
    chunkBytes += Math.round(part.rows * part.stride);
  }
  const signals = parts.filter(({ members }) => members.length > 0);
  const isMixed = isDaqmx && channels.some(({ daqmx }) => !daqmx);
  if (isMixed || signals.some(({ stride }) => !Number.isInteger(stride) || stride > MAX_STRIDE))
    throw damaged("the TDMS file", position);
  return { parts: signals, chunkBytes };
}

type Channel = Index & { object: TdmsObject };

function sideBySide(channels: readonly Channel[]): Part {
  const part: Part = { offset: 0, rows: channels[0]?.count ?? 0, stride: 0, members: [] };
  for (const { object, type, bytes, count } of channels) {
    if (type) part.members.push({ object, type, offset: part.stride });
    part.stride += bytes / count;
  }
  return part;
}

/** DAQmx writes each device's buffer as it came, one after another. */
function buffersOf(channels: readonly Channel[]): Part[] {
  const parts = (channels[0].daqmx?.widths ?? []).map((stride): Part => ({ offset: 0, rows: 0, stride, members: [] }));
  for (const { object, type, count, daqmx } of channels) {
    const part = daqmx && parts[daqmx.buffer];
    if (!part) continue;
    part.rows = Math.max(part.rows, count);
    if (type && daqmx.offset + type.bytes <= part.stride) part.members.push({ object, type, offset: daqmx.offset });
  }
  return parts;
}
