import { oddPulses, otherCurrent, unkeyedCurrent } from "./current-checks.js";
import { type Finding, GRAVE } from "./finding.js";
import { pairOf } from "./pair.js";
import { cycleOf, type RailReading } from "./rail.js";
import { absent, keying, phase, steady, weak } from "./track-checks.js";

/** What no decoder could read comes before interference, which a decoder may survive. */
const CHECKS = [absent, steady, keying, weak, phase, unkeyedCurrent, otherCurrent, oddPulses];

/**
 * What is wrong during one block: the first finding that is grave, else the weightiest. Null if both rails carry a
 * clean, legal code.
 */
export function judge(readings: readonly RailReading[], block: number, isSound: readonly boolean[]): Finding | null {
  const rails = pairOf(readings, block, isSound);
  let best: Finding | null = null;
  for (const check of CHECKS) {
    const finding = check(rails, cycleOf(block));
    if (finding && finding.weight > (best?.weight ?? 0)) best = finding;
    if (best && best.weight >= GRAVE) break;
  }
  return best;
}
