import { InputError } from "../../common/errors.js";
import { quoted } from "../../common/text.js";
import { BLOCK_BYTES, ByteReader, type ByteSource } from "../source.js";
import { anyUnit, NO_UNIT } from "../table/units.js";
import { headingOf } from "./matrix.js";
import { fullScaleOf, type NumberType, TIMESTAMP } from "./numbers.js";
import type { Pass, Series, Store, Strip } from "./store.js";
import { Metadata, type TdmsObject } from "./tdms-metadata.js";
import { scaleOf } from "./tdms-scale.js";
import { type Layout, type Segment, segmentsOf } from "./tdms-segments.js";

/** The channels are those of the first block of the file, or of this many segments if that is more. */
const HEAD_SEGMENTS = 16;
/** LabVIEW gives a waveform without a start the time 0, in 1904, and other writers do so in 1970. */
const EARLIEST_START_S = 1e8;

interface Channel extends Series {
  path: string;
}

/** NI's TDMS: segments, each with what changes in the metadata and then the values. */
export async function openTdms(source: ByteSource): Promise<Store> {
  const reader = new ByteReader(source);
  const metadata = new Metadata();
  const found = new Map<TdmsObject, { type: NumberType; length: number }>();
  const damage: string[] = [];
  let [segments, isCounted] = [0, true];
  try {
    for await (const { layout, start, end } of segmentsOf(reader, metadata, (text) => damage.push(text))) {
      const chunks = (Math.min(end, Math.max(source.size ?? 0, start + layout.chunkBytes)) - start) / layout.chunkBytes;
      for (const { rows, members } of chunks > 0 ? layout.parts : []) {
        for (const { object, type } of members)
          found.set(object, { type, length: (found.get(object)?.length ?? 0) + Math.floor(chunks * rows + 1e-6) });
      }
      if (end > (source.size ?? 0)) isCounted = false;
      if (++segments < HEAD_SEGMENTS || end < BLOCK_BYTES || found.size === 0) continue;
      isCounted = false;
      break;
    }
  } finally {
    await reader.release();
  }
  const series = [...found].map(([object, { type, length }]) => channelOf(object, metadata, type, length));
  const names = series.map(({ name }) => name);
  for (const channel of series) {
    if (names.indexOf(channel.name) !== names.lastIndexOf(channel.name))
      channel.name = `${channel.group}/${channel.name}`;
  }
  const notes = [...metadata.objects.values()].flatMap(({ properties }) =>
    [...properties].filter(([name]) => !/^(wf|NI)_/.test(name)),
  );
  const known = new Set(series.map(({ path }) => path));
  return {
    format: "TDMS",
    series,
    notes: notes.map(([name, value]) => [name, String(value)]),
    isCounted: isCounted && damage.length === 0,
    needsSeeking: false,
    passes(start, wanted, apart, warn) {
      const all = [...wanted.keys()];
      return (apart ? all.map((channel) => [channel]) : [all]).map((channels): Pass => {
        const reader = start.fork();
        const paths = new Map(channels.map((channel) => [(wanted[channel] as Channel).path, channel]));
        return { reader, channels, strips: stripsOf(reader, { wanted, paths, known, warn }) };
      });
    },
  };
}

function channelOf(object: TdmsObject, metadata: Metadata, type: NumberType, length: number): Channel {
  const { path, properties } = object;
  const [group, name = group] = namesIn(path);
  const scale = scaleOf(ownersOf(object, metadata), type);
  const written = String(properties.get("unit_string") ?? properties.get("NI_UnitDescription") ?? "");
  // Integers that count from full scale are in no unit, whatever the file says.
  const isCounts = type.kind !== "float" && scale?.[1] === fullScaleOf(type)[1];
  const heading = isCounts ? NO_UNIT : written ? anyUnit(written) : headingOf(name, scale ?? []);
  const [intervalS, startS, offsetS] = ["wf_increment", "wf_start_time", "wf_start_offset"].map((key) =>
    Number(properties.get(key)),
  );
  return {
    name,
    ...(type === TIMESTAMP ? anyUnit("s") : heading),
    path,
    group,
    length,
    type,
    scale,
    intervalS: intervalS > 0 ? intervalS : undefined,
    startS: startS > EARLIEST_START_S && startS < 100 * EARLIEST_START_S ? startS + (offsetS || 0) : undefined,
  };
}

/** A path is /'group'/'channel', with each quote in a name doubled. */
function namesIn(path: string): string[] {
  return path.match(/'(?:[^']|'')*'/g)?.map((name) => name.slice(1, -1).replaceAll("''", "'")) ?? [path];
}

function ownersOf(object: TdmsObject, { objects }: Metadata): TdmsObject[] {
  const group = /^\/'(?:[^']|'')*'/.exec(object.path)?.[0] ?? "";
  return [object, objects.get(group), objects.get("/")].filter((owner) => owner !== undefined);
}

interface Wish {
  wanted: readonly Series[];
  /** The channel that each path is read into. */
  paths: Map<string, number>;
  /** The paths that the head of the file has. */
  known: Set<string>;
  warn(text: string): void;
}

async function* stripsOf(reader: ByteReader, wish: Wish): AsyncGenerator<Iterable<Strip>> {
  const metadata = new Metadata();
  let layout: Layout | undefined;
  let strips: Strip[] = [];
  for await (const segment of segmentsOf(reader, metadata, wish.warn)) {
    if (segment.layout !== layout) strips = chunkStrips(segment.layout, metadata, wish);
    layout = segment.layout;
    if (strips.length > 0) yield repeated(strips, segment);
  }
}

/** The strips of a chunk that starts at byte 0. */
function chunkStrips(
  { parts, littleEndian }: Layout,
  metadata: Metadata,
  { wanted, paths, known, warn }: Wish,
): Strip[] {
  const strips = parts.map(({ offset: start, rows, stride, members }) => {
    const fields = members.flatMap(({ object, type, offset }) => {
      const channel = paths.get(object.path);
      if (!known.has(object.path)) warn("it has channels that start later in the file; they are not read");
      if (channel === undefined) return [];
      const { name, intervalS, type: firstType } = wanted[channel];
      const [scale, nowS] = [scaleOf(ownersOf(object, metadata), type), object.properties.get("wf_increment")];
      if (
        scale &&
        type === firstType &&
        Math.abs(Number(nowS ?? intervalS ?? 1) / Number(intervalS ?? nowS ?? 1) - 1) < 1e-6
      ) {
        return [{ channel, offset, type, littleEndian, scale }];
      }
      throw new InputError(
        `channel ${quoted(name)} changes its rate, type or scaling on the way; save each run in a file of its own`,
      );
    });
    return { start, rows, stride, fields };
  });
  return strips.filter(({ fields }) => fields.length > 0);
}

function* repeated(strips: readonly Strip[], { layout: { chunkBytes }, start, end }: Segment): Generator<Strip> {
  const [only] = strips;
  if (only.rows * only.stride === chunkBytes) {
    yield { ...only, start, rows: Math.floor((end - start) / only.stride) };
    return;
  }
  for (let at = start; at < end; at += chunkBytes) {
    // A last chunk that is stated to be shorter has fewer values of each channel.
    const bytes = Math.min(chunkBytes, end - at);
    for (const { start: offset, rows, stride, fields } of strips) {
      const share = (count: number): number =>
        bytes === chunkBytes ? count : Math.floor((count * bytes) / chunkBytes);
      yield { start: at + share(offset), rows: share(rows), stride, fields };
    }
  }
}
