import { add, addProduct, Floats, get, LANES, mul, newFloats, put, splat, sub } from "../dsp/lanes";
import { Signal } from "../dsp/signal";
import { CYCLE_RATE_HZ, setting, settingList } from "../settings";
import { Current } from "./current";
import { HOP, MAX_SAMPLES } from "./history";

/** An edge is tabulated for so many of its places between two samples. */
const PLACES: i32 = 16;
/** A row of a table has this many samples to spare before the edge begins, and after it ends. */
const SPARE: i32 = 4;

/**
 * Draws a current's pulses as the carrier filter passes them. Off 75 Hz an edge also turns the phase, which the
 * moments of the filter's taps give to second order.
 */
export class Pulses {
  /** From 0 between the pulses to 1 within them. */
  readonly shape: Signal = new Signal(MAX_SAMPLES);
  /** How the shape changes with the current's `rise`, `width` and `period`. */
  readonly byRise: Floats = newFloats(MAX_SAMPLES);
  readonly byWidth: Floats = newFloats(MAX_SAMPLES);
  readonly byPeriod: Floats = newFloats(MAX_SAMPLES);
  /** In cycles: how far an edge is felt to either side. */
  private reach: f64;
  /** A rising edge, a row for each place: the taps' running sum, its slope, and its first and second moments. */
  private sums: Floats;
  private slopes: Floats;
  private firsts: Floats;
  private seconds: Floats;
  private rowLength: i32;

  constructor() {
    const window = settingList("plan.window");
    const tapsPerCycle = setting("plan.lowRateHz") / CYCLE_RATE_HZ;
    const reach = window.length / (2 * tapsPerCycle);
    const rowLength = i32((2 * reach) / HOP) + 1 + 2 * SPARE;
    const size = (PLACES + 1) * rowLength;
    const sums = newFloats(size);
    const slopes = newFloats(size);
    const firsts = newFloats(size);
    const seconds = newFloats(size);
    // Through the table in the order of time, with the sums of the taps that have come in whole.
    let whole = 0;
    let sum: f64 = 0;
    let first: f64 = 0;
    let second: f64 = 0;
    for (let n = SPARE; n < rowLength; n++) {
      for (let place = 0; place <= PLACES; place++) {
        const taps = (n - SPARE + f64(place) / PLACES) * HOP * tapsPerCycle;
        for (; whole < min(window.length, i32(taps)); whole++) {
          const time = (whole + 0.5) / tapsPerCycle - reach;
          sum += window[whole];
          first += window[whole] * time;
          second += (window[whole] * time * time) / 2;
        }
        const at = place * rowLength + n;
        sums[at] = f32(whole < window.length ? sum + (taps - whole) * window[whole] : sum);
        firsts[at] = f32(first);
        seconds[at] = f32(second);
        if (place > 0) slopes[at - rowLength] = ((sums[at] - sums[at - rowLength]) * f32(PLACES)) / f32(HOP);
      }
    }
    this.reach = reach;
    this.rowLength = rowLength;
    this.sums = sums;
    this.slopes = slopes;
    this.firsts = firsts;
    this.seconds = seconds;
  }

  /** How much of a carrier the filter passes. */
  @inline gain(turn: f64): f64 {
    return Math.max(0.5, 1 - turn * turn * this.seconds[this.rowLength - 1]);
  }

  /** For `length` samples, the first at cycle `start`. */
  draw(current: Current, start: f64, length: i32): Signal {
    const res = this.shape.re;
    const ims = this.shape.im;
    const reach = this.reach;
    const turn = current.turn;
    const scale = 1 / this.gain(turn);
    const first = current.edgeBefore(start - reach) + 1;
    const last = current.edgeBefore(start + (length - 1) * HOP + reach);
    for (let n = 0; n < length; n += LANES) {
      put(ims, n, splat(0));
      put(this.byRise, n, splat(0));
      put(this.byWidth, n, splat(0));
      put(this.byPeriod, n, splat(0));
    }
    // Up to here the samples hold all the edges so far. After it they have yet to be given the level.
    let done = 0;
    for (let index = first; index <= last; index++) {
      const begins = (current.edge(index) - reach - start) / HOP;
      const from = i32(Math.ceil(begins));
      const to = min(length, from + this.rowLength - 2 * SPARE);
      const place = (from - begins) * PLACES;
      const row = i32(place) * this.rowLength + SPARE - from;
      const sign = splat(index & 1 ? -1 : 1);
      const late = splat(f32(((place - Math.floor(place)) * HOP) / PLACES));
      const bySum = mul(sign, splat(f32(scale)));
      const byFirst = mul(bySum, splat(f32(-turn)));
      const bySecond = mul(byFirst, splat(f32(turn)));
      for (; done < to; done += LANES) put(res, done, splat(f32(index & 1)));
      for (let n = max(0, from) & -LANES; n < to; n += LANES) {
        const slope = get(this.slopes, row + n);
        const level = mul(bySum, addProduct(get(this.sums, row + n), slope, late));
        put(res, n, addProduct(add(get(res, n), level), bySecond, get(this.seconds, row + n)));
        put(ims, n, addProduct(get(ims, n), byFirst, get(this.firsts, row + n)));
        const change = mul(sign, slope);
        put(this.byRise, n, sub(get(this.byRise, n), change));
        if (index & 1) put(this.byWidth, n, sub(get(this.byWidth, n), change));
        put(this.byPeriod, n, sub(get(this.byPeriod, n), mul(change, splat(f32(index >> 1)))));
      }
    }
    for (; done < length; done += LANES) put(res, done, splat(f32(~last & 1)));
    return this.shape.cut(length);
  }
}
