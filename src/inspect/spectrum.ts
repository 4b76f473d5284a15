import { type FrameLayout, frameBytes } from "../common/samples.js";
import { HANN_BINS, pairSpectra } from "../common/spectra.js";
import { copyChannel } from "../recording/floats.js";

const MIN_SIZE = 64;
const MAX_SIZE = 2 ** 18;
/** About this many frames are transformed, however long the recording. */
const BUDGET_FRAMES = 2 ** 22;

/** Mean power per bin, in squared RMS: the bins of one line add up to its level, squared. */
export interface Spectrum {
  binHz: number;
  power: Float64Array;
}

/** A Hann window spreads a line over this many bins to either side. */
export const LOBE_BINS = 2;

/** The mean spectrum of each channel, to half a hertz where the sample rate allows. It skips most of a long recording. */
export class SpectrumMeter {
  private readonly size: number;
  private readonly samples: Float32Array[];
  private readonly sums: { power: Float64Array; weight: number }[] = [];
  private transform: ReturnType<typeof pairSpectra> | undefined;
  private filled = 0;
  private toSkip = 0;
  private count = 0;

  /** With `frameCount` the windows are spread evenly. Without it, they lie ever further apart. */
  constructor(
    private readonly sampleRateHz: number,
    private readonly layout: FrameLayout,
    private readonly frameCount?: number,
  ) {
    this.size = Math.min(MAX_SIZE, 2 ** Math.ceil(Math.log2(2 * sampleRateHz)));
    this.samples = Array.from({ length: layout.channelCount }, () => new Float32Array(this.size));
    this.toSkip = Math.max(0, Math.floor((this.hop() - this.size) / 2));
  }

  add(frames: Uint8Array): void {
    const { size, samples, layout } = this;
    const bytes = frameBytes(layout);
    for (let at = 0; at < frames.length; ) {
      const skipped = Math.min(this.toSkip, (frames.length - at) / bytes);
      this.toSkip -= skipped;
      at += skipped * bytes;
      if (at === frames.length) return;
      const part = frames.subarray(at, at + (size - this.filled) * bytes);
      for (const [channel, own] of samples.entries()) copyChannel(part, layout, channel, own.subarray(this.filled));
      this.filled += part.length / bytes;
      at += part.length;
      if (this.filled < size) return;
      const hop = this.hop();
      this.measure(size, hop);
      for (const own of samples) own.copyWithin(0, hop);
      this.filled = Math.max(0, size - hop);
      this.toSkip = Math.max(0, hop - size);
    }
  }

  /** Null for a channel with too few whole samples. */
  results(): (Spectrum | null)[] {
    // A short recording gets a coarser spectrum.
    if (this.count === 0 && this.filled >= MIN_SIZE) this.measure(2 ** Math.floor(Math.log2(this.filled)), 1);
    return this.samples.map((_, channel) => {
      if (!this.sums[channel]) return null;
      const { power, weight } = this.sums[channel];
      // DC has a figure of its own.
      const mean = power.map((sum) => sum / weight / HANN_BINS).fill(0, 0, LOBE_BINS);
      return { binHz: this.sampleRateHz / (2 * power.length), power: mean };
    });
  }

  /** At a quarter of their length apart, Hann windows give every moment the same weight. */
  private hop(): number {
    const { size, frameCount } = this;
    const windows = BUDGET_FRAMES / size;
    if (frameCount === undefined) return (size / 4) * 2 ** Math.floor((4 * this.count) / windows);
    return Math.max(size / 4, Math.floor(frameCount / windows));
  }

  private measure(size: number, weight: number): void {
    const { samples, sums } = this;
    this.count++;
    this.transform ??= pairSpectra(size);
    for (let first = 0; first < samples.length; first += 2) {
      const { left, right } = this.transform(samples[first], samples[first + 1] ?? samples[first]);
      for (const [at, power] of [left, right].slice(0, samples.length - first).entries()) {
        if (Number.isNaN(power[0])) continue;
        sums[first + at] ??= { power: new Float64Array(size / 2), weight: 0 };
        const sum = sums[first + at];
        sum.weight += weight;
        for (let bin = 0; bin < size / 2; bin++) sum.power[bin] += weight * power[bin];
      }
    }
  }
}

/** The RMS level between two frequencies. */
export function bandLevel({ binHz, power }: Spectrum, lowHz: number, highHz: number): number {
  const band = power.subarray(Math.max(0, Math.round(lowHz / binHz)), Math.max(0, Math.round(highHz / binHz) + 1));
  return Math.sqrt(band.reduce((sum, bin) => sum + bin, 0));
}
