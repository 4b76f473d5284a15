import {
  add,
  addProduct,
  Floats,
  get,
  LANES,
  laneNumbers,
  larger,
  largest,
  mul,
  newFloats,
  put,
  splat,
  sub,
  total,
} from "./lanes";
import { magnitude, Phasor } from "./phasor";

/** So many samples of a wave are turned one by one. Each later one is turned from the one so many before it. */
const SEED: i32 = 8;

function times(res: Floats, ims: Floats, n: i32, re: Lanes, im: Lanes): Lanes {
  return addProduct(mul(get(res, n), re), get(ims, n), im);
}

/** A stretch of a complex signal. The samples after `length`, up to a whole vector, are zero. */
export class Signal {
  readonly re: Floats;
  readonly im: Floats;
  length: i32 = 0;

  constructor(capacity: i32) {
    this.re = newFloats(capacity);
    this.im = newFloats(capacity);
  }

  /** Ends the signal, once its samples have been written. */
  cut(length: i32): Signal {
    this.length = length;
    put(this.re, length, splat(0));
    put(this.im, length, splat(0));
    return this;
  }

  /** Becomes a phasor of length 1 that turns steadily: sample n has the angle `start` + n × `turn`. */
  setWave(start: f64, turn: f64, length: i32): Signal {
    const res = this.re;
    const ims = this.im;
    NativeMath.sincos(start);
    let re = NativeMath.sincos_cos;
    let im = NativeMath.sincos_sin;
    NativeMath.sincos(turn);
    let byRe = NativeMath.sincos_cos;
    let byIm = NativeMath.sincos_sin;
    for (let n = 0; n < SEED; n++) {
      res[n] = f32(re);
      ims[n] = f32(im);
      const next = re * byRe - im * byIm;
      im = re * byIm + im * byRe;
      re = next;
    }
    for (let hop = 1; hop < SEED; hop *= 2) {
      const next = byRe * byRe - byIm * byIm;
      byIm *= 2 * byRe;
      byRe = next;
    }
    const stepRe = splat(f32(byRe));
    const stepIm = splat(f32(byIm));
    for (let n = SEED; n < length; n += LANES) {
      this.putProduct(n, get(res, n - SEED), get(ims, n - SEED), stepRe, stepIm);
    }
    return this.cut(length);
  }

  /** Becomes `other` times a complex number. */
  setScaled(other: Signal, re: f64, im: f64): Signal {
    const byRe = splat(f32(re));
    const byIm = splat(f32(im));
    const length = other.length;
    for (let n = 0; n < length; n += LANES) this.putProduct(n, get(other.re, n), get(other.im, n), byRe, byIm);
    this.length = length;
    return this;
  }

  /** Adds `other` times a complex number. */
  addScaled(other: Signal, re: f64, im: f64): Signal {
    const byRe = splat(f32(re));
    const byIm = splat(f32(im));
    for (let n = 0, length = this.length; n < length; n += LANES) {
      const a = get(other.re, n);
      const b = get(other.im, n);
      put(this.re, n, add(get(this.re, n), sub(mul(a, byRe), mul(b, byIm))));
      put(this.im, n, add(get(this.im, n), addProduct(mul(a, byIm), b, byRe)));
    }
    return this;
  }

  /** Sample by sample. */
  multiply(other: Signal): Signal {
    const length = other.length;
    for (let n = 0; n < length; n += LANES) {
      this.putProduct(n, get(this.re, n), get(this.im, n), get(other.re, n), get(other.im, n));
    }
    this.length = length;
    return this;
  }

  /** Multiplies sample n by `start` + n × `slope`. */
  ramp(start: f64, slope: f64): void {
    const step = splat(f32(slope * LANES));
    let gains = addProduct(splat(f32(start)), splat(f32(slope)), laneNumbers());
    for (let n = 0, length = this.length; n < length; n += LANES, gains = add(gains, step)) {
      put(this.re, n, mul(get(this.re, n), gains));
      put(this.im, n, mul(get(this.im, n), gains));
    }
  }

  @inline power(n: i32): f64 {
    return this.re[n] * this.re[n] + this.im[n] * this.im[n];
  }

  /** The real inner product. */
  dot(other: Signal): f64 {
    let sum = splat(0);
    for (let n = 0; n < this.length; n += LANES)
      sum = add(sum, times(other.re, other.im, n, get(this.re, n), get(this.im, n)));
    return total(sum);
  }

  /** The mean of this signal times the conjugate of `other`. */
  project(other: Signal, result: Phasor): Phasor {
    let ims = splat(0);
    for (let n = 0, length = this.length; n < length; n += LANES) {
      ims = add(ims, sub(mul(get(this.im, n), get(other.re, n)), mul(get(this.re, n), get(other.im, n))));
    }
    result.set(this.dot(other) / this.length, f64(total(ims)) / this.length);
    return result;
  }

  /** How much the signal is like itself `lag` samples before, turned by any angle: 1 for a line, near 0 for noise. */
  repetition(lag: i32): f64 {
    let re: f64 = 0;
    let im: f64 = 0;
    let energy: f64 = 1e-9;
    for (let n = lag; n < this.length; n++) {
      re += this.re[n] * this.re[n - lag] + this.im[n] * this.im[n - lag];
      im += this.im[n] * this.re[n - lag] - this.re[n] * this.im[n - lag];
      energy += (this.power(n) + this.power(n - lag)) / 2;
    }
    return magnitude(re, im) / energy;
  }

  /** The largest magnitude. */
  get peak(): f64 {
    let squares = splat(0);
    for (let n = 0, length = this.length; n < length; n += LANES) {
      const re = get(this.re, n);
      const im = get(this.im, n);
      squares = larger(squares, addProduct(mul(re, re), im, im));
    }
    return Math.sqrt(largest(squares));
  }

  @inline private putProduct(n: i32, aRe: Lanes, aIm: Lanes, bRe: Lanes, bIm: Lanes): void {
    put(this.re, n, sub(mul(aRe, bRe), mul(aIm, bIm)));
    put(this.im, n, addProduct(mul(aRe, bIm), aIm, bRe));
  }
}
