/** Sample encodings by their ffmpeg names, with the bytes that one sample takes. */
export const SAMPLE_BYTES = {
  u8: 1,
  s16le: 2,
  s16be: 2,
  s24le: 3,
  s24be: 3,
  s32le: 4,
  s32be: 4,
  f32le: 4,
  f32be: 4,
  f64le: 8,
  f64be: 8,
} as const;
export type Encoding = keyof typeof SAMPLE_BYTES;

/** How interleaved frames lie in bytes. Integers span -1 to 1; a float that is not finite is a missing value. */
export interface FrameLayout {
  encoding: Encoding;
  channelCount: number;
}

export const MIN_SAMPLE_RATE_HZ = 500;
export const MAX_SAMPLE_RATE_HZ = 1_000_000;
export const MAX_CHANNELS = 64;

export function frameBytes(layout: FrameLayout): number {
  return SAMPLE_BYTES[layout.encoding] * layout.channelCount;
}
