import type { Span } from "../common/track.js";
import { uniformAt } from "./random.js";

/** How a relay switches between the high and the low level. Without a rate it stays high. */
export interface Keying extends Span {
  ratePerMin?: number;
  dutyCycle?: number;
  /** How far into its period the keying is at `startS`, 0 to 1. A period starts with its pulse. */
  keyingPhase?: number;
  jitterS?: number;
  bounceS?: number;
  seed: number;
}

/** The stretches at the high level that lie between two times, in order. */
export function pulses(keying: Keying, fromS: number = keying.startS, toS: number = keying.endS): Span[] {
  const { ratePerMin, dutyCycle = 0.5, keyingPhase = 0, jitterS = 0, bounceS = 0, seed } = keying;
  const found: Span[] = [];
  let reachedS = Math.max(fromS, keying.startS);
  const lastS = Math.min(toS, keying.endS);
  const close = (startS: number, endS: number): void => {
    const pulse = { startS: Math.max(startS, reachedS), endS: Math.min(endS, lastS) };
    if (pulse.endS <= pulse.startS) return;
    found.push(pulse);
    reachedS = pulse.endS;
  };
  if (!ratePerMin) {
    close(reachedS, lastS);
    return found;
  }
  const periodS = 60 / ratePerMin;
  const originS = keying.startS - keyingPhase * periodS;
  const shiftS = (edge: number): number => jitterS && jitterS * (2 * uniformAt(seed, edge) - 1);
  const first = Math.floor((reachedS - jitterS - bounceS - originS) / periodS);
  for (let n = first; originS + n * periodS - jitterS < lastS; n++) {
    const onS = originS + n * periodS + shiftS(2 * n);
    const offS = originS + (n + dutyCycle) * periodS + shiftS(2 * n + 1);
    // A contact that bounces opens twice after it closes, and closes once more after it opens.
    if (bounceS) close(onS, onS + 0.2 * bounceS);
    if (bounceS) close(onS + 0.45 * bounceS, onS + 0.8 * bounceS);
    close(onS + bounceS, offS);
    if (bounceS) close(offS + 0.6 * bounceS, offS + bounceS);
  }
  return found;
}

/** Walks from one time to another, in stretches of one level. */
export function eachLevel(
  keying: Keying,
  fromS: number,
  toS: number,
  visit: (startS: number, endS: number, high: boolean) => void,
): void {
  let atS = Math.max(fromS, keying.startS);
  const lastS = Math.min(toS, keying.endS);
  if (atS >= lastS) return;
  for (const pulse of pulses(keying, atS, lastS)) {
    if (pulse.startS > atS) visit(atS, pulse.startS, false);
    visit(pulse.startS, pulse.endS, true);
    atS = pulse.endS;
  }
  if (lastS > atS) visit(atS, lastS, false);
}
