import { frameBytes } from "../common/samples.js";
import { quantile } from "../common/statistics.js";
import { significant } from "../common/text.js";
import { CYCLES_PER_SECOND, SIDES } from "../common/track.js";
import { createPipeline } from "../decoder/pipeline.js";
import type { Cycle } from "../decoder/types.js";
import type { Profile } from "../profile/profile.js";
import { channelOf } from "../recording/floats.js";
import type { Calibration } from "./calibration.js";
import type { Coils } from "./coils.js";

/** RIS: pulses of 6.5 to 25 A, with up to 3 A between them. */
const [MIN_HIGH_A, MAX_HIGH_A, MAX_LOW_A] = [6.5, 25, 3];
const TYPICAL_HIGH_A = Math.sqrt(MIN_HIGH_A * MAX_HIGH_A);
/** Two periods of the slowest code. */
const WINDOW_CYCLES = 1.6 * CYCLES_PER_SECOND;
/** A 75 Hz level below this share of the peak, as seen in the first frames of each block, leaked through the filter. */
const LEAKAGE = 1e-4;
const PEAK_FRAMES = 256;

/** The 75 Hz level over a short while, per 1.0 of sample. */
interface Glimpse {
  high: number;
  low: number;
  /** 0: noise. 1: a carrier in one coil or both. 2: pulses in both. 3: opposed pulses, as a code has. */
  likeness: number;
}

/**
 * One scale for both coils, which puts the typical pulse in the middle of the legal levels. It rests on the
 * stretches that look most like a code, and on the stronger of those, so that silence, noise and a weak stray code
 * beside a real one are not blown up. With nothing but noise the scale is 1. Without pulses it has no range.
 */
export async function estimateScale(coils: Coils, profile?: Profile): Promise<Omit<Calibration, "scaleFrom">> {
  const glimpses: Glimpse[] = [];
  let cycles: Cycle[] = [];
  const onCycle = (cycle: Cycle): void => {
    if (cycles.push({ ...cycle }) < WINDOW_CYCLES) return;
    glimpses.push(glimpseOf(cycles));
    cycles = [];
  };
  const { sampleRateHz, input, invert } = coils;
  const pipeline = createPipeline({ sampleRateHz, input, invert, profile, onCycle, skipCauses: true });
  let peak = 0;
  for await (const frames of coils.frames(true)) {
    pipeline.pushBytes(frames);
    const start = frames.subarray(0, PEAK_FRAMES * frameBytes(input));
    for (const sample of SIDES.flatMap((side) => [...channelOf(start, input, input[side])])) {
      if (Number.isFinite(sample)) peak = Math.max(peak, Math.abs(sample));
    }
  }
  pipeline.end();
  if (glimpses.length === 0 && cycles.length > 0) glimpses.push(glimpseOf(cycles));

  const real = glimpses.filter(({ high }) => high > LEAKAGE * peak);
  const likeness = real.reduce((most, glimpse) => Math.max(most, glimpse.likeness), 1);
  const best = real.filter((glimpse) => glimpse.likeness === likeness);
  const strong = levelAt(0.9, best, "high");
  const typical = best.filter(({ high }) => high >= strong / 2);
  if (typical.length === 0) return { scaleA: 1 };
  const [high, low] = [levelAt(0.5, typical, "high"), levelAt(0.5, typical, "low")];
  // Shallow pulses are legal only near the bottom of the range.
  const shallow = likeness > 1 ? Math.max(MIN_HIGH_A / high, MAX_LOW_A / low) : Infinity;
  const scaleA = significant(Math.min(TYPICAL_HIGH_A / high, shallow), 3);
  if (likeness === 1) return { scaleA };
  const highestA = significant(Math.min(MAX_HIGH_A / strong, shallow), 3);
  return { scaleA, scaleRangeA: [significant(MIN_HIGH_A / high, 3), Math.max(scaleA, highestA)] };
}

function levelAt(share: number, glimpses: readonly Glimpse[], level: "high" | "low"): number {
  const levels = glimpses.map((glimpse) => glimpse[level]);
  return quantile(levels, share);
}

function glimpseOf(cycles: readonly Cycle[]): Glimpse {
  let [leftPower, rightPower, crossRe, crossIm] = [0, 0, 0, 0];
  const levels = cycles.map(({ leftRe, leftIm, rightRe, rightIm }) => {
    const [left, right] = [leftRe ** 2 + leftIm ** 2, rightRe ** 2 + rightIm ** 2];
    leftPower += left;
    rightPower += right;
    crossRe += leftRe * rightRe + leftIm * rightIm;
    crossIm += leftIm * rightRe - leftRe * rightIm;
    return Math.sqrt(Math.max(left, right));
  });
  // A pulse, and a gap, last at least a fifth of the period; a click is shorter.
  const [low, high] = [quantile(levels, 0.12), quantile(levels, 0.88)];
  const coherent = Math.hypot(crossRe, crossIm) > 0.7 * Math.sqrt(leftPower * rightPower);
  const oneSided = Math.max(leftPower, rightPower) > 25 * Math.min(leftPower, rightPower);
  const pulsed = coherent && !oneSided && low < 0.6 * high;
  const likeness = pulsed ? (crossRe < 0 ? 3 : 2) : coherent || oneSided ? 1 : 0;
  return { high, low, likeness };
}
