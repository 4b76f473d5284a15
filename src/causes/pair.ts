// Both rails during one block, as the checks see them.
import { SIDES, type Side } from "../common/track.js";
import { type Finding, GRAVE, SLIGHT } from "./finding.js";
import type { Phasors } from "./history.js";
import { BURIED_A, LEGAL, STEADY_STEP_A } from "./limits.js";
import { correlate, meanPower, sizeOf } from "./phasors.js";
import { BLOCK, type RailReading, type RailState } from "./rail.js";
import type { Rhythm } from "./rhythm.js";

export interface Rail extends Omit<RailState, "toneA"> {
  side: Side;
  reading: RailReading;
  stepA: number;
  /** The decoder had a code from it all along, so that nothing in it did harm. */
  isSound: boolean;
  /** Other currents are too strong for its levels to mean much. */
  isBuried: boolean;
}

export type Pair = readonly [left: Rail, right: Rail];

export function pairOf(readings: readonly RailReading[], block: number, isSound: readonly boolean[]): Pair {
  const [left, right] = readings.map((reading, at): Rail => {
    const { highA, lowA, otherA, excessA, rhythm } = reading.blocks[block];
    const [stepA, isBuried] = [highA - lowA, excessA > BURIED_A];
    return { highA, lowA, otherA, excessA, rhythm, side: SIDES[at], reading, stepA, isBuried, isSound: isSound[at] };
  });
  return [left, right];
}

export const otherThan = (rail: Rail, [left, right]: Pair): Rail => (rail === left ? right : left);

export const meanOf = (rails: readonly Rail[], level: "highA" | "lowA" | "stepA"): number =>
  rails.reduce((sum, rail) => sum + rail[level], 0) / rails.length;

export const isKeyed = (rail: Rail): rail is Rail & { rhythm: Rhythm } =>
  rail.rhythm !== null && rail.stepA >= STEADY_STEP_A && !rail.isBuried;

/** Whether its pulses are those of a code, or nearly so, whatever their level. */
export const hasCode = (rail: Rail): boolean => isKeyed(rail) && (breachOf(rail.rhythm)?.weight ?? 0) < GRAVE;

/** The limit that a rhythm breaks by more than the error of measuring. Of several, a grave one. */
export function breachOf(rhythm: Rhythm): Omit<Finding, "side"> | null {
  const { carrierHz, ratePerMin, rateErrorPerMin, nearestCode, dutyCycle } = rhythm;
  const dutyError = (0.006 * ratePerMin) / 60;
  const limits = [
    ["carrier", carrierHz, LEGAL.carrierHz, LEGAL.carrierToleranceHz, 0.15, 0.8],
    ["rate", ratePerMin, nearestCode, LEGAL.rateTolerancePerMin, rateErrorPerMin, rateErrorPerMin + 0.02 * nearestCode],
    ["duty-cycle", dutyCycle, 0.5, LEGAL.maxDutyCycle - 0.5, dutyError, Math.max(dutyError, 0.03)],
  ] as const;
  let worst: Omit<Finding, "side"> | null = null;
  for (const [symptom, value, centre, tolerance, slightBeyond, graveBeyond] of limits) {
    const beyond = Math.abs(value - centre) - tolerance;
    const weight = beyond > graveBeyond ? 1 : beyond > slightBeyond ? 2 * SLIGHT : 0;
    const limit = centre + Math.sign(value - centre) * tolerance;
    if (weight > (worst?.weight ?? 0)) worst = { symptom, weight, value, limit };
  }
  return worst;
}

/** From 1 for two currents in phase to -1 for opposed ones, and how alike they are whatever their phase. */
export function likeness(a: Phasors, b: Phasors, cycle: number, reach = BLOCK): { inPhase: number; any: number } {
  const [from, to] = [cycle - reach, cycle + BLOCK + reach];
  const product = correlate(a, b, from, to);
  const power = (meanPower(a, from, to) + meanPower(b, from, to)) / 2 + 1e-9;
  return { inPhase: product.re / power, any: sizeOf(product) / power };
}
