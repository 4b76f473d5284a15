import type { Side } from "../common/track.js";

/** Consecutive samples of both coils, in amperes of rail current. */
export interface Block extends Record<Side, Float32Array> {
  sampleRateHz: number;
  firstFrame: number;
}

/** Adds to a block or changes it. It gets the blocks of one signal, in order. */
export type Stage = (block: Block) => void;

/** The time of a sample of the block; by default the time at which the block ends. */
export function timeAt(block: Block, index: number = block.left.length): number {
  return (block.firstFrame + index) / block.sampleRateHz;
}

/** The first sample at or after a time, kept within the block. */
export function indexAt(block: Block, timeS: number): number {
  const index = Math.ceil(timeS * block.sampleRateHz - 1e-4) - block.firstFrame;
  return Math.max(0, Math.min(block.left.length, index)) | 0;
}
