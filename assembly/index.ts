// The module's exports. One instance runs one decoder at a time.
import { Decoder } from "./decoder";
import { allocate } from "./dsp/stream";
import { BLOCK_FRAMES } from "./front/rates";
import { LEFT } from "./settings";
import { TRACE_CYCLES } from "./trace";

export const blockFrames: i32 = BLOCK_FRAMES;
export const blockBytes: i32 = 8 * BLOCK_FRAMES;
export const traceCycles: i32 = TRACE_CYCLES;

export let decoder: Decoder | null = null;

/** Starts afresh from the host's settings. Returns where the host puts each block of samples. */
export function create(): usize {
  decoder = null;
  heap.reset();
  const block = allocate(blockBytes);
  decoder = new Decoder(block);
  return block;
}

export function process(frames: i32): void {
  (decoder as Decoder).process(frames);
}

export function finish(): void {
  (decoder as Decoder).finish();
}

export function traceRows(): usize {
  return (decoder as Decoder).trace.rows;
}

export function traceCount(): i32 {
  return decoder ? (decoder as Decoder).trace.count : 0;
}

/** Where a coil's carrier filter has its taps, so that a test can corrupt them. */
export function carrierTaps(channel: i32): usize {
  const coil = channel === LEFT ? (decoder as Decoder).left : (decoder as Decoder).right;
  return coil.demodulator.carrier.taps;
}
