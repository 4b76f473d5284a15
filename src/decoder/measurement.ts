import { round } from "../common/text.js";
import type { Levels, Measurement } from "./types.js";

const noLevels = (): Levels => ({ highA: 0, lowA: 0, stepA: 0 });

export function noMeasurement(): Measurement {
  return { ratePerMin: 0, dutyCycle: 0, carrierHz: 0, phaseDeg: 0, left: noLevels(), right: noLevels() };
}

/** Makes `mean` that of `count` measurements, of which `next` is the last. */
export function addToMean(mean: Measurement, next: Measurement, count: number): void {
  mean.ratePerMin += (next.ratePerMin - mean.ratePerMin) / count;
  mean.dutyCycle += (next.dutyCycle - mean.dutyCycle) / count;
  mean.carrierHz += (next.carrierHz - mean.carrierHz) / count;
  mean.phaseDeg += (next.phaseDeg - mean.phaseDeg) / count;
  addLevels(mean.left, next.left, count);
  addLevels(mean.right, next.right, count);
}

function addLevels(mean: Levels, next: Levels, count: number): void {
  mean.highA += (next.highA - mean.highA) / count;
  mean.lowA += (next.lowA - mean.lowA) / count;
  mean.stepA += (next.stepA - mean.stepA) / count;
}

/** A copy, with no more digits than the measurement has. */
export function rounded({ ratePerMin, dutyCycle, carrierHz, phaseDeg, left, right }: Measurement): Measurement {
  const levels = ({ highA, lowA, stepA }: Levels): Levels => ({
    highA: round(highA, 2),
    lowA: round(lowA, 2),
    stepA: round(stepA, 2),
  });
  return {
    ratePerMin: round(ratePerMin, 2),
    dutyCycle: round(dutyCycle, 3),
    carrierHz: round(carrierHz, 2),
    phaseDeg: round(phaseDeg, 1),
    left: levels(left),
    right: levels(right),
  };
}
