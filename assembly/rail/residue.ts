// What the fitted pulses leave unexplained. All figures are shares of the step.
import { add, addProduct, firstOf, get, LANES, larger, largest, mul, splat, sub, total } from "../dsp/lanes";
import { magnitude, TURN } from "../dsp/phasor";
import { Wave } from "../dsp/wave";
import { Train } from "../train";
import { MAX_WINDOW, Window } from "./window";

/** Lays the periods over each other: noise averages out, and what repeats with the pulses stays. */
export class Fold {
  /** The furthest that the mean period is from the fitted pulse. */
  distortion: f64 = 0;
  /** Keying moves the phasor along a line, which gives 0. Two lines that beat move it in a circle, which gives 1. */
  beat: f64 = 0;
  private wave: Wave = new Wave(MAX_WINDOW);

  measure(window: Window, period: f64): void {
    const width = max(1, min(i32(period + 0.5), window.length));
    const periods = i32((window.length - width) / Math.max(period, 1)) + 1;
    const wave = this.wave.fill(0, TURN / period, width);
    let worst = splat(0);
    let alongRe = worst;
    let alongIm = worst;
    let acrossRe = worst;
    let acrossIm = worst;
    for (let n = 0; n < width; n += LANES) {
      let along = splat(0);
      let across = along;
      let pulses = along;
      for (let back = 0; back < periods; back++) {
        const at = window.length - width - i32(back * period + 0.5) + n;
        along = add(along, get(window.along, at));
        across = add(across, get(window.across, at));
        pulses = add(pulses, get(window.pulses, at));
      }
      const error = firstOf(sub(along, pulses), width - n);
      worst = larger(worst, mul(error, error));
      along = firstOf(along, width - n);
      across = firstOf(across, width - n);
      alongRe = addProduct(alongRe, along, get(wave.re, n));
      alongIm = addProduct(alongIm, along, get(wave.im, n));
      acrossRe = addProduct(acrossRe, across, get(wave.re, n));
      acrossIm = addProduct(acrossIm, across, get(wave.im, n));
    }
    this.distortion = Math.sqrt(largest(worst)) / periods;
    this.beat = magnitude(total(acrossRe), total(acrossIm)) / magnitude(total(alongRe), total(alongIm));
  }
}

/** RMS. */
export function noise(window: Window): f64 {
  let squares = splat(0);
  for (let n = 0; n < window.length; n += LANES) {
    const along = sub(get(window.along, n), get(window.pulses, n));
    const across = get(window.across, n);
    squares = add(squares, firstOf(addProduct(mul(along, along), across, across), window.length - n));
  }
  return Math.sqrt(total(squares) / f32(window.length));
}

/** How far the level moves against edge `index`, near that edge: the sign of a pulse that the train leaves out. */
export function backswing(window: Window, train: Train, index: i32): f64 {
  const sign: f32 = train.rises(index) ? 1 : -1;
  let furthest: f32 = -Infinity;
  let back: f32 = 0;
  for (let n = window.border(train, index), to = window.border(train, index + 1); n <= to; n++) {
    furthest = max(furthest, sign * window.along[n]);
    back = max(back, furthest - sign * window.along[n]);
  }
  return back;
}
