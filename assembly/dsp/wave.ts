import { addProduct, Floats, get, LANES, mul, newFloats, put, splat, sub } from "./lanes";
import { Phasor } from "./phasor";

/** So many samples are turned one by one. Each later one is turned from the one so many before it. */
const SEED: i32 = 8;

/** A phasor of length 1 that turns steadily, as a table. */
export class Wave {
  readonly re: Floats;
  readonly im: Floats;
  private phasor: Phasor = new Phasor();
  private step: Phasor = new Phasor();

  constructor(capacity: i32) {
    this.re = newFloats(capacity);
    this.im = newFloats(capacity);
  }

  /** Sample n gets the angle `start` + n × `turn`. */
  fill(start: f64, turn: f64, length: i32): Wave {
    const res = this.re;
    const ims = this.im;
    const phasor = this.phasor.setAngle(start);
    const step = this.step.setAngle(turn);
    for (let n = 0; n < SEED; n++) {
      res[n] = f32(phasor.re);
      ims[n] = f32(phasor.im);
      phasor.multiply(step);
    }
    for (let hop = 1; hop < SEED; hop *= 2) step.multiply(step);
    const stepRe = splat(f32(step.re));
    const stepIm = splat(f32(step.im));
    for (let n = SEED; n < length; n += LANES) {
      const re = get(res, n - SEED);
      const im = get(ims, n - SEED);
      put(res, n, sub(mul(re, stepRe), mul(im, stepIm)));
      put(ims, n, addProduct(mul(re, stepIm), im, stepRe));
    }
    return this;
  }
}
