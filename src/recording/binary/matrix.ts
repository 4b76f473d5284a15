import { InputError } from "../../common/errors.js";
import { MAX_CHANNELS } from "../../common/samples.js";
import type { ByteReader } from "../source.js";
import { NO_UNIT, splitHeading } from "../table/units.js";
import type { NumberType, Scale } from "./numbers.js";
import type { Pass, Series } from "./store.js";

/** A vector or a matrix whose numbers lie together from byte `start` on. */
export interface Matrix {
  name: string;
  start: number;
  /** How many numbers lie side by side, and how many such runs there are. */
  shape: [inner: number, outer: number];
  type: NumberType;
  littleEndian: boolean;
  scale: Scale;
  /** The bytes that `start` counts in, where those are not the file's own. */
  within?(file: ByteReader): ByteReader;
}

/** A series that lies in one strip. Those of one `strip` are read together. */
export interface StripSeries extends Series {
  strip: { start: number; stride: number; within?: Matrix["within"] };
  offset: number;
  littleEndian: boolean;
  scale: Scale;
}

/** Time runs along the longer side. Nothing if the shorter one is too long for channels and their times. */
export function seriesOf({ name, start, shape, type, littleEndian, scale, within }: Matrix): StripSeries[] {
  const [count, length] = [Math.min(...shape), Math.max(...shape)];
  if (count > MAX_CHANNELS + 1) return [];
  const interleaved = shape[0] === count ? { start, stride: count * type.bytes, within } : undefined;
  return Array.from({ length: count }, (_, at) => ({
    ...(count === 1 ? headingOf(name, scale) : { name: name && `${name} ${at + 1}`, ...NO_UNIT }),
    group: name,
    length,
    type,
    littleEndian,
    scale,
    strip: interleaved ?? { start: start + at * length * type.bytes, stride: type.bytes, within },
    offset: interleaved ? at * type.bytes : 0,
  }));
}

/** The unit in a name such as left_mV. A last letter A more often names a channel than a current. */
export function headingOf(name: string, scale: Scale): ReturnType<typeof splitHeading> {
  const heading = splitHeading(name, []);
  return scale[1] === 1 && heading.writtenUnit.toUpperCase() !== "A" ? heading : { name, ...NO_UNIT };
}

export function stripPasses(file: ByteReader, wanted: readonly Series[]): Pass[] {
  const all = wanted as readonly StripSeries[];
  return [...new Set(all.map(({ strip }) => strip))].map((strip) => {
    const fields = all.flatMap((series, channel) => (series.strip === strip ? [{ ...series, channel }] : []));
    return {
      reader: strip.within?.(file) ?? file.fork(),
      channels: fields.map(({ channel }) => channel),
      strips: [[{ ...strip, rows: fields[0].length, fields }]],
    };
  });
}

export function damaged(what: string, position: number): InputError {
  return new InputError(`${what} is damaged or cut short at byte ${position}; copy or save the file again`);
}
