import FFT from "fft.js";
import { SIDES, type Side } from "./track.js";

/**
 * Each coil's power in the bins below half the sample rate, as RMS squared. A line gives its level, squared, in the
 * bin that it falls on; the bins that it spreads over add up to HANN_BINS times that.
 */
export type PairSpectrum = Record<Side, Float64Array>;

/** The noise bandwidth of a Hann window. */
export const HANN_BINS = 1.5;

/**
 * Spectra of `size` samples (a power of two) of both coils, under a Hann window. The result is reused. A coil with a
 * missing sample gets NaN, because the edges of a gap would spread every strong line over all bins.
 */
export function pairSpectra(size: number): (left: Float32Array, right: Float32Array) => PairSpectrum {
  const fft = new FFT(size);
  // A line of 1 RMS gives √2 · size / 4 in its bin, and twice that once the two coils are separated.
  const window = Float64Array.from(
    { length: size },
    (_, at) => (Math.SQRT2 / size) * Math.sin((Math.PI * at) / size) ** 2,
  );
  // Left is the real part and right the imaginary one, so that one transform serves both.
  const [input, bins] = [new Float64Array(2 * size), new Float64Array(2 * size)];
  const power = { left: new Float64Array(size / 2), right: new Float64Array(size / 2) };

  function take(samples: Float32Array, part: number): boolean {
    let sum = 0;
    for (let at = 0; at < size; at++) {
      input[2 * at + part] = samples[at] * window[at];
      sum += samples[at];
    }
    if (Number.isFinite(sum)) return true;
    for (let at = 0; at < size; at++) input[2 * at + part] = 0;
    return false;
  }

  return (leftSamples, rightSamples) => {
    const isWhole = { left: take(leftSamples, 0), right: take(rightSamples, 1) };
    fft.transform(bins, input);
    const { left, right } = power;
    for (let bin = 0; bin < size / 2; bin++) {
      const up = 2 * bin;
      const down = 2 * ((size - bin) & (size - 1));
      left[bin] = (bins[up] + bins[down]) ** 2 + (bins[up + 1] - bins[down + 1]) ** 2;
      right[bin] = (bins[up] - bins[down]) ** 2 + (bins[up + 1] + bins[down + 1]) ** 2;
    }
    for (const side of SIDES) if (!isWhole[side]) power[side].fill(NaN);
    return power;
  };
}
