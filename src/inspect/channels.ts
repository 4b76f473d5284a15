import type { Encoding } from "../common/samples.js";
import { significant } from "../common/text.js";
import type { SignalChannel } from "../recording/recording.js";
import { Extreme } from "../wiring/extreme.js";
import { bandLevel, type Spectrum } from "./spectrum.js";

/** Levels are in the unit of the samples, before any scale. */
export interface ChannelFacts {
  /** From 1, as --channels counts. */
  number: number;
  name: string;
  unit: string;
  /** The largest magnitude. */
  peak: number;
  dc: number;
  /** Of all but the DC. */
  rms: number;
  /** The RMS level around 75 Hz, over pulses and gaps alike. Null if the recording is too short to tell. */
  carrierLevel: number | null;
  clippedSamples: number;
  missingSamples: number;
}

/** The legal carrier, with the nearest side bands of its keying. */
const CARRIER_BAND_HZ = [69, 81] as const;

const S16_SCALE = 2 ** 15;

/** Gathers the facts of one channel. */
export class ChannelMeter {
  private readonly top = new Extreme();
  private readonly bottom = new Extreme();
  private sum = 0;
  private squares = 0;
  private present = 0;
  private missing = 0;

  constructor(private readonly encoding: Encoding) {}

  addFloats(samples: Float32Array, first: number, step: number): void {
    let sum = 0;
    let squares = 0;
    let low = -this.bottom.next;
    let high = this.top.next;
    let missing = 0;
    for (let at = first; at < samples.length; at += step) {
      const sample = samples[at];
      // Nearly every sample lies between the extremes.
      if (!(sample > low && sample < high)) {
        if (!Number.isFinite(sample)) {
          missing++;
          continue;
        }
        this.top.add(sample);
        this.bottom.add(-sample);
        low = -this.bottom.next;
        high = this.top.next;
      }
      sum += sample;
      squares += sample * sample;
    }
    this.sum += sum;
    this.squares += squares;
    this.present += samples.length / step - missing;
    this.missing += missing;
  }

  /** The same for 16-bit samples as they lie in the file: the commonest recording is read without a copy. */
  addIntegers(samples: Int16Array, first: number, step: number): void {
    const bound = (extreme: Extreme): number => Math.max(-2 * S16_SCALE, extreme.next * S16_SCALE) | 0;
    let sum = 0;
    let squares = 0;
    let low = -bound(this.bottom) | 0;
    let high = bound(this.top);
    for (let at = first; at < samples.length; at += step) {
      const sample = samples[at];
      if (sample <= low || sample >= high) {
        this.top.add(sample / S16_SCALE);
        this.bottom.add(-sample / S16_SCALE);
        low = -bound(this.bottom) | 0;
        high = bound(this.top);
      }
      sum += sample;
      squares += Math.imul(sample, sample);
    }
    this.sum += sum / S16_SCALE;
    this.squares += squares / S16_SCALE ** 2;
    this.present += samples.length / step;
  }

  facts(number: number, { name, unit }: SignalChannel, spectrum: Spectrum | null): ChannelFacts {
    const [dc, meanSquare] = [this.sum, this.squares].map((sum) => sum / Math.max(1, this.present));
    const fullScale = this.encoding.startsWith("f") ? Infinity : 1 - (this.encoding === "u8" ? 2 ** -7 : 2 ** -15);
    const clipped = [this.top, this.bottom].filter(({ value, isClipped }) => isClipped || value >= fullScale);
    return {
      number,
      name,
      unit,
      peak: significant(Math.max(0, this.top.value, this.bottom.value), 6),
      dc: significant(dc, 4),
      rms: significant(Math.sqrt(Math.max(0, meanSquare - dc ** 2)), 4),
      carrierLevel: spectrum && spectrum.binHz <= 4 ? significant(bandLevel(spectrum, ...CARRIER_BAND_HZ), 4) : null,
      clippedSamples: clipped.reduce((count, extreme) => count + extreme.count, 0),
      missingSamples: this.missing,
    };
  }
}
