import { Phasor, TURN } from "./dsp/phasor";
import { CYCLE_RATE_HZ, cycles } from "./settings";

/** The longest window, in cycles: three of the slowest periods and their edges. */
export const MAX_WINDOW: i32 = 512;

/** How far a stray current can pull the first estimate, in radians per cycle: 1 Hz. */
const MIN_RANGE: f64 = TURN / CYCLE_RATE_HZ;
/** Within the range that is searched, the carrier barely turns in this many cycles, so they are summed first. */
const GROUP: i32 = 4;

/** One rail's phasors over a train, as f32 arrays. */
export class Window {
  length: i32 = 0;
  readonly re: StaticArray<f32> = new StaticArray<f32>(MAX_WINDOW);
  readonly im: StaticArray<f32> = new StaticArray<f32>(MAX_WINDOW);
}

/** Measures a rail's carrier frequency from its pulses, and stops its turning. */
export class CarrierFinder {
  private sumsRe: StaticArray<f64> = new StaticArray<f64>(MAX_WINDOW / GROUP);
  private sumsIm: StaticArray<f64> = new StaticArray<f64>(MAX_WINDOW / GROUP);
  private wave: Phasor = new Phasor();
  private step: Phasor = new Phasor();
  private nudge: Phasor = new Phasor();
  /** The mean square slope of the filter's own impulse response, relative to its power. */
  private filterRoughness: f64 = 10 / cycles("plan.edgeS") ** 2;

  /** `pulses` is 1 where the level is high. Returns the carrier's offset in Hz; `window` then holds it as at `middle`. */
  settle(window: Window, pulses: StaticArray<f32>, edges: i32, middle: f64): f64 {
    const coarse = this.turnWithinPulses(window, pulses);
    // From pulse to pulse, carriers that differ by the code rate look alike. So half that rate is searched each way.
    const range = Math.max(MIN_RANGE, (Math.PI * edges) / (2 * window.length));
    const turn = coarse + (edges > 1 ? this.turnBetweenPulses(window, pulses, coarse, range) : 0);
    const wave = this.wave.setAngle(turn * middle);
    const step = this.step.setAngle(-turn);
    let waveRe = wave.re;
    let waveIm = wave.im;
    const stepRe = step.re;
    const stepIm = step.im;
    const res = window.re;
    const ims = window.im;
    for (let n = 0, length = window.length; n < length; n++) {
      const re = f64(res[n]);
      const im = f64(ims[n]);
      res[n] = f32(re * waveRe - im * waveIm);
      ims[n] = f32(re * waveIm + im * waveRe);
      const next = waveRe * stepRe - waveIm * stepIm;
      waveIm = waveRe * stepIm + waveIm * stepRe;
      waveRe = next;
    }
    return (turn * CYCLE_RATE_HZ) / TURN;
  }

  /** The mean turn from one cycle to the next: never ambiguous, but not precise. */
  private turnWithinPulses(window: Window, pulses: StaticArray<f32>): f64 {
    const res = window.re;
    const ims = window.im;
    let re: f32 = 0;
    let im: f32 = 0;
    let power: f32 = 0;
    let roughness: f32 = 0;
    for (let n = 1, length = window.length; n < length; n++) {
      const weight = pulses[n] * pulses[n - 1];
      re += weight * (res[n] * res[n - 1] + ims[n] * ims[n - 1]);
      im += weight * (ims[n] * res[n - 1] - res[n] * ims[n - 1]);
      power += pulses[n] * pulses[n];
      roughness += (pulses[n] - pulses[n - 1]) * (pulses[n] - pulses[n - 1]);
    }
    // On its slopes a pulse rings at the filter's centre, so short pulses show only part of the offset.
    return Math.atan2(im, re) / Math.max(1 - roughness / (power * this.filterRoughness), 0.4);
  }

  /** The correction to `coarse` at which the pulses add up best. */
  private turnBetweenPulses(window: Window, pulses: StaticArray<f32>, coarse: f64, range: f64): f64 {
    const groups = this.sumGroups(window, pulses, coarse);
    // Half the width of a peak apart, and one point beyond the range.
    const spacing = Math.PI / window.length;
    const reach = i32(Math.ceil(range / spacing)) + 1;
    const step = this.step.setAngle(reach * spacing * GROUP);
    const nudge = this.nudge.setAngle(-spacing * GROUP);
    let best: f64 = -1;
    let bestAt: f64 = 0;
    let before: f64 = 0;
    let middle: f64 = 0;
    for (let k = -reach; k <= reach; k++) {
      const after = this.strength(groups, step);
      if (k >= 2 - reach && middle > before && middle >= after) {
        // The top of the parabola through three points. Of two peaks that are almost alike, the nearer one wins.
        const shift = (0.5 * (after - before)) / (2 * middle - before - after);
        const at = k - 1 + shift;
        const height = (middle + 0.25 * (after - before) * shift) * (1 - (0.1 * at * at) / (reach * reach));
        if (height > best) bestAt = at;
        best = Math.max(best, height);
      }
      before = middle;
      middle = after;
      step.multiply(nudge);
    }
    return bestAt * spacing;
  }

  private sumGroups(window: Window, pulses: StaticArray<f32>, turn: f64): i32 {
    const wave = this.wave.setAngle(0);
    const step = this.step.setAngle(-turn);
    const groups = (window.length + GROUP - 1) / GROUP;
    for (let group = 0; group < groups; group++) {
      let re: f64 = 0;
      let im: f64 = 0;
      for (let n = group * GROUP, end = min(n + GROUP, window.length); n < end; n++) {
        re += pulses[n] * (window.re[n] * wave.re - window.im[n] * wave.im);
        im += pulses[n] * (window.re[n] * wave.im + window.im[n] * wave.re);
        wave.multiply(step);
      }
      this.sumsRe[group] = re;
      this.sumsIm[group] = im;
    }
    return groups;
  }

  private strength(groups: i32, step: Phasor): f64 {
    let re: f64 = 0;
    let im: f64 = 0;
    for (let group = groups - 1; group >= 0; group--) {
      const next = re * step.re - im * step.im + this.sumsRe[group];
      im = re * step.im + im * step.re + this.sumsIm[group];
      re = next;
    }
    return Math.sqrt(re * re + im * im);
  }
}
