import { addProduct, Floats, firstOf, get, LANES, mul, newFloats, put, splat, sub, total } from "../dsp/lanes";
import { TURN } from "../dsp/phasor";
import { Wave } from "../dsp/wave";
import { CYCLE_RATE_HZ, cycles } from "../settings";
import { MAX_WINDOW, Window } from "./window";

/** How far a stray current can pull the first estimate, in radians per cycle: 1 Hz. */
const MIN_RANGE: f64 = TURN / CYCLE_RATE_HZ;
/** Within the range that is searched, the carrier turns little in this many cycles, so they are summed first. */
const GROUP: i32 = 8;
const MAX_REACH: i32 = 32;

/** Measures a rail's carrier frequency from its pulses, and stops its turning. Turns are in radians per cycle. */
export class CarrierFinder {
  private wave: Wave = new Wave(MAX_WINDOW);
  private sumsRe: Floats = newFloats(MAX_WINDOW / GROUP);
  private sumsIm: Floats = newFloats(MAX_WINDOW / GROUP);
  private powers: Floats = newFloats(2 * MAX_REACH + 1);
  /** The mean square slope of the filter's own impulse response, relative to its power. */
  private filterRoughness: f64 = 10 / cycles("plan.edgeS") ** 2;

  /** Returns the carrier's offset in Hz. The window's phasors then stand as they did at sample `middle`. */
  settle(window: Window, edges: i32, middle: f64): f64 {
    const coarse = this.turnWithinPulses(window);
    // From pulse to pulse, carriers that differ by the code rate look alike. So half that rate is searched each way.
    const range = Math.max(MIN_RANGE, (Math.PI * edges) / (2 * window.length));
    const turn = edges > 1 ? this.turnBetweenPulses(window, coarse, range) : coarse;
    const wave = this.wave.fill(turn * middle, -turn, window.length);
    const res = window.re;
    const ims = window.im;
    for (let n = 0, length = window.length; n < length; n += LANES) {
      const re = get(res, n);
      const im = get(ims, n);
      const waveRe = get(wave.re, n);
      const waveIm = get(wave.im, n);
      put(res, n, sub(mul(re, waveRe), mul(im, waveIm)));
      put(ims, n, addProduct(mul(re, waveIm), im, waveRe));
    }
    return (turn * CYCLE_RATE_HZ) / TURN;
  }

  /** The mean turn from one cycle to the next: never ambiguous, but not precise. */
  private turnWithinPulses(window: Window): f64 {
    const res = window.re;
    const ims = window.im;
    const pulses = window.pulses;
    let leadRe = splat(0);
    let leadIm = leadRe;
    let power = leadRe;
    let roughness = leadRe;
    for (let n = 1, length = window.length; n < length; n += LANES) {
      const pulse = firstOf(get(pulses, n), length - n);
      const before = firstOf(get(pulses, n - 1), length - n);
      const re = mul(pulse, get(res, n));
      const im = mul(pulse, get(ims, n));
      const beforeRe = mul(before, get(res, n - 1));
      const beforeIm = mul(before, get(ims, n - 1));
      leadRe = addProduct(addProduct(leadRe, re, beforeRe), im, beforeIm);
      leadIm = sub(addProduct(leadIm, im, beforeRe), mul(re, beforeIm));
      power = addProduct(power, pulse, pulse);
      roughness = addProduct(roughness, sub(pulse, before), sub(pulse, before));
    }
    // On its slopes a pulse rings at the filter's centre, so short pulses show only part of the offset.
    const shown = Math.max(1 - total(roughness) / (total(power) * this.filterRoughness), 0.4);
    return Math.atan2(total(leadIm), total(leadRe)) / shown;
  }

  /** The turn near `coarse` at which the pulses add up best. */
  private turnBetweenPulses(window: Window, coarse: f64, range: f64): f64 {
    // Half the width of a peak apart, and one point beyond the range.
    const spacing = Math.PI / window.length;
    const reach = min(i32(Math.ceil(range / spacing)) + 1, MAX_REACH);
    this.tryTurns(this.sumGroups(window, coarse), coarse - reach * spacing, spacing, 2 * reach + 1);
    const powers = this.powers;
    let best: f64 = 0;
    let bestAt: f64 = 0;
    for (let k = 1; k < 2 * reach; k++) {
      if (!(powers[k] > powers[k - 1] && powers[k] >= powers[k + 1])) continue;
      // The top of the parabola through three points. Of two peaks that are almost alike, the nearer one wins.
      const before = Math.sqrt(powers[k - 1]);
      const peak = Math.sqrt(powers[k]);
      const after = Math.sqrt(powers[k + 1]);
      const shift = (0.5 * (after - before)) / (2 * peak - before - after);
      const at = k - reach + shift;
      const height = (peak + 0.25 * (after - before) * shift) * (1 - (0.1 * at * at) / (reach * reach));
      if (height > best) bestAt = at;
      best = Math.max(best, height);
    }
    return coarse + bestAt * spacing;
  }

  private sumGroups(window: Window, turn: f64): i32 {
    const wave = this.wave.fill(0, -turn, GROUP);
    const length = window.length;
    let groups = 0;
    for (let n = 0; n < length; groups++) {
      let sumRe = splat(0);
      let sumIm = sumRe;
      for (let k = 0; k < GROUP && n < length; k += LANES, n += LANES) {
        const pulse = firstOf(get(window.pulses, n), length - n);
        const re = mul(pulse, get(window.re, n));
        const im = mul(pulse, get(window.im, n));
        sumRe = sub(addProduct(sumRe, re, get(wave.re, k)), mul(im, get(wave.im, k)));
        sumIm = addProduct(addProduct(sumIm, re, get(wave.im, k)), im, get(wave.re, k));
      }
      this.sumsRe[groups] = total(sumRe);
      this.sumsIm[groups] = total(sumIm);
    }
    return groups;
  }

  /** The power of the groups' sum at each of `count` turns, a turn to a lane, by Horner's rule. */
  private tryTurns(groups: i32, first: f64, spacing: f64, count: i32): void {
    const steps = this.wave.fill(-first * GROUP, -spacing * GROUP, count);
    for (let k = 0; k < count; k += LANES) {
      const stepRe = get(steps.re, k);
      const stepIm = get(steps.im, k);
      let re = splat(0);
      let im = re;
      for (let group = groups - 1; group >= 0; group--) {
        const next = sub(addProduct(splat(this.sumsRe[group]), re, stepRe), mul(im, stepIm));
        im = addProduct(addProduct(splat(this.sumsIm[group]), re, stepIm), im, stepRe);
        re = next;
      }
      put(this.powers, k, addProduct(mul(re, re), im, im));
    }
  }
}
