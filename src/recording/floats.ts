import { SAMPLE_READERS } from "../common/sample-readers.js";
import { type FrameLayout, frameBytes, SAMPLE_BYTES } from "../common/samples.js";
import { viewOf } from "./source.js";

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
  const [view, end] = [viewOf(frames), frames.length];
  const [read, stride] = [SAMPLE_READERS[layout.encoding], frameBytes(layout)];
  for (let from = channel * SAMPLE_BYTES[layout.encoding], to = 0; from < end; from += stride, to += step) {
    target[to] = read(view, from) * gain;
  }
}
