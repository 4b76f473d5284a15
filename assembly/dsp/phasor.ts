export const TURN: f64 = 2 * Math.PI;

export function magnitude(re: f64, im: f64): f64 {
  return Math.sqrt(re * re + im * im);
}

/** A complex number that is changed in place, so that nothing is allocated while a signal runs. */
export class Phasor {
  re: f64 = 0;
  im: f64 = 0;

  @inline set(re: f64, im: f64): void {
    this.re = re;
    this.im = im;
  }

  setAngle(radians: f64): Phasor {
    NativeMath.sincos(radians);
    this.set(NativeMath.sincos_cos, NativeMath.sincos_sin);
    return this;
  }

  /** Becomes `a` times the conjugate of `b`: its angle is how far `a` leads `b`. */
  @inline setLead(a: Phasor, b: Phasor): void {
    this.set(a.re * b.re + a.im * b.im, a.im * b.re - a.re * b.im);
  }

  @inline multiply(by: Phasor): void {
    this.set(this.re * by.re - this.im * by.im, this.re * by.im + this.im * by.re);
  }

  rotate(radians: f64, gain: f64 = 1): void {
    NativeMath.sincos(radians);
    const cos = gain * NativeMath.sincos_cos;
    const sin = gain * NativeMath.sincos_sin;
    this.set(this.re * cos - this.im * sin, this.re * sin + this.im * cos);
  }

  /** Moves `share` of the way to `target`: one step of a one-pole low-pass. */
  @inline approach(target: Phasor, share: f64): void {
    this.set(this.re + share * (target.re - this.re), this.im + share * (target.im - this.im));
  }

  @inline get magnitude(): f64 {
    return magnitude(this.re, this.im);
  }

  get angle(): f64 {
    return Math.atan2(this.im, this.re);
  }

  /** False for NaN and for infinity, which stand for missing samples. */
  @inline get isKnown(): bool {
    return Math.abs(this.re) + Math.abs(this.im) < Infinity;
  }
}
