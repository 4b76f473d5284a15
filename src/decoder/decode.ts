import { InputError } from "../common/errors.js";
import { createProfile } from "../profile/profile.js";
import { createPipeline } from "./pipeline.js";
import { collect } from "./result.js";
import type { DecodeResult, Decoder, DecoderOptions } from "./types.js";

/** Two coil signals in memory, left first: the shape that node-wav's `decode` returns. */
export interface Signals {
  sampleRate: number;
  channelData: readonly ArrayLike<number>[];
}

/** A streaming decoder. However the samples are cut into pushes, the events are the same. */
export function createDecoder(options: DecoderOptions): Decoder {
  const { sampleRateHz, scaleA, rightScaleA, profile, invert, startS } = options ?? {};
  // A caller can build a profile by hand, so it is validated here.
  const { push, end } = createPipeline({
    sampleRateHz,
    scaleA,
    rightScaleA,
    invert,
    startS,
    profile: profile && createProfile(profile),
  });
  return { push, end };
}

/** Decodes whole signals in one call. */
export function decode(signals: Signals, options: Omit<DecoderOptions, "sampleRateHz"> = {}): DecodeResult {
  const { sampleRate, channelData } = signals ?? {};
  if (!(channelData?.length >= 2)) throw new InputError("decoding takes two channels: the left and the right coil");
  const decoder = createDecoder({ ...options, sampleRateHz: sampleRate });
  return collect([...decoder.push(channelData[0], channelData[1]), ...decoder.end()], sampleRate);
}
