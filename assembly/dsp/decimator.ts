import { decimate, paddedLength } from "./fir";
import { allocate, Stream } from "./stream";

/** 16-bit taps that add up to this cannot overflow a 32-bit sum of 16-bit samples. */
const MAX_TAP_SUM: f64 = 32768;

/** A moving average of `factor` samples, applied `order` times: its zeros lie on all that would alias to 0 Hz. */
function spline(factor: i32, order: i32): StaticArray<f64> {
  const taps = new StaticArray<f64>(order * (factor - 1) + 1);
  taps[0] = 1;
  for (let pass = 0; pass < order; pass++) {
    for (let i = 1; i < taps.length; i++) taps[i] += taps[i - 1];
    for (let i = taps.length - 1; i >= factor; i--) taps[i] -= taps[i - factor];
  }
  return taps;
}

/** Lowers the sample rate by a whole factor. Samples of type T, i16 or f32, go into `input`. */
export class Decimator<T> {
  readonly input: Stream;
  private taps: usize;
  private length: i32;
  private gain: f32;

  constructor(
    rateHz: f64,
    private factor: i32,
    order: i32,
    gain: f64,
    history: i32,
    capacity: i32,
  ) {
    const shape = spline(factor, order);
    const length = paddedLength<T>(shape.length);
    const taps = allocate(length * sizeof<T>());
    const shrink = isInteger<T>() ? Math.min(1, MAX_TAP_SUM / factor ** order) : 1;
    let sum: f64 = 0;
    for (let i = 0; i < shape.length; i++) {
      const tap = Math.round(shape[i] * shrink);
      // The padding comes first, so that no output waits for a sample that it does not use.
      store<T>(taps + (length - shape.length + i) * sizeof<T>(), tap as T);
      sum += tap;
    }
    this.taps = taps;
    this.length = length;
    this.gain = f32(gain / sum);
    // Outputs are made four at a time, so the last ones may read three hops past the block.
    this.input = new Stream(rateHz, max(history, length + factor), capacity + 4 * factor, sizeof<T>());
  }

  /** Appends to `output` what the new input allows. */
  run(output: Stream): void {
    const count = i32(this.input.end / this.factor - output.end);
    const from = this.input.at((output.end + 1) * this.factor - this.length);
    decimate<T>(from, this.taps, this.length, this.factor, this.gain, output.append(count), count);
  }
}

/** How much of a frequency such a decimator passes. */
export function splineGain(frequencyHz: f64, rateHz: f64, factor: i32, order: i32): f64 {
  const angle = (Math.PI * frequencyHz) / rateHz;
  return (Math.sin(angle * factor) / (factor * Math.sin(angle))) ** order;
}
