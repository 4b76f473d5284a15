import { InputError } from "../../common/errors.js";
import { quoted } from "../../common/text.js";
import { ByteReader, type ByteSource, tagAt, viewOf } from "../source.js";
import { damaged, headingOf, type StripSeries, seriesOf, stripPasses } from "./matrix.js";
import { fullScaleOf, type NumberType, type Scale, TYPES } from "./numbers.js";
import type { Store } from "./store.js";

const MAX_HEADER_BYTES = 64 * 1024;

/** NumPy's .npy: a magic word, a Python dictionary that describes the array, and its numbers. */
export async function openNpy(source: ByteSource): Promise<Store> {
  const reader = new ByteReader(source);
  const head = await reader.peek(MAX_HEADER_BYTES);
  const from = head[6] === 1 ? 10 : 12;
  const start = head.length < 12 ? Infinity : from + (from === 10 ? TYPES.u2 : TYPES.u4).read(viewOf(head), 8, true);
  const header = start > Math.min(head.length, MAX_HEADER_BYTES) ? "" : tagAt(head, from, start - from);
  await reader.release();
  const descr = /'descr': *('[^']*'|\[.*\])/.exec(header)?.[1];
  const order = /'fortran_order': *(True|False)/.exec(header)?.[1];
  const sizes = /'shape': *\(([\dL, ]*)\)/.exec(header)?.[1];
  if (descr === undefined || order === undefined || sizes === undefined) throw damaged("its NumPy header", from);
  const shape = (sizes.match(/\d+/g) ?? []).map(Number).filter((size) => size !== 1);
  const isRecords = descr.startsWith("[");
  if (shape.length > (isRecords ? 1 : 2)) {
    throw new InputError(`its array has the shape (${shape.join(", ")}); save a matrix with a column for each channel`);
  }
  const [rows = 1, columns = 1] = shape;
  const series = isRecords
    ? recordSeries(descr, start, rows)
    : seriesOf({
        name: "",
        start,
        shape: order === "True" ? [rows, columns] : [columns, rows],
        ...typeOf(descr.slice(1, -1)),
      });
  const bytes = series.reduce((sum, { length, type }) => sum + length * type.bytes, start);
  return {
    format: "NumPy",
    series,
    notes: [],
    isCounted: bytes <= (source.size ?? 0),
    needsSeeking: series.some(({ strip }) => strip !== series[0].strip),
    passes: stripPasses,
  };
}

/** An array of records has a named field for each channel. */
function recordSeries(descr: string, start: number, length: number): StripSeries[] {
  const strip = { start, stride: 0 };
  return descr
    .slice(1, -1)
    .split(/(?<=\)), */)
    .map((field) => {
      const [, name = "", code = field] = /^\('([^']*)', *'([^']*)'\)$/.exec(field) ?? [];
      const [offset, number] = [strip.stride, typeOf(code)];
      strip.stride += number.type.bytes;
      return { ...headingOf(name, number.scale), ...number, group: "", length, strip, offset };
    });
}

function typeOf(code: string): { type: NumberType; littleEndian: boolean; scale: Scale } {
  if (!/^[<>|=]([iu][1248]|f[48])$/.test(code)) {
    throw new InputError(`its array is of type ${quoted(code)}, not of real numbers; save array.astype("float32")`);
  }
  const type = TYPES[code.slice(1) as keyof typeof TYPES];
  return { type, littleEndian: !code.startsWith(">"), scale: fullScaleOf(type) };
}
