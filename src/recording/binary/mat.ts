import { InputError } from "../../common/errors.js";
import { inflated } from "../inflate.js";
import { ByteReader, type ByteSource, tagAt, viewOf } from "../source.js";
import { damaged, type Matrix, type StripSeries, seriesOf, stripPasses } from "./matrix.js";
import { AS_STORED, fullScaleOf, type NumberType, TYPES } from "./numbers.js";
import type { Store } from "./store.js";

// The layouts are those of MathWorks' "MAT-File Format".

const { i1, u1, i2, u2, i4, u4, i8, u8, f4, f8 } = TYPES;
const LEVEL_4_TYPES = [f8, f4, i4, i2, u2, u1];
/** How level 5 stores numbers, and what they are to MATLAB. It stores doubles as integers where they fit. */
const STORED: Record<number, NumberType> = { 1: i1, 2: u1, 3: i2, 4: u2, 5: i4, 6: u4, 7: f4, 9: f8, 12: i8, 13: u8 };
const CLASSES: Record<number, NumberType> = {
  6: f8,
  7: f4,
  8: i1,
  9: u1,
  10: i2,
  11: u2,
  12: i4,
  13: u4,
  14: i8,
  15: u8,
};
const [MATRIX, COMPRESSED, STRUCT_CLASS, COMPLEX_OR_LOGICAL] = [14, 15, 2, 0x0a00];
const LEVEL_5_HEADER_BYTES = 128;
/** Limits of ours: on arrays in a file, on structures within structures, and on an array's names and dimensions. */
const [MAX_ARRAYS, MAX_DEPTH, MAX_SMALL_BYTES] = [2000, 6, 64 * 1024];

/** The numeric arrays of a file, as they are met. */
class Contents {
  readonly series: StripSeries[] = [];
  readonly notes: Store["notes"] = [];
  private arrays = 0;

  count(): void {
    if (++this.arrays <= MAX_ARRAYS) return;
    throw new InputError(`it holds more than ${MAX_ARRAYS} arrays; save the coils and their rate alone`);
  }

  /** The reader stands at the first number. */
  async add(matrix: Matrix, reader: ByteReader): Promise<void> {
    const { name, shape, type, littleEndian } = matrix;
    if (shape[0] * shape[1] !== 1) return void this.series.push(...seriesOf(matrix));
    const bytes = await reader.peek(type.bytes);
    if (bytes.length < type.bytes) return;
    // A single is written with the digits that it has, so that 0.0005 stays that.
    this.notes.push([name, type.read(viewOf(bytes), 0, littleEndian).toExponential(type === f4 ? 6 : 14)]);
  }
}

export async function openMat(source: ByteSource): Promise<Store> {
  const reader = new ByteReader(source);
  const contents = new Contents();
  const head = await reader.peek(LEVEL_5_HEADER_BYTES);
  const level = head.subarray(0, 4).includes(0) ? 4 : 5;
  const littleEndian = level === 5 ? tagAt(head, 126, 2) === "IM" : head[2] === 0 && head[3] === 0;
  let end = level === 5 ? LEVEL_5_HEADER_BYTES : 0;
  try {
    for (await reader.skip(end); (await reader.peek(1)).length > 0; await reader.skip(end - reader.position)) {
      end = await (level === 5 ? readElement : readLevel4)(reader, littleEndian, contents);
    }
  } finally {
    await reader.release();
  }
  const { series, notes } = contents;
  return {
    format: `MATLAB level ${level}`,
    series,
    notes,
    isCounted: end <= reader.position,
    needsSeeking: true,
    passes: stripPasses,
  };
}

/** Five numbers, a name and the values. Returns where they end. */
async function readLevel4(reader: ByteReader, littleEndian: boolean, contents: Contents): Promise<number> {
  contents.count();
  const { position } = reader;
  const head = viewOf(await exactly(reader, 20));
  const [code, rows, columns, complex, nameBytes] = [0, 4, 8, 12, 16].map((at) => head.getUint32(at, littleEndian));
  const type = LEVEL_4_TYPES[Math.floor((code % 1000) / 10)];
  if (!type || Math.floor(code / 1000) !== (littleEndian ? 0 : 1) || complex > 1)
    throw damaged("the MAT file", position);
  const name = nameOf(await exactly(reader, nameBytes));
  const start = reader.position;
  if (code % 10 === 0 && complex === 0) {
    await contents.add({ name, start, shape: [rows, columns], type, littleEndian, scale: AS_STORED }, reader);
  }
  return start + rows * columns * type.bytes * (1 + complex);
}

/** A variable of level 5, compressed or not. Returns where it ends. */
async function readElement(reader: ByteReader, littleEndian: boolean, contents: Contents): Promise<number> {
  const { position } = reader;
  const { type, size } = await readTag(reader, littleEndian);
  const [start, end] = [reader.position, reader.position + size];
  if (type === MATRIX && size > 0) await readArray({ reader, littleEndian, contents }, []);
  else if (type === COMPRESSED) {
    const within = ({ source }: ByteReader): ByteReader =>
      new ByteReader(inflated(new ByteReader(source, start), "deflate", { end }));
    const inner = within(reader);
    try {
      const tag = await readTag(inner, littleEndian);
      if (tag.type === MATRIX && tag.size > 0) await readArray({ reader: inner, littleEndian, contents, within }, []);
    } finally {
      await inner.release();
    }
  } else if (type !== MATRIX) throw damaged("the MAT file", position);
  return end;
}

interface Place extends Pick<Matrix, "littleEndian" | "within"> {
  reader: ByteReader;
  contents: Contents;
}

/** The body of an array. `path` names it if it is a field of a structure. */
async function readArray(place: Place, path: readonly string[]): Promise<void> {
  const { reader, littleEndian, contents, within } = place;
  contents.count();
  const [flags] = await readWords(reader, littleEndian);
  const kind = flags & 0xff;
  if (kind !== STRUCT_CLASS && (!CLASSES[kind] || flags & COMPLEX_OR_LOGICAL)) return;
  const shape = (await readWords(reader, littleEndian)).filter((size) => size !== 1);
  const ownName = nameOf(await readSmall(reader, littleEndian));
  const names = path.length > 0 ? path : [ownName];
  const count = shape.reduce((product, size) => product * size, 1);
  if (kind === STRUCT_CLASS) return names.length > MAX_DEPTH ? undefined : readFields(place, names, count);
  // MATLAB keeps the insides of its objects in a last array without a name.
  if (shape.length > 2 || count === 0 || names[0] === "") return;
  const tag = await readTag(reader, littleEndian);
  const type = STORED[tag.type];
  if (!type || tag.size !== count * type.bytes) throw damaged("the MAT file", reader.position);
  const [rows = 1, columns = 1] = shape;
  const scale = fullScaleOf(CLASSES[kind]);
  const [name, start] = [names.join("."), reader.position];
  await contents.add({ name, start, shape: [rows, columns], type, littleEndian, scale, within }, reader);
}

async function readFields(place: Place, path: readonly string[], count: number): Promise<void> {
  const { reader, littleEndian, contents } = place;
  const [nameBytes] = await readWords(reader, littleEndian);
  const packed = await readSmall(reader, littleEndian);
  const length = nameBytes > 0 ? packed.length / nameBytes : 0;
  const names = Array.from({ length }, (_, at) => nameOf(packed.subarray(at * nameBytes, (at + 1) * nameBytes)));
  let end = reader.position;
  for (let at = 0; at < count * names.length; at++) {
    await reader.skip(end - reader.position);
    // What a file that is cut short still has is of use.
    if ((await reader.peek(8)).length < 8) return;
    const { size } = await readTag(reader, littleEndian);
    end = reader.position + size;
    const owner = count > 1 ? path.with(-1, `${path.at(-1)}(${Math.floor(at / names.length) + 1})`) : path;
    if (size > 0) await readArray(place, [...owner, names[at % names.length]]);
    else contents.count();
    if (reader.position > end) throw damaged("the MAT file", end);
  }
}

/** Up to four bytes share eight with a short tag. `padded` is the room that they take. */
async function readTag(
  reader: ByteReader,
  littleEndian: boolean,
): Promise<{ type: number; size: number; padded: number }> {
  const type = viewOf(await exactly(reader, 4)).getUint32(0, littleEndian);
  if (type >>> 16) return { type: type & 0xffff, size: type >>> 16, padded: 4 };
  const size = viewOf(await exactly(reader, 4)).getUint32(0, littleEndian);
  return { type, size, padded: 8 * Math.ceil(size / 8) };
}

async function readSmall(reader: ByteReader, littleEndian: boolean): Promise<Uint8Array> {
  const { size, padded } = await readTag(reader, littleEndian);
  return (await exactly(reader, padded)).subarray(0, size);
}

async function readWords(reader: ByteReader, littleEndian: boolean): Promise<number[]> {
  const view = viewOf(await readSmall(reader, littleEndian));
  return Array.from({ length: view.byteLength / 4 }, (_, at) => view.getUint32(4 * at, littleEndian));
}

async function exactly(reader: ByteReader, count: number): Promise<Uint8Array> {
  if (count > MAX_SMALL_BYTES || (await reader.peek(count)).length < count)
    throw damaged("the MAT file", reader.position);
  return reader.take(count);
}

function nameOf(bytes: Uint8Array): string {
  return tagAt(bytes, 0, 64).split("\0")[0];
}
