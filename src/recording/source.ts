/** Where the bytes of a recording come from: a file, a pipe or memory. */
export interface ByteSource {
  /** For messages and for the output. */
  name: string;
  /** Null for a pipe, which is read once and from its start. Infinity for a file whose length shows only at its end. */
  size: number | null;
  /** The bytes from `offset` on. A block may be overwritten once the next is asked for. */
  blocks(offset: number): AsyncIterable<Uint8Array>;
}

/** Waiting for smaller blocks costs time, and larger ones fall out of the cache. */
export const BLOCK_BYTES = 2 * 1024 * 1024;

/** A source over bytes in memory, or over a browser's File. */
export function sourceOf(content: Uint8Array | Blob, name: string): ByteSource {
  const size = "size" in content ? content.size : content.length;
  return {
    name,
    size,
    async *blocks(offset: number): AsyncGenerator<Uint8Array> {
      for (let at = offset; at < size; at += BLOCK_BYTES) {
        yield "size" in content
          ? new Uint8Array(await content.slice(at, at + BLOCK_BYTES).arrayBuffer())
          : content.subarray(at, at + BLOCK_BYTES);
      }
    },
  };
}

const NOTHING: Uint8Array = new Uint8Array(0);

/** A position in a source, with a look ahead. It copies only what straddles two blocks. */
export class ByteReader {
  private blocks: AsyncIterator<Uint8Array> | null = null;
  /** The bytes at the position, and what is left of the block after them. */
  private held = NOTHING;
  private queued = NOTHING;

  constructor(
    readonly source: ByteSource,
    public position = 0,
  ) {}

  /** What `peek` has shown and `take` has left. It may be nothing. */
  get atHand(): Uint8Array {
    return this.held;
  }

  /** What is at hand from the position on: at least `count` bytes, unless the input ends first. */
  async peek(count: number): Promise<Uint8Array> {
    if (this.held.length === 0) this.held = await this.nextBlock();
    if (this.held.length >= count || this.held.length === 0) return this.held;
    const joined = new Uint8Array(count);
    joined.set(this.held);
    let filled = this.held.length;
    while (filled < count) {
      const block = await this.nextBlock();
      if (block.length === 0) break;
      const part = block.subarray(0, count - filled);
      joined.set(part, filled);
      filled += part.length;
      this.queued = block.subarray(part.length);
    }
    this.held = joined.subarray(0, filled);
    return this.held;
  }

  /** Moves past bytes that `peek` has shown, and returns them. They stay valid until the next `peek`. */
  take(count: number): Uint8Array {
    const taken = this.held.subarray(0, count);
    this.held = this.held.subarray(count);
    this.position += taken.length;
    return taken;
  }

  /** Moves on by `count` bytes, or to the end of the input. */
  async skip(count: number): Promise<void> {
    const target = Math.min(this.position + count, this.source.size ?? Infinity);
    if (Number.isFinite(this.source.size) && count > BLOCK_BYTES) {
      await this.release();
      this.position = target;
    }
    while (this.position < target && (await this.peek(1)).length > 0) this.take(target - this.position);
  }

  /** A reader from this position on. A file can give any number of them; a pipe has only this one. */
  fork(): ByteReader {
    return this.source.size === null ? this : new ByteReader(this.source, this.position);
  }

  /** Closes a file until it is read again. A pipe stays as it is. */
  async release(): Promise<void> {
    if (this.source.size === null) return;
    await this.blocks?.return?.();
    this.blocks = null;
    this.held = this.queued = NOTHING;
  }

  private async nextBlock(): Promise<Uint8Array> {
    let block = this.queued;
    this.queued = NOTHING;
    this.blocks ??= this.source.blocks(this.position)[Symbol.asyncIterator]();
    while (block.length === 0) {
      const next = await this.blocks.next();
      if (next.done) break;
      block = next.value;
    }
    return block;
  }
}

/** Bytes as text, one character each: for the tags of binary formats. */
export function tagAt(bytes: Uint8Array, at: number, length = 4): string {
  return String.fromCharCode(...bytes.subarray(at, at + length));
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}
