import { SAMPLE_BYTES } from "../common/samples.js";
import { bextBody } from "./bext.js";
import type { Clock } from "./clock.js";

export interface WavFormat {
  sampleRateHz: number;
  encoding: "s16le" | "s24le" | "s32le" | "f32le";
  /** Amperes per full scale. */
  scaleA: number;
  /** Makes it a Broadcast Wave file that starts at this moment. */
  clock?: Clock;
}

type Stereo = Readonly<Record<"left" | "right", ArrayLike<number>>>;

const MAX_UINT32 = 0xffffffff;

/**
 * A synthetic two-coil signal, in amperes, as the bytes of a WAV file that notes its scale. The length is known
 * beforehand, so the file can go down a pipe. `onClipped` is told how many samples of a block did not fit.
 */
export function* wavBytes(
  format: WavFormat,
  frames: number,
  blocks: Iterable<Stereo>,
  onClipped?: (samples: number) => void,
): Generator<Uint8Array> {
  yield wavHeader(format, frames);
  const size = SAMPLE_BYTES[format.encoding];
  const fullScale = 2 ** (8 * size - 1);
  for (const { left, right } of blocks) {
    const view = new DataView(new ArrayBuffer(2 * size * left.length));
    let clipped = 0;
    for (let index = 0, at = 0; at < view.byteLength; index++, at += size) {
      const value = (index & 1 ? right : left)[index >> 1] / format.scaleA;
      if (format.encoding === "f32le") {
        view.setFloat32(at, value, true);
        continue;
      }
      const steps = Math.floor(value * fullScale + 0.5);
      const kept = Math.max(-fullScale, Math.min(fullScale - 1, steps));
      if (kept !== steps) clipped++;
      view.setInt16(at, kept, true);
      if (size === 3) view.setInt8(at + 2, kept >> 16);
      if (size === 4) view.setInt16(at + 2, kept >> 16, true);
    }
    if (clipped > 0) onClipped?.(clipped);
    yield new Uint8Array(view.buffer);
  }
}

/** Everything before the first sample: RIFF, or RF64 where the sizes do not fit in 32 bits. */
export function wavHeader({ sampleRateHz, encoding, scaleA, clock }: WavFormat, frames: number): Uint8Array {
  const frameSize = 2 * SAMPLE_BYTES[encoding];
  const dataSize = frames * frameSize;
  const format = [
    ...uint(encoding === "f32le" ? 3 : 1, 2),
    ...uint(2, 2),
    ...uint(sampleRateHz, 4),
    ...uint(sampleRateHz * frameSize, 4),
    ...uint(frameSize, 2),
    ...uint(8 * SAMPLE_BYTES[encoding], 2),
  ];
  // Padded so that the samples start on a multiple of four bytes, which some readers need.
  const note = `atbeg synthetic signal; formatVersion=1; scaleA=${scaleA}`;
  const comment = chunk("ICMT", ascii(note.padEnd((note.length + 4) & ~3, "\0")));
  const start = clock ? chunk("bext", [...bextBody(clock, sampleRateHz)]) : [];
  const chunks = [
    ...chunk("fmt ", format),
    ...start,
    ...chunk("LIST", [...ascii("INFO"), ...comment]),
    ...ascii("data"),
  ];
  const riffSize = 4 + chunks.length + 4 + dataSize;
  if (riffSize < MAX_UINT32) {
    return Uint8Array.from([...ascii("RIFF"), ...uint(riffSize, 4), ...ascii("WAVE"), ...chunks, ...uint(dataSize, 4)]);
  }
  const sizes = chunk("ds64", [...uint(riffSize + 36, 8), ...uint(dataSize, 8), ...uint(frames, 8), ...uint(0, 4)]);
  const unstated = uint(MAX_UINT32, 4);
  return Uint8Array.from([...ascii("RF64"), ...unstated, ...ascii("WAVE"), ...sizes, ...chunks, ...unstated]);
}

function chunk(name: string, body: number[]): number[] {
  return [...ascii(name), ...uint(body.length, 4), ...body];
}

function ascii(text: string): number[] {
  return [...text].map((char) => char.charCodeAt(0));
}

function uint(value: number, bytes: number): number[] {
  return Array.from({ length: bytes }, (_, at) => Math.floor(value / 256 ** at) % 256);
}
