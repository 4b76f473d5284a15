// Arithmetic on rows of phasors. Frequencies are offsets from the centre of the carrier filter.
import { CYCLES_PER_SECOND } from "../common/track.js";
import type { Phasors } from "./history.js";

export interface Complex {
  re: number;
  im: number;
}

/** The angle by which a phasor turns in one cycle, for each hertz. */
export const RADIANS_PER_HZ: number = (2 * Math.PI) / CYCLES_PER_SECOND;

export const sizeOf = ({ re, im }: Complex): number => Math.sqrt(re * re + im * im);
export const angleOf = ({ re, im }: Complex): number => Math.atan2(im, re);

/** The mean of a[n] times the conjugate of b[n - lag], for n from `from` to `to`. */
export function correlate(a: Phasors, b: Phasors, from: number, to: number, lag = 0): Complex {
  let re = 0;
  let im = 0;
  for (let at = 2 * from, other = at - 2 * lag; at < 2 * to; at += 2, other += 2) {
    re += a[at] * b[other] + a[at + 1] * b[other + 1];
    im += a[at + 1] * b[other] - a[at] * b[other + 1];
  }
  return { re: re / (to - from), im: im / (to - from) };
}

export function meanPower(phasors: Phasors, from: number, to: number): number {
  return correlate(phasors, phasors, from, to).re;
}

/** The sum of the phasors from `from` to `to`, each turned back by what `hertz` has turned it since `from`. */
export function sumAt(phasors: Phasors, from: number, to: number, hertz: number): Complex {
  const cos = Math.cos(hertz * RADIANS_PER_HZ);
  const sin = Math.sin(hertz * RADIANS_PER_HZ);
  let re = 0;
  let im = 0;
  // Horner's rule.
  for (let at = 2 * to - 2; at >= 2 * from; at -= 2) {
    const turnedRe = re * cos + im * sin;
    im = im * cos - re * sin + phasors[at + 1];
    re = turnedRe + phasors[at];
  }
  return { re, im };
}

/** Turns each phasor in place by `angle`, and by what `hertz` adds to it from the first one on. */
export function turn(phasors: Phasors, hertz: number, angle: number): void {
  const cos = Math.cos(hertz * RADIANS_PER_HZ);
  const sin = Math.sin(hertz * RADIANS_PER_HZ);
  let re = Math.cos(angle);
  let im = Math.sin(angle);
  for (let at = 0; at < phasors.length; at += 2) {
    const turnedRe = phasors[at] * re - phasors[at + 1] * im;
    phasors[at + 1] = phasors[at] * im + phasors[at + 1] * re;
    phasors[at] = turnedRe;
    const nextRe = re * cos - im * sin;
    im = re * sin + im * cos;
    re = nextRe;
  }
}

export function squaresOf(phasors: Phasors): Phasors {
  const squares = new Float64Array(phasors.length);
  for (let at = 0; at < phasors.length; at += 2) {
    squares[at] = phasors[at] * phasors[at] - phasors[at + 1] * phasors[at + 1];
    squares[at + 1] = 2 * phasors[at] * phasors[at + 1];
  }
  return squares;
}
