import FFT from "fft.js";
import { quantile } from "../common/statistics.js";
import { type Pattern, Sampler } from "./sampler.js";

/*
 * Two coils on a clean track carry the same signal but for its sign, so likeness proves nothing. Each coil has noise
 * of its own, though, and a copy has the noise of its original. So one channel is a copy if, in nearly every snippet,
 * what tells it from a multiple of the other is weaker than the noise floor. All figures here are ours.
 */

/** Snippets are thinned out to this rate or just above. Aliasing does no harm. */
const SNIPPET_RATE_HZ = 2000;
/** A snippet is this many times as long as each of the three short parts that are compared first. */
const PARTS = 8;
/** The pause between snippets; later it is this share of the time so far. */
const [SPACING_S, SPACING_SHARE] = [0.013, 1 / 32];
const MIN_SNIPPETS = 4;
const MIN_COPIED_SHARE = 0.85;
/** A floor below these is no noise: the window's leakage, as a share of the power in 32 samples, and rounding, in steps squared. */
const [LEAKAGE, ROUNDING] = [1e-8, 0.1];

export type Likeness = "identical" | "copy" | "inverted copy";
/** Undefined for silence, or where a sample is missing. */
type Verdict = Likeness | "apart" | undefined;

/** Tells whether two channels are one coil twice. It stops looking as soon as they are plainly not. */
export class CopyWatch {
  readonly sampler: Sampler;
  private readonly counts = { identical: 0, copy: 0, "inverted copy": 0, apart: 0 };

  /** `step` is the least difference between two samples; 0 for floats. */
  constructor(sampleRateHz: number, step: number) {
    // A pulse's edge is alike in two coils at all frequencies, and so are harmonics that lie too close to tell apart.
    // A short part often fits between two edges, and the whole snippet resolves the harmonics.
    const length = sampleRateHz < SNIPPET_RATE_HZ ? 32 : 64;
    const stride = Math.max(1, Math.floor(sampleRateHz / SNIPPET_RATE_HZ));
    const offsets = new Int32Array(PARTS * length).map((_, at) => at * stride);
    this.sampler = new Sampler({ start: 0, offsets }, (left, right, { start }): Pattern | null => {
      const part = (from: number, to: number): Verdict =>
        compare(left.subarray(from, to), right.subarray(from, to), step);
      const parts = [0, 3, 6].map((at) => part(at * length, (at + 1) * length));
      const whole = parts.includes("apart") ? "apart" : part(0, offsets.length);
      // A signal with silence in it has no noise to share.
      const found = whole?.endsWith("copy") && parts.includes(undefined) ? "apart" : whole;
      if (found) this.counts[found]++;
      if (this.counts.apart >= MIN_SNIPPETS && this.counts.apart > this.total / 3) return null;
      const pause = Math.ceil(Math.max(SPACING_S * sampleRateHz, SPACING_SHARE * start));
      return { start: start + offsets.length * stride + pause, offsets };
    });
  }

  /** By what has been seen so far. */
  get likeness(): Likeness | undefined {
    const { counts, total } = this;
    if (total > 0 && counts.identical === total) return "identical";
    if (total < MIN_SNIPPETS) return undefined;
    if (counts.identical + counts.copy >= MIN_COPIED_SHARE * total) return "copy";
    return counts["inverted copy"] >= MIN_COPIED_SHARE * total ? "inverted copy" : undefined;
  }

  private get total(): number {
    return Object.values(this.counts).reduce((sum, count) => sum + count);
  }
}

function compare(left: Float32Array, right: Float32Array, step: number): Verdict {
  const isFlat = (samples: Float32Array): boolean => samples.every((sample) => sample === samples[0]);
  if (!(left.every(Number.isFinite) && right.every(Number.isFinite)) || (isFlat(left) && isFlat(right)))
    return undefined;
  if (left.every((sample, at) => sample === right[at])) return "identical";
  const [a, b] = [left, right].map(spectrumOf);
  const gain = dot(a, b) / dot(a, a);
  const rest = b.map((value, at) => value - gain * a[at]);
  const powers = b.subarray(0, b.length / 2).map((_, bin) => b[2 * bin] ** 2 + b[2 * bin + 1] ** 2);
  const floor = quantile(powers, 0.25);
  const { window } = transformOf(left.length);
  const isNoise =
    floor > Math.max((LEAKAGE * dot(b, b)) / (left.length / 32) ** 3, ROUNDING * step ** 2 * dot(window, window));
  if (!(isNoise && dot(rest, rest) / powers.length < floor)) return "apart";
  return gain > 0 ? "copy" : "inverted copy";
}

/** Without an offset, and without the top bins: a peak detector's column swings about its channel there. */
function spectrumOf(samples: Float32Array): Float64Array {
  const { fft, window } = transformOf(samples.length);
  const offset = dot(window, samples) / window.reduce((sum, weight) => sum + weight);
  const bins = new Float64Array(2 * samples.length);
  fft.realTransform(
    bins,
    window.map((weight, at) => weight * (samples[at] - offset)),
  );
  return bins.subarray(2, samples.length - 6);
}

const transforms: Record<number, { fft: FFT; window: Float64Array }> = {};

function transformOf(length: number): (typeof transforms)[number] {
  transforms[length] ??= {
    fft: new FFT(length),
    window: new Float64Array(length).map((_, at) => Math.sin((Math.PI * (at + 0.5)) / length) ** 6),
  };
  return transforms[length];
}

function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let sum = 0;
  for (let at = 0; at < a.length; at++) sum += a[at] * b[at];
  return sum;
}
