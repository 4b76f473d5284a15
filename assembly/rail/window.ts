import { Floats, newFloats, put, splat } from "../dsp/lanes";
import { Phasor } from "../dsp/phasor";
import { cycles } from "../settings";
import { Train } from "../train";

/** The longest window, in cycles: three of the slowest periods and their edges. */
export const MAX_WINDOW: i32 = 512;

/** One rail's phasors over one train of pulses, and the signals that the fit makes of them. */
export class Window {
  /** The cycle of the first sample. */
  first: i32 = 0;
  length: i32 = 0;
  readonly re: Floats = newFloats(MAX_WINDOW);
  readonly im: Floats = newFloats(MAX_WINDOW);
  /** 0 at the low level and 1 at the high one, with the filter's slopes. */
  readonly pulses: Floats = newFloats(MAX_WINDOW);
  /** The phasors on that same scale, along the step and across it. */
  readonly along: Floats = newFloats(MAX_WINDOW);
  readonly across: Floats = newFloats(MAX_WINDOW);

  /** Every phasor is kept twice, MAX_WINDOW apart, so that any window lies in one piece. */
  private historyRe: Floats = newFloats(2 * MAX_WINDOW);
  private historyIm: Floats = newFloats(2 * MAX_WINDOW);
  /** The cycles in the history, since the last gap. */
  private oldest: i32 = 0;
  private newest: i32 = 0;
  private edgeCycles: f64 = cycles("plan.edgeS");

  @inline push(cycle: i32, phasor: Phasor): void {
    if (cycle > this.newest + 1) this.oldest = cycle;
    this.newest = cycle;
    const at = cycle & (MAX_WINDOW - 1);
    this.historyRe[at] = this.historyRe[at + MAX_WINDOW] = f32(phasor.re);
    this.historyIm[at] = this.historyIm[at + MAX_WINDOW] = f32(phasor.im);
  }

  /** Takes the phasors to one slope past the outer edges, but not past the middle of the phases there. */
  cut(train: Train): void {
    const times = train.times;
    const last = train.count - 1;
    const before = last < 2 ? this.edgeCycles : Math.min(this.edgeCycles, (times[2] - times[1]) / 2);
    const after = last < 2 ? this.edgeCycles : Math.min(this.edgeCycles, (times[last - 1] - times[last - 2]) / 2);
    this.first = max(i32(train.start - before + 0.5), max(this.newest - MAX_WINDOW + 1, this.oldest));
    this.length = max(1, min(i32(train.end + after + 0.5), this.newest) - this.first + 1);
    const from = usize(this.first & (MAX_WINDOW - 1)) * 4;
    memory.copy(changetype<usize>(this.re), changetype<usize>(this.historyRe) + from, this.length * 4);
    memory.copy(changetype<usize>(this.im), changetype<usize>(this.historyIm) + from, this.length * 4);
    put(this.re, this.length, splat(0));
    put(this.im, this.length, splat(0));
  }

  /** The sample from which edge `index` is the nearest, up to and including the border of the next one. */
  border(train: Train, index: i32): i32 {
    const last = this.length - 1;
    if (index === 0 || index === train.count) return index === 0 ? 0 : last;
    return max(0, min(i32((train.times[index - 1] + train.times[index]) / 2 + 0.5) - this.first, last));
  }
}
