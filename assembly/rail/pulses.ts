import { Floats, LANES, newFloats, put, splat } from "../dsp/lanes";
import { Signal } from "../dsp/signal";
import { CYCLE_RATE_HZ, setting, settingList } from "../settings";
import { Current } from "./current";
import { HOP, MAX_SAMPLES } from "./history";

/** Each row of the table holds the taps' running sum, its first and second moments, and the tap itself. */
const ROW: i32 = 4;

/**
 * Draws a current's pulses as the carrier filter passes them. Off 75 Hz an edge also turns the phase, which the
 * moments give to second order.
 */
export class Pulses {
  /** From 0 between the pulses to 1 within them. */
  readonly shape: Signal = new Signal(MAX_SAMPLES);
  /** How the shape changes with the current's `rise`, `width` and `period`. */
  readonly byRise: Floats = newFloats(MAX_SAMPLES);
  readonly byWidth: Floats = newFloats(MAX_SAMPLES);
  readonly byPeriod: Floats = newFloats(MAX_SAMPLES);
  private table: StaticArray<f64>;
  private taps: i32;
  private tapsPerCycle: f64;

  constructor() {
    const window = settingList("plan.window");
    const taps = window.length;
    const tapsPerCycle = setting("plan.lowRateHz") / CYCLE_RATE_HZ;
    const table = new StaticArray<f64>((taps + 2) * ROW);
    for (let n = 0; n <= taps; n++) {
      const tap = n < taps ? window[n] : 0;
      const time = (n + 0.5 - taps / 2.0) / tapsPerCycle;
      const at = n * ROW;
      table[at + ROW] = table[at] + tap;
      table[at + ROW + 1] = table[at + 1] + tap * time;
      table[at + ROW + 2] = table[at + 2] + (tap * time * time) / 2;
      table[at + 3] = tap * tapsPerCycle;
    }
    this.table = table;
    this.taps = taps;
    this.tapsPerCycle = tapsPerCycle;
  }

  /** How much of a carrier the filter passes. */
  @inline gain(turn: f64): f64 {
    return Math.max(0.5, 1 - turn * turn * this.table[this.taps * ROW + 2]);
  }

  /** For `length` samples, the first at cycle `start`. */
  draw(current: Current, start: f64, length: i32): Signal {
    const shape = this.shape;
    const table = this.table;
    const reach = this.taps / (2 * this.tapsPerCycle);
    const turn = current.turn;
    const scale = 1 / this.gain(turn);
    const first = current.edgeBefore(start - reach) + 1;
    const last = current.edgeBefore(start + (length - 1) * HOP + reach);
    for (let n = 0; n <= length; n += LANES) {
      put(shape.re, n, splat(f32(first & 1)));
      put(shape.im, n, splat(0));
      put(this.byRise, n, splat(0));
      put(this.byWidth, n, splat(0));
      put(this.byPeriod, n, splat(0));
    }
    // Up to here the samples hold all the edges so far. After it they have yet to be given the level.
    let done = 0;
    for (let index = first; index <= last; index++) {
      const edge = current.edge(index);
      const sign: f64 = index & 1 ? -1 : 1;
      const from = max(0, i32(Math.ceil((edge - reach - start) / HOP)));
      const to = min(length, i32(Math.floor((edge + reach - start) / HOP)) + 1);
      for (; done < to; done++) shape.re[done] = f32(index & 1);
      for (let n = from; n < to; n++) {
        const position = Math.max(0, (start + n * HOP - edge + reach) * this.tapsPerCycle);
        const at = i32(position) * ROW;
        const slope = sign * table[at + 3];
        const within = (slope * (position - Math.floor(position))) / this.tapsPerCycle;
        shape.re[n] += f32(scale * (sign * (table[at] - turn * turn * table[at + 2]) + within));
        shape.im[n] -= f32(scale * sign * turn * table[at + 1]);
        this.byRise[n] -= f32(slope);
        this.byWidth[n] -= f32(slope * (index & 1));
        this.byPeriod[n] -= f32(slope * (index >> 1));
      }
    }
    for (; done < length; done++) shape.re[done] = f32(~last & 1);
    return shape.cut(length);
  }
}
