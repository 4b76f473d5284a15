import { SAMPLE_READERS } from "../common/sample-readers.js";
import { type FrameLayout, frameBytes, SAMPLE_BYTES } from "../common/samples.js";

/** A channel in a block: the sample of a frame is `read(data, frame * stride + offset)`. */
export interface Lane<Data> {
  data: Data;
  read(data: Data, at: number): number;
  stride: number;
  offset: number;
}

/** One channel (from 0) of interleaved frames. */
export function laneIn(frames: Uint8Array, layout: FrameLayout, channel: number): Lane<DataView> {
  const data = new DataView(frames.buffer, frames.byteOffset, frames.length);
  const { encoding } = layout;
  return { data, read: SAMPLE_READERS[encoding], stride: frameBytes(layout), offset: channel * SAMPLE_BYTES[encoding] };
}

const itemAt = (samples: ArrayLike<number>, at: number): number => samples[at];

export function laneOf(samples: ArrayLike<number>): Lane<ArrayLike<number>> {
  return { data: samples, read: itemAt, stride: 1, offset: 0 };
}

/** Frames to take: `offsets` count from frame `start` of the stream, and rise. */
export interface Pattern {
  start: number;
  offsets: Int32Array;
}

/** Takes a few chosen frames out of a stream, the same ones however it is cut into blocks. */
export class Sampler {
  private readonly left: Float32Array;
  private readonly right: Float32Array;
  private filled = 0;

  /** `onTaken` gets both channels at the frames of a pattern, and gives the next pattern, if any. */
  constructor(
    private pattern: Pattern | null,
    private readonly onTaken: (left: Float32Array, right: Float32Array, pattern: Pattern) => Pattern | null,
  ) {
    this.left = new Float32Array(pattern?.offsets.length ?? 0);
    this.right = new Float32Array(this.left.length);
  }

  /** A block of `count` frames, of which the first is frame `first` of the stream. */
  push<Data>(first: number, count: number, left: Lane<Data>, right: Lane<Data>): void {
    while (this.pattern) {
      const { offsets, start } = this.pattern;
      if (start - first + offsets[this.filled] >= count) return;
      gather(right, offsets, start - first, count, this.right, this.filled);
      this.filled = gather(left, offsets, start - first, count, this.left, this.filled) % offsets.length;
      if (this.filled === 0) this.pattern = this.onTaken(this.left, this.right, this.pattern);
    }
  }

  /** What has been taken of the pattern that the stream's end cuts short. */
  rest(): [left: Float32Array, right: Float32Array, pattern: Pattern] | null {
    return this.pattern && [this.left.subarray(0, this.filled), this.right.subarray(0, this.filled), this.pattern];
  }
}

/** Fills `target` from place `from` on, as far as the block goes, and returns the place reached. */
function gather<Data>(
  lane: Lane<Data>,
  offsets: Int32Array,
  start: number,
  count: number,
  target: Float32Array,
  from: number,
): number {
  const { data, read, stride, offset } = lane;
  let at = from;
  for (; at < offsets.length && start + offsets[at] < count; at++)
    target[at] = read(data, (start + offsets[at]) * stride + offset);
  return at;
}
