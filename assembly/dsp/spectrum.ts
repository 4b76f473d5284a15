import { add, addProduct, Floats, get, LANES, mul, newFloats, put, reversed, root, splat, sub } from "./lanes";
import { Signal } from "./signal";

function level(re: Lanes, im: Lanes, share: Lanes): Lanes {
  return mul(share, root(addProduct(mul(re, re), im, im)));
}

/**
 * The spectrum of a complex signal that is given backward, so that one pass serves windows of many lengths.
 * It is a bank of Goertzel resonators, each of which serves a frequency and its negative.
 */
export class Spectrum {
  /** The level in each bin, once `measure` has run. Bin `half` is that of frequency zero. */
  readonly levels: Floats;
  private turns: Signal;
  /** The resonators' last two values. */
  private newer: Signal;
  private older: Signal;
  private count: i32 = 0;
  private energy: f64 = 0;

  /** Bins lie `binTurn` radians per sample apart, `half` of them on either side of zero: a multiple of 8, less one. */
  constructor(
    readonly half: i32,
    binTurn: f64,
  ) {
    this.levels = newFloats(2 * half + 1);
    this.turns = new Signal(half + 1).setWave(0, binTurn, half + 1);
    this.newer = new Signal(half + 1);
    this.older = new Signal(half + 1);
  }

  reset(): void {
    this.newer.setScaled(this.turns, 0, 0);
    this.older.setScaled(this.turns, 0, 0);
    this.count = 0;
    this.energy = 0;
  }

  /** Takes in earlier samples of `signal`, until the window holds its last `length`. */
  extend(signal: Signal, length: i32): void {
    const from = signal.length - this.count - 1;
    const to = signal.length - length;
    for (let n = from; n >= to; n--) this.energy += signal.power(n);
    this.resonate(signal.re, from, to, this.newer.re, this.older.re);
    this.resonate(signal.im, from, to, this.newer.im, this.older.im);
    this.count = max(this.count, length);
  }

  /** Fills `levels`, and returns the window's mean power. */
  measure(): f64 {
    const share = splat(f32(1) / f32(this.count));
    for (let bin = 0; bin <= this.half; bin += LANES) {
      const cos = get(this.turns.re, bin);
      const sin = get(this.turns.im, bin);
      const re = get(this.older.re, bin);
      const im = get(this.older.im, bin);
      const evenRe = sub(get(this.newer.re, bin), mul(cos, re));
      const evenIm = sub(get(this.newer.im, bin), mul(cos, im));
      put(this.levels, this.half + bin, level(add(evenRe, mul(sin, im)), sub(evenIm, mul(sin, re)), share));
      const negative = level(sub(evenRe, mul(sin, im)), add(evenIm, mul(sin, re)), share);
      put(this.levels, this.half - bin - (LANES - 1), reversed(negative));
    }
    return this.energy / this.count;
  }

  /** Two vectors at a time, since each step waits for the one before. */
  private resonate(samples: Floats, from: i32, to: i32, newer: Floats, older: Floats): void {
    const cosines = this.turns.re;
    for (let bin = 0; bin <= this.half; bin += 2 * LANES) {
      const next = bin + LANES;
      const gainA = add(get(cosines, bin), get(cosines, bin));
      const gainB = add(get(cosines, next), get(cosines, next));
      let newerA = get(newer, bin);
      let newerB = get(newer, next);
      let olderA = get(older, bin);
      let olderB = get(older, next);
      for (let n = from; n >= to; n--) {
        const sample = splat(samples[n]);
        const a = addProduct(sub(sample, olderA), gainA, newerA);
        const b = addProduct(sub(sample, olderB), gainB, newerB);
        olderA = newerA;
        olderB = newerB;
        newerA = a;
        newerB = b;
      }
      put(newer, bin, newerA);
      put(newer, next, newerB);
      put(older, bin, olderA);
      put(older, next, olderB);
    }
  }
}
