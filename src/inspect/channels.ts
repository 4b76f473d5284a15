import type { Encoding } from "../common/samples.js";
import { significant } from "../common/text.js";
import { Extreme } from "../recording/extreme.js";
import type { SignalChannel } from "../recording/recording.js";
import { bandLevel, type Spectrum, SpectrumMeter } from "./spectrum.js";

/** Levels are in the unit of the samples, before any scale. */
export interface ChannelFacts {
  /** From 1, as --channels counts. */
  number: number;
  name: string;
  unit: string;
  /** The largest magnitude. */
  peak: number;
  dc: number;
  /** The RMS level around 75 Hz, over pulses and gaps alike. Null if the recording is too short to tell. */
  carrierLevel: number | null;
  clippedSamples: number;
  missingSamples: number;
}

/** The legal carrier, with the nearest side bands of its keying. */
const CARRIER_BAND_HZ = [69, 81] as const;

/** Gathers the facts of one channel. */
export class ChannelMeter {
  private readonly spectrumMeter: SpectrumMeter;
  private readonly top = new Extreme();
  private readonly bottom = new Extreme();
  private sum = 0;
  private present = 0;
  private missing = 0;

  constructor(
    sampleRateHz: number,
    private readonly encoding: Encoding,
  ) {
    this.spectrumMeter = new SpectrumMeter(sampleRateHz);
  }

  add(samples: Float32Array): void {
    const { top, bottom } = this;
    let sum = 0;
    let missing = 0;
    let low = -bottom.next;
    let high = top.next;
    for (let at = 0; at < samples.length; at++) {
      const sample = samples[at];
      // Nearly every sample lies between the extremes.
      if (sample > low && sample < high) sum += sample;
      else if (Number.isFinite(sample)) {
        sum += sample;
        top.add(sample);
        bottom.add(-sample);
        low = -bottom.next;
        high = top.next;
      } else missing++;
    }
    this.sum += sum;
    this.present += samples.length - missing;
    this.missing += missing;
    this.spectrumMeter.add(samples);
  }

  spectrum(): Spectrum | null {
    return this.spectrumMeter.result();
  }

  facts(number: number, { name, unit }: SignalChannel): ChannelFacts {
    const spectrum = this.spectrum();
    const fullScale = this.encoding.startsWith("f") ? Infinity : 1 - (this.encoding === "u8" ? 2 ** -7 : 2 ** -15);
    const clipped = [this.top, this.bottom].filter(({ value, isClipped }) => isClipped || value >= fullScale);
    return {
      number,
      name,
      unit,
      peak: significant(Math.max(0, this.top.value, this.bottom.value), 6),
      dc: significant(this.sum / Math.max(1, this.present), 4),
      carrierLevel: spectrum && spectrum.binHz <= 4 ? significant(bandLevel(spectrum, ...CARRIER_BAND_HZ), 4) : null,
      clippedSamples: clipped.reduce((count, extreme) => count + extreme.count, 0),
      missingSamples: this.missing,
    };
  }
}
