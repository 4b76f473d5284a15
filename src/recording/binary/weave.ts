import { InputError } from "../../common/errors.js";
import type { ByteReader } from "../source.js";
import { Loom, type Values } from "./loom.js";
import type { Pass, Series, Store, Strip } from "./store.js";

/** In values: how far one channel may run ahead of another in a file and in a pipe. */
const [FILE_LEAD, PIPE_LEAD] = [2 ** 20, 2 ** 24];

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
