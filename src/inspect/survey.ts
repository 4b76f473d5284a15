import { frameBytes } from "../common/samples.js";
import { round } from "../common/text.js";
import type { Profile } from "../profile/profile.js";
import { copyChannel } from "../recording/floats.js";
import type { Recording } from "../recording/recording.js";
import { type ChannelFacts, ChannelMeter } from "./channels.js";
import { type Keying, type SpectralLine, strongestLines } from "./lines.js";

/** Measures every channel of the frames that it is given. */
export class Survey {
  private readonly meters: ChannelMeter[];
  private buffer = new Float32Array(0);
  private frames = 0;

  constructor(private readonly of: Pick<Recording, "sampleRateHz" | "layout" | "channels">) {
    this.meters = of.channels.map(() => new ChannelMeter(of.sampleRateHz, of.layout.encoding));
  }

  add(frames: Uint8Array): void {
    const count = frames.length / frameBytes(this.of.layout);
    if (count > this.buffer.length) this.buffer = new Float32Array(count);
    for (const [at, meter] of this.meters.entries()) {
      copyChannel(frames, this.of.layout, at, this.buffer);
      meter.add(this.buffer.subarray(0, count));
    }
    this.frames += count;
  }

  facts(): { sampleRateHz: number; frames: number; durationS: number; channels: ChannelFacts[] } {
    const { frames, meters, of } = this;
    const channels = meters.map((meter, at) => meter.facts(at + 1, of.channels[at]));
    return { sampleRateHz: of.sampleRateHz, frames, durationS: round(frames / of.sampleRateHz, 6), channels };
  }

  /** The strongest lines in some of the channels, counted from 0. */
  lines(channels: readonly number[], profile: Profile, keyed: Keying | null): SpectralLine[] {
    const spectra = channels.flatMap((at) => this.meters[at].spectrum() ?? []);
    const alike = spectra.length === channels.length && spectra.every(({ binHz }) => binHz === spectra[0].binHz);
    return alike ? strongestLines(spectra, profile, keyed) : [];
  }
}
