import { InputError } from "../../common/errors.js";
import { type ByteReader, viewOf } from "../source.js";
import type { Field, Pass, Series, Store, Strip } from "./store.js";

type Values = Int16Array | Float32Array | Float64Array;

/** In values: a block, and how far one channel may run ahead of another in a file and in a pipe. */
const [BLOCK, FILE_LEAD, PIPE_LEAD] = [2 ** 17, 2 ** 20, 2 ** 24];

/**
 * Whole interleaved frames of some series from frame `first` on, in their base units. In an Int16Array they count
 * from full scale. A block is overwritten by the next.
 */
export async function* weave<Block extends Values>(
  store: Store,
  start: ByteReader,
  wanted: readonly Series[],
  create: new (length: number) => Block,
  first: number,
  warn: (text: string) => void,
): AsyncGenerator<Block> {
  const isPipe = start.source.size === null;
  const values = new create(isPipe ? PIPE_LEAD : FILE_LEAD);
  let frame = first;
  // One pass for all channels reads the least. Where they turn out to lie too far apart for that, each gets its own.
  for (const apart of isPipe ? [false] : [false, true]) {
    const loom = new Loom(values, wanted, frame);
    const cursors = store.passes(start, wanted, apart, warn).map((pass) => new Cursor(pass, loom));
    try {
      for (;;) {
        for (const cursor of cursors) await cursor.fill();
        const count = readyFrames(cursors, loom, warn);
        if (count === undefined) return;
        if (count <= 0) break;
        yield values.subarray(0, count * wanted.length) as Block;
        loom.drop(count);
        frame += count;
      }
    } finally {
      for (const { reader } of cursors) await reader.release();
    }
  }
  throw new InputError("its channels lie too far apart to be read from a pipe; save it as a file first");
}

/** Undefined at the end. A spare channel that ends early is made up with missing values, while two others go on. */
function readyFrames(cursors: readonly Cursor[], loom: Loom, warn: (text: string) => void): number | undefined {
  const { fills } = loom;
  const hasEnded = (channel: number): boolean => cursors.some((it) => it.hasEnded && it.channels.includes(channel));
  const spent = [...fills.keys()].filter((channel) => fills[channel] <= 0 && hasEnded(channel));
  if (spent.length === 0) return Math.min(...fills);
  const others = fills.filter((_, channel) => !spent.includes(channel));
  const isCut = cursors.some((cursor) => cursor.isCut);
  if (isCut) warn("it is cut short; it is read as far as all its channels go");
  else if (others.length > 0)
    warn(
      `its channels differ in length; ${others.length > 1 ? "the rest of the shorter ones is missing" : "the rest of the longest is left out"}`,
    );
  if (isCut || others.length < 2 || loom.values instanceof Int16Array) return undefined;
  const count = Math.min(...others);
  for (const channel of spent) loom.pad(channel, count);
  return count;
}

/** Frames in the making. Each channel is filled by itself. */
class Loom {
  /** The frames that each channel has; below 0 while frames are still to be passed over. */
  readonly fills: number[];
  readonly blockFrames: number;
  readonly capacity: number;
  private readonly factors: number[];

  constructor(
    readonly values: Values,
    series: readonly Series[],
    first: number,
  ) {
    this.fills = series.map(() => 0 - first);
    this.blockFrames = Math.floor(BLOCK / series.length);
    this.capacity = Math.floor(values.length / series.length);
    this.factors = series.map(({ factor }) => (values instanceof Int16Array ? 2 ** 15 : factor));
  }

  put(bytes: Uint8Array, rows: number, { stride, fields }: Strip): void {
    const { values, fills, factors } = this;
    const view = viewOf(bytes);
    for (const field of fields) {
      const { channel } = field;
      const unwanted = Math.max(0, -fills[channel]);
      const to = (fills[channel] + unwanted) * fills.length + channel;
      convert(
        view,
        field.offset + unwanted * stride,
        stride,
        rows - unwanted,
        field,
        factors[channel],
        values,
        to,
        fills.length,
      );
      fills[channel] += rows;
    }
  }

  pad(channel: number, count: number): void {
    for (let frame = 0; frame < count; frame++) this.values[frame * this.fills.length + channel] = Number.NaN;
    this.fills[channel] = count;
  }

  drop(count: number): void {
    const { values, fills } = this;
    values.copyWithin(0, count * fills.length, Math.max(...fills) * fills.length);
    for (const channel of fills.keys()) fills[channel] -= count;
  }
}

/** Reading a binary file spends most of its time here. */
function convert(
  view: DataView,
  from: number,
  stride: number,
  count: number,
  field: Field,
  factor: number,
  values: Values,
  to: number,
  step: number,
): void {
  const { littleEndian, scale } = field;
  const { read } = field.type;
  const end = to + count * step;
  if (scale.length === 2 && scale[0] === 0 && scale[1] * factor === 1 && littleEndian) {
    for (; to < end; from += stride, to += step) values[to] = read(view, from, true);
    return;
  }
  for (; to < end; from += stride, to += step) {
    const stored = read(view, from, littleEndian);
    let value = scale[scale.length - 1];
    for (let power = scale.length - 2; power >= 0; power--) value = value * stored + scale[power];
    values[to] = value * factor;
  }
}

/** A position in a pass. */
class Cursor {
  readonly reader: ByteReader;
  readonly channels: number[];
  hasEnded = false;
  /** Whether the bytes ended before the strips did. */
  isCut = false;
  private readonly batches: AsyncIterator<Iterable<Strip>> | Iterator<Iterable<Strip>>;
  private strips: Iterator<Strip> = [].values();
  private strip: Strip | undefined;
  private row = 0;

  constructor(
    { reader, channels, strips }: Pass,
    private readonly loom: Loom,
  ) {
    this.reader = reader;
    this.channels = channels;
    this.batches = Symbol.asyncIterator in strips ? strips[Symbol.asyncIterator]() : strips[Symbol.iterator]();
  }

  /** Reads on until each of its channels has a block, or one has no room left. */
  async fill(): Promise<void> {
    const { reader, channels, loom } = this;
    const { fills, blockFrames } = loom;
    while (!this.hasEnded && channels.some((channel) => fills[channel] < blockFrames)) {
      if (!this.strip || this.row === this.strip.rows) {
        this.strip = this.strips.next().value;
        this.row = 0;
        if (this.strip) continue;
        const batch = await this.batches.next();
        if (batch.done) this.hasEnded = true;
        else this.strips = batch.value[Symbol.iterator]();
        continue;
      }
      const { start, rows, stride, fields } = this.strip;
      const fill = fields.reduce((most, { channel }) => Math.max(most, fills[channel]), -Infinity);
      if (fill < 0) {
        const count = Math.min(rows - this.row, -fill);
        for (const { channel } of fields) fills[channel] += count;
        this.row += count;
        continue;
      }
      const room = (fields.length === channels.length && fill < blockFrames ? blockFrames : loom.capacity) - fill;
      if (room === 0) return;
      const gap = start + this.row * stride - reader.position;
      if (gap > 0) await reader.skip(gap);
      const bytes = reader.atHand.length >= stride ? reader.atHand : await reader.peek(stride);
      const count = Math.min(rows - this.row, Math.floor(bytes.length / stride), room);
      this.hasEnded = this.isCut = count === 0;
      loom.put(reader.take(count * stride), count, this.strip);
      this.row += count;
    }
  }
}
