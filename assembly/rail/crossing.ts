import { Floats } from "../dsp/lanes";

/**
 * The likeliest place between two samples where a signal crosses a level, upward for `sign` 1 and downward for -1:
 * where the running sum of its distance from that level turns. Ripple can cross it more often, and does not matter.
 */
export function crossing(signal: Floats, from: i32, to: i32, level: f32, sign: f32): f64 {
  let sum: f32 = 0;
  let lowest: f32 = Infinity;
  let at = from;
  for (let n = from; n < to; n++) {
    sum += sign * (signal[n] - level);
    if (sum >= lowest) continue;
    lowest = sum;
    at = n;
  }
  const between = (level - signal[at]) / (signal[at + 1] - signal[at]);
  return f64(at) + (between >= 0 && between < 1 ? between : 0.5);
}

/** The same, at the level halfway between the signal's extremes. */
export function halfwayCrossing(signal: Floats, from: i32, to: i32, sign: f32): f64 {
  let bottom = signal[from];
  let top = bottom;
  for (let n = from + 1; n <= to; n++) {
    bottom = min(bottom, signal[n]);
    top = max(top, signal[n]);
  }
  return crossing(signal, from, to, (bottom + top) / 2, sign);
}
