// Currents that are not the track's, and what they do to its pulses.
import { CYCLES_PER_SECOND } from "../common/track.js";
import { type Finding, found, SLIGHT } from "./finding.js";
import type { Phasors } from "./history.js";
import { LEGAL, LEVEL_ERROR_A, MIN_CURRENT_A, STRAY, WEAK_STEP_A } from "./limits.js";
import { LAGS } from "./line.js";
import { hasCode, likeness, meanOf, otherThan, type Pair, type Rail } from "./pair.js";
import { BLOCK } from "./rail.js";

/** Interference is grave at this weight, which is less than that of a grave fault in the track's own current. */
const BURYING = 0.8;
/** A current that is a smaller share of the step does no harm. */
const MIN_HARM = 0.15;

/** Such a rail is named along with the one in which a current was found. */
const isLostInCurrent = (rail: Rail): boolean => rail.isBuried && !rail.isSound;

/** A current at the carrier's own frequency, or a burst, passes for the carrier. Its levels give it away. */
export function unkeyedCurrent(rails: Pair, cycle: number): Finding | null {
  const [left, right] = rails;
  const { inPhase } = likeness(left.reading.raw, right.reading.raw, cycle);
  const isAdded = (rail: Rail): boolean =>
    rail.lowA > LEGAL.maxLowA + STRAY.limitA ||
    (!hasCode(rail) && rail.highA > Math.max(LEGAL.minHighA, otherThan(rail, rails).highA) * 1.3 + LEGAL.maxImbalanceA);
  const isCommon = inPhase > 0.6 && rails.every((rail) => !hasCode(rail) && rail.highA > LEGAL.minHighA + rail.otherA);
  const named = isCommon ? rails : rails.filter((rail) => isAdded(rail) && !rail.isSound);
  // A current that flows between the pulses of both rails, and is opposed, is the track's own.
  const isRaised = (rail: Rail): boolean => hasCode(rail) && rail.lowA > LEGAL.maxLowA + LEVEL_ERROR_A;
  if (inPhase < -0.9 && rails.every(isRaised))
    return found("low-level", rails, named.length > 0 ? 1 : 2 * SLIGHT, meanOf(rails, "lowA"), LEGAL.maxLowA);
  if (named.length === 0) return null;
  const isShared = isLostInCurrent(otherThan(named[0], rails));
  return interference(isShared ? rails : named, rails, cycle, BURYING, "raw", inPhase);
}

/** A current that could be told from the carrier. */
export function otherCurrent(rails: Pair, cycle: number): Finding | null {
  const [left, right] = rails;
  const worst = harmIn(left) > harmIn(right) ? left : right;
  if (harmIn(worst) < MIN_HARM) return null;
  const { inPhase, any } = likeness(left.reading.other, right.reading.other, cycle);
  const isShared = any > 0.7 || isLostInCurrent(otherThan(worst, rails));
  const weight = worst.isBuried ? BURYING : SLIGHT * Math.min(3, 3 * harmIn(worst));
  return interference(isShared ? rails : [worst], rails, cycle, weight, "other", inPhase);
}

/** The other currents as a share of the step. A buried rail has no step to go by, and counts in amperes. */
function harmIn({ isSound, isBuried, otherA, excessA, stepA }: Rail): number {
  if (isSound || otherA < MIN_CURRENT_A) return 0;
  return Math.max(excessA, otherA / 3) / (isBuried ? 1 : Math.max(LEGAL.minStepA, stepA));
}

/** Pulses that keep no time: in both rails they are the track's, and in one something adds to them or cuts them. */
export function oddPulses(rails: Pair, cycle: number): Finding | null {
  const odd = rails.filter((rail) => !hasCode(rail) && !rail.isSound && rail.stepA >= WEAK_STEP_A);
  if (odd.length === 0) return null;
  if (odd.length > 1)
    return rails.every((rail) => rail.excessA < MIN_CURRENT_A) ? found("irregular", rails, SLIGHT / 2) : null;
  const [one] = odd;
  const other = otherThan(one, rails);
  if (!hasCode(other)) return null;
  const [inPulsesA, inGapsA] = [other.highA, other.lowA].map((levelA) => levelWhile(one, other, levelA, cycle));
  if (one.highA > other.highA + LEGAL.maxImbalanceA || inGapsA > other.lowA + 0.2 * other.stepA)
    return interference(odd, rails, cycle, 2 * SLIGHT, "raw");
  return inPulsesA < 0.8 * one.highA ? found("lost-pulses", odd, SLIGHT, inPulsesA, other.highA) : null;
}

/** The mean level of one rail while another is near `guideA`, within a second of `cycle`. */
function levelWhile(rail: Rail, guide: Rail, guideA: number, cycle: number): number {
  let sum = 0;
  let count = 0;
  for (let n = cycle - CYCLES_PER_SECOND; n < cycle + CYCLES_PER_SECOND; n++) {
    if (!(Math.abs(guide.reading.envelopeA[n] - guideA) < 0.15 * guide.stepA)) continue;
    sum += rail.reading.envelopeA[n];
    count++;
  }
  return sum / count;
}

/**
 * A current in the `named` rails, with its phasors, from which its level and frequency are measured later. `foundIn`
 * says whether it was split from the carrier ("other") or passed for it ("raw"). The track's currents are opposed, so
 * adding the second rail takes them off better than that split does.
 */
function interference(
  named: readonly Rail[],
  rails: Pair,
  cycle: number,
  weight: number,
  foundIn: "raw" | "other",
  inPhase = 0,
): Finding {
  const part = (phasors: Phasors): Phasors => phasors.subarray(2 * (cycle - LAGS), 2 * (cycle + BLOCK));
  const phasorsIn = (rail: Rail): Phasors => {
    const other = otherThan(rail, rails);
    const [own, otherRaw, otherRest] = [rail.reading.raw, other.reading.raw, other.reading.other].map(part);
    // A slight current would drown in the difference that the two rails may have.
    const isLarge = foundIn === "raw" || rail.otherA > 0.3 * other.highA;
    if (isLarge && named.length === 1 && hasCode(other)) return own.map((it, at) => it + otherRaw[at] - otherRest[at]);
    if (isLarge && inPhase > 0.8) return own.map((it, at) => (it + otherRaw[at]) / 2);
    return part(rail.reading[foundIn]);
  };
  const currents = named.map((rail) => ({
    phasors: phasorsIn(rail),
    chopperPower: rail.otherA ** 2 - rail.excessA ** 2,
  }));
  return { ...found("other-current", named, weight), currents, isOpposed: inPhase < -0.8 };
}
