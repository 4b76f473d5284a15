import { InputError } from "../common/errors.js";
import { type Encoding, frameBytes, SAMPLE_BYTES } from "../common/samples.js";
import { checkChannelCount, checkRate } from "./limits.js";
import { type Recording, type RecordingOptions, unnamedChannels } from "./recording.js";
import type { ByteReader } from "./source.js";

/** The whole frames before byte `end`, passing over those before byte `start`. They are never converted. */
export async function* framesBetween(
  reader: ByteReader,
  bytesPerFrame: number,
  start: number,
  end: number,
): AsyncGenerator<Uint8Array> {
  const whole = (bytes: number): number => bytes - (bytes % bytesPerFrame);
  if (start > reader.position) await reader.skip(whole(Math.min(start, end) - reader.position));
  while (end - reader.position >= bytesPerFrame) {
    const { length } = await reader.peek(bytesPerFrame);
    if (length < bytesPerFrame) return;
    yield reader.take(whole(Math.min(length, end - reader.position)));
  }
}

export function openRaw(head: ByteReader, encoding: Encoding, options: RecordingOptions): Recording {
  const { rateHz, rawChannels = 2 } = options;
  if (!Object.hasOwn(SAMPLE_BYTES, encoding)) {
    throw new InputError(`the raw encoding must be one of ${Object.keys(SAMPLE_BYTES).join(", ")}`);
  }
  if (rateHz === undefined) throw new InputError("raw samples state no sample rate; give it with --rate HZ");
  checkRate(rateHz, "check --rate");
  checkChannelCount(rawChannels);
  const layout = { encoding, channelCount: rawChannels };
  const bytesPerFrame = frameBytes(layout);
  const { name, size } = head.source;
  const warnings = new Set<string>();
  return {
    name,
    format: `raw, ${encoding}`,
    sampleRateHz: rateHz,
    layout,
    channels: unnamedChannels(rawChannels),
    frameCount: Number.isFinite(size) ? Math.floor(Number(size) / bytesPerFrame) : undefined,
    warnings,
    async *frames(first = 0): AsyncGenerator<Uint8Array> {
      const reader = head.fork();
      try {
        yield* framesBetween(reader, bytesPerFrame, first * bytesPerFrame, Infinity);
        if ((await reader.peek(1)).length > 0) {
          warnings.add("the input ends within a frame: it is cut short, or --raw or --raw-channels is wrong");
        }
      } finally {
        await reader.release();
      }
    },
  };
}
