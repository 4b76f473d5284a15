import FFT from "fft.js";

const MIN_SIZE = 64;
const MAX_SIZE = 2 ** 18;
/** After each so many transforms, the stride doubles: the work grows with the log of the length. */
const TRANSFORMS_PER_DOUBLING = 32;

/** Mean power per bin, in squared RMS: the bins of one line add up to its level, squared. */
export interface Spectrum {
  binHz: number;
  power: Float64Array;
}

/** A Hann window spreads a line over this many bins to either side. */
export const LOBE_BINS = 2;

const transforms = new Map<number, { fft: FFT; window: Float64Array; input: Float64Array; output: Float64Array }>();

function transformOf(size: number): NonNullable<ReturnType<typeof transforms.get>> {
  const transform = transforms.get(size) ?? {
    fft: new FFT(size),
    window: Float64Array.from({ length: size }, (_, at) => Math.sin((Math.PI * at) / size) ** 2),
    input: new Float64Array(size),
    output: new Float64Array(2 * size),
  };
  transforms.set(size, transform);
  return transform;
}

/** The mean spectrum of a stream, to half a hertz where the sample rate allows. */
export class SpectrumMeter {
  private readonly samples: Float32Array;
  private filled = 0;
  private toSkip = 0;
  private sums: Float64Array | null = null;
  private weights = 0;
  private count = 0;

  constructor(private readonly sampleRateHz: number) {
    this.samples = new Float32Array(Math.min(MAX_SIZE, 2 ** Math.ceil(Math.log2(2 * sampleRateHz))));
  }

  add(block: Float32Array): void {
    const size = this.samples.length;
    for (let at = 0; at < block.length; ) {
      const skipped = Math.min(this.toSkip, block.length - at);
      const part = block.subarray(at + skipped, at + skipped + size - this.filled);
      this.samples.set(part, this.filled);
      this.toSkip -= skipped;
      this.filled += part.length;
      at += skipped + part.length;
      if (this.filled < size) return;
      const weight = 2 ** Math.floor(this.count++ / TRANSFORMS_PER_DOUBLING);
      this.transform(this.samples, weight);
      this.filled = 0;
      this.toSkip = (weight - 1) * size;
    }
  }

  /** Null if there are too few whole samples for one. */
  result(): Spectrum | null {
    // A short recording gets a coarser spectrum.
    if (!this.sums && this.filled >= MIN_SIZE)
      this.transform(this.samples.subarray(0, 2 ** Math.floor(Math.log2(this.filled))), 1);
    if (!this.sums) return null;
    return { binHz: this.sampleRateHz / (2 * this.sums.length), power: this.sums.map((sum) => sum / this.weights) };
  }

  private transform(samples: Float32Array, weight: number): void {
    const size = samples.length;
    let mean = 0;
    for (let at = 0; at < size; at++) mean += samples[at] / size;
    // The edges of a gap would spread every strong line over the whole spectrum.
    if (!Number.isFinite(mean)) return;
    const { fft, window, input, output } = transformOf(size);
    for (let at = 0; at < size; at++) input[at] = (samples[at] - mean) * window[at];
    fft.realTransform(output, input);
    this.sums ??= new Float64Array(size / 2);
    // Both sides of the spectrum, over the window's mean square of 3/8.
    const gain = (weight * 2) / ((3 / 8) * size ** 2);
    for (let bin = 0; bin < size / 2; bin++) this.sums[bin] += gain * (output[2 * bin] ** 2 + output[2 * bin + 1] ** 2);
    this.weights += weight;
  }
}

/** The RMS level between two frequencies. */
export function bandLevel({ binHz, power }: Spectrum, lowHz: number, highHz: number): number {
  const band = power.subarray(Math.max(0, Math.round(lowHz / binHz)), Math.max(0, Math.round(highHz / binHz) + 1));
  return Math.sqrt(band.reduce((sum, bin) => sum + bin, 0));
}
