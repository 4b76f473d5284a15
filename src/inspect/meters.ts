import { frameBytes, SAMPLE_BYTES } from "../common/samples.js";
import { round } from "../common/text.js";
import type { Profile } from "../profile/profile.js";
import { copyChannel } from "../recording/floats.js";
import type { Recording } from "../recording/recording.js";
import type { CoilOptions } from "../replay/options.js";
import { type ChannelFacts, ChannelMeter } from "./channels.js";
import { type Keying, type SpectralLine, strongestLines } from "./lines.js";
import { SpectrumMeter } from "./spectrum.js";

export interface Measured {
  sampleRateHz: number;
  frames: number;
  durationS: number;
  channels: ChannelFacts[];
  /** The levels are those of the left and the right coil, or else of the first two channels, before any scale. */
  lines: SpectralLine[];
}

/** Measures every channel of the frames that it is given. */
export class Meters {
  private readonly channels: ChannelMeter[];
  private readonly spectra: SpectrumMeter;
  private buffer = new Float32Array(0);
  private frames = 0;

  constructor(
    private readonly of: Pick<Recording, "sampleRateHz" | "layout" | "channels" | "frameCount">,
    { fromS = 0, toS = Infinity }: CoilOptions,
  ) {
    const { sampleRateHz, layout, frameCount } = of;
    const end = Math.min(frameCount ?? Infinity, toS * sampleRateHz);
    this.channels = of.channels.map(() => new ChannelMeter(layout.encoding));
    this.spectra = new SpectrumMeter(sampleRateHz, layout, frameCount && end - fromS * sampleRateHz);
  }

  add(frames: Uint8Array): void {
    const { layout } = this.of;
    const { encoding, channelCount } = layout;
    const count = frames.length / frameBytes(layout);
    const place = [frames.buffer, frames.byteOffset, count * channelCount] as const;
    const isAligned = frames.byteOffset % SAMPLE_BYTES[encoding] === 0;
    for (const [at, meter] of this.channels.entries()) {
      if (isAligned && encoding === "s16le") meter.addIntegers(new Int16Array(...place), at, channelCount);
      else if (isAligned && encoding === "f32le") meter.addFloats(new Float32Array(...place), at, channelCount);
      else {
        if (count > this.buffer.length) this.buffer = new Float32Array(count);
        copyChannel(frames, layout, at, this.buffer);
        meter.addFloats(this.buffer.subarray(0, count), 0, 1);
      }
    }
    this.spectra.add(frames);
    this.frames += count;
  }

  /** The lines are those of the `listed` channels, counted from 0. */
  result(listed: readonly number[], profile: Profile, keyed: Keying | null): Measured {
    const { frames, of } = this;
    const spectra = this.spectra.results();
    const channels = this.channels.map((meter, at) => meter.facts(at + 1, of.channels[at], spectra[at]));
    const own = listed.flatMap((at) => (spectra[at] ? { ...spectra[at], rms: channels[at].rms } : []));
    const lines = own.length === listed.length ? strongestLines(own, profile, keyed) : [];
    return { sampleRateHz: of.sampleRateHz, frames, durationS: round(frames / of.sampleRateHz, 6), channels, lines };
  }
}
