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
/** The extremes are looked for only in those runs of this many samples that reach them. */
const RUN = 1024;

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

  /** The same for 16-bit samples as they lie in the file. This loop is most of the time that `inspect` takes. */
  addIntegers(samples: Int16Array, first: number, step: number): void {
    const { top, bottom } = this;
    for (let from = first; from < samples.length; from += RUN * step) {
      const to = Math.min(samples.length, from + RUN * step);
      const highest = Math.max(-2, top.next) * S16_SCALE - 1;
      const lowest = 1 - Math.max(-2, bottom.next) * S16_SCALE;
      if (this.sumRun(samples, from, to, step, lowest | 0, highest | 0)) continue;
      for (let at = from; at < to; at += step) {
        top.add(samples[at] / S16_SCALE);
        bottom.add(-samples[at] / S16_SCALE);
      }
    }
    this.present += samples.length / step;
  }

  /** Returns whether all samples lie from `lowest` to `highest`. It takes two at a time, and has no branch. */
  private sumRun(
    samples: Int16Array,
    from: number,
    to: number,
    step: number,
    lowest: number,
    highest: number,
  ): boolean {
    let sum = 0;
    let squares = 0;
    let room = 0;
    let at = from;
    for (; at + step < to; at += 2 * step) {
      const a = samples[at];
      const b = samples[at + step];
      sum = (sum + a + b) | 0;
      squares += (Math.imul(a, a) + Math.imul(b, b)) >>> 0;
      room |= (highest - a) | (a - lowest) | (highest - b) | (b - lowest);
    }
    const last = at < to ? samples[at] : 0;
    this.sum += (sum + last) / S16_SCALE;
    this.squares += (squares + last * last) / S16_SCALE ** 2;
    return room >= 0 && at >= to;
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
