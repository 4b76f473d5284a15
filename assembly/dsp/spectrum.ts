import { add, addProduct, Floats, get, LANES, mul, newFloats, put, root, splat, sub } from "./lanes";
import { Signal } from "./signal";

/** The spectrum of a complex signal that is given backward, so that one pass serves windows of many lengths. */
export class Spectrum {
  /** The level in each bin, once `measure` has run. Bin `half` is that of frequency zero. */
  readonly levels: Floats;
  private turns: Signal;
  private sums: Signal;
  private count: i32 = 0;
  private energy: f64 = 0;

  /** Bins lie `binTurn` radians per sample apart, `half` of them on either side of zero. */
  constructor(
    readonly half: i32,
    binTurn: f64,
  ) {
    const bins = 2 * half + 1;
    this.levels = newFloats(bins);
    this.turns = new Signal(bins).setWave(half * binTurn, -binTurn, bins);
    this.sums = new Signal(bins);
  }

  reset(): void {
    this.sums.setScaled(this.turns, 0, 0);
    this.count = 0;
    this.energy = 0;
  }

  /** Takes in earlier samples of `signal`, until the window holds its last `length`. */
  extend(signal: Signal, length: i32): void {
    const sums = this.sums;
    const turns = this.turns;
    const bins = turns.length;
    while (this.count < length) {
      const at = signal.length - ++this.count;
      this.energy += signal.re[at] * signal.re[at] + signal.im[at] * signal.im[at];
      const newRe = splat(signal.re[at]);
      const newIm = splat(signal.im[at]);
      for (let bin = 0; bin < bins; bin += LANES) {
        const re = get(sums.re, bin);
        const im = get(sums.im, bin);
        const byRe = get(turns.re, bin);
        const byIm = get(turns.im, bin);
        put(sums.re, bin, add(newRe, sub(mul(re, byRe), mul(im, byIm))));
        put(sums.im, bin, add(newIm, addProduct(mul(re, byIm), im, byRe)));
      }
    }
  }

  /** Fills `levels`, and returns the window's mean power. */
  measure(): f64 {
    const share = splat(f32(1) / f32(this.count));
    for (let bin = 0; bin < this.turns.length; bin += LANES) {
      const re = get(this.sums.re, bin);
      const im = get(this.sums.im, bin);
      put(this.levels, bin, mul(share, root(addProduct(mul(re, re), im, im))));
    }
    return this.energy / this.count;
  }
}
