import { type Encoding, type FrameLayout, frameBytes, SAMPLE_BYTES } from "../common/samples.js";
import { viewOf } from "./source.js";

const READERS: Record<Encoding, (view: DataView, at: number) => number> = {
  u8: (view, at) => (view.getUint8(at) - 128) / 128,
  s16le: (view, at) => view.getInt16(at, true) / 2 ** 15,
  s16be: (view, at) => view.getInt16(at) / 2 ** 15,
  s24le: (view, at) => ((view.getInt16(at + 1, true) << 8) | view.getUint8(at)) / 2 ** 23,
  s24be: (view, at) => ((view.getInt16(at) << 8) | view.getUint8(at + 2)) / 2 ** 23,
  s32le: (view, at) => view.getInt32(at, true) / 2 ** 31,
  s32be: (view, at) => view.getInt32(at) / 2 ** 31,
  f32le: (view, at) => view.getFloat32(at, true),
  f32be: (view, at) => view.getFloat32(at),
  f64le: (view, at) => view.getFloat64(at, true),
  f64be: (view, at) => view.getFloat64(at),
};

/** One channel (from 0) of interleaved frames, times `gain`, in a new array. A missing value is not finite. */
export function channelOf(frames: Uint8Array, layout: FrameLayout, channel: number, gain = 1): Float32Array {
  const samples = new Float32Array(frames.length / frameBytes(layout));
  copyChannel(frames, layout, channel, samples, 1, gain);
  return samples;
}

/** The same, into every `step`th place of `target`. An array for each block of a long file costs more than its samples. */
export function copyChannel(
  frames: Uint8Array,
  layout: FrameLayout,
  channel: number,
  target: Float32Array,
  step = 1,
  gain = 1,
): void {
  const [view, read, stride, end] = [viewOf(frames), READERS[layout.encoding], frameBytes(layout), frames.length];
  for (let from = channel * SAMPLE_BYTES[layout.encoding], to = 0; from < end; from += stride, to += step) {
    target[to] = read(view, from) * gain;
  }
}
