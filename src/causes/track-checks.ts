// What may be wrong with the track's own current: it is absent, steady, wrongly keyed, weak, or not opposed.
import { CYCLES_PER_SECOND } from "../common/track.js";
import { type Finding, found, SLIGHT } from "./finding.js";
import { LEGAL, LEVEL_ERROR_A, MIN_CURRENT_A, STEADY_STEP_A, STRAY, WEAK_A, WEAK_STEP_A } from "./limits.js";
import { breachOf, hasCode, isKeyed, likeness, meanOf, otherThan, type Pair, type Rail } from "./pair.js";
import { angleOf, correlate } from "./phasors.js";
import { BLOCK } from "./rail.js";

/** Without a rhythm to read a level by, up to this share of the other currents may pass for the carrier. */
const LEAK = 0.4;
/** A step shows clearly while the other currents are less than this share of it. */
const CLEAR = 0.6;
/** A rail that is no more than this above a weak one is as weak. */
const ALIKE_A = 0.7;
const MAX_OFFSET_S = 0.05;
/** How far from opposed the currents are. */
const PHASE_DEG = { limit: 30, slight: 35, grave: 60 };

/** A faint current in one rail, or in phase in both, is no track current. Nor is what a strong line leaves of itself. */
export function absent(rails: Pair, cycle: number): Finding | null {
  const [left, right] = rails;
  if (rails.some((rail) => rail.isSound) || rails.every((rail) => rail.isBuried)) return null;
  const isUnder = (rail: Rail, limitA: number): boolean =>
    rail.highA < limitA + (rail.rhythm ? 0 : LEAK * rail.excessA);
  const isFaint = (rail: Rail): boolean => (rail.isBuried ? !rail.rhythm : isUnder(rail, STRAY.limitA + LEVEL_ERROR_A));
  const isDead = (rail: Rail): boolean => !rail.isBuried && isUnder(rail, MIN_CURRENT_A);
  const isInPhase = (): boolean =>
    rails.every((rail) => rail.otherA < MIN_CURRENT_A) &&
    likeness(left.reading.raw, right.reading.raw, cycle, 4 * BLOCK).inPhase > 0.9;
  const isAbsent = rails.every(isFaint) && (rails.some(isDead) || isInPhase());
  return isAbsent ? found("absent", rails, 1, Math.min(left.highA, right.highA), LEGAL.minHighA) : null;
}

export function steady(rails: Pair): Finding | null {
  const isSteady = (rail: Rail): boolean =>
    !rail.isBuried && !rail.isSound && rail.lowA >= MIN_CURRENT_A && rail.stepA < STEADY_STEP_A + 0.5 * rail.excessA;
  const named = rails.filter(isSteady);
  if (named.length === 0 || (named.length === 1 && !isTrackCarrier(named[0], otherThan(named[0], rails)))) return null;
  return found("steady", named, 1, meanOf(named, "stepA"), LEGAL.minStepA);
}

/**
 * Whether a steady current in one rail is the track's. A faint one is a line in a dead rail. A strong one beside a
 * keyed rail of another level is a current that was added to the code.
 */
function isTrackCarrier(rail: Rail, other: Rail): boolean {
  const isOtherUnkeyed = other.isBuried ? !other.rhythm && !other.isSound : other.lowA > WEAK_A || other.highA < WEAK_A;
  const isAlike = Math.abs(rail.highA - other.highA) <= LEGAL.maxImbalanceA && rail.excessA < MIN_CURRENT_A;
  return rail.lowA >= WEAK_A && (isOtherUnkeyed || isAlike);
}

/** The track keys both rails at once, so a wrong rhythm beside a right one is no fault of the keying. */
export function keying(rails: Pair): Finding | null {
  const keyed = rails.filter(isKeyed).filter((rail) => rail.excessA < CLEAR * rail.stepA);
  if (keyed.length === 0) return null;
  const clearest = keyed.reduce((a, b) => (b.excessA / b.stepA < a.excessA / a.stepA ? b : a));
  const breach = breachOf(clearest.rhythm);
  if (!breach || clearest.isSound) return null;
  // A weak rail is left to `weak`, but a pulse that is too short comes out of the filter too low as well.
  if (clearest.highA < WEAK_A && breach.symptom !== "duty-cycle") return null;
  const other = otherThan(clearest, rails);
  if (!other.rhythm) {
    // Where other currents hide the second rail's pulses, one very clear rail will do.
    const isHidden = other.excessA > MIN_CURRENT_A && !other.isSound;
    return isHidden && clearest.excessA < 0.25 * clearest.stepA ? { ...breach, side: "both" } : null;
  }
  const second = breachOf(other.rhythm);
  const agrees =
    second?.symptom === breach.symptom && Math.abs(second.value - breach.value) <= 0.04 * breach.limit + 0.03;
  return agrees ? { ...breach, side: "both" } : null;
}

interface Weakness {
  weight: number;
  highA: number;
  stepA: number;
  /** The share of the other currents by which they may lower pulses that keep a rhythm. */
  hidden: number;
}

const TOO_WEAK: Weakness = { weight: 1, highA: WEAK_A, stepA: WEAK_STEP_A, hidden: 0.15 };
const BELOW_LEGAL: Weakness = {
  weight: 2 * SLIGHT,
  highA: LEGAL.minHighA - LEVEL_ERROR_A,
  stepA: LEGAL.minStepA - LEVEL_ERROR_A,
  hidden: LEAK,
};

export function weak(rails: Pair): Finding | null {
  return weakerThan(TOO_WEAK, rails) ?? weakerThan(BELOW_LEGAL, rails);
}

function weakerThan({ weight, highA, stepA, hidden }: Weakness, rails: Pair): Finding | null {
  const isLow = (rail: Rail): boolean => rail.highA < highA - (rail.rhythm ? hidden : LEAK) * rail.excessA;
  // In a rail that is far above the other, a high low level is a current that was added, not a step that is lacking.
  const hasSmallStep = (rail: Rail): boolean =>
    isKeyed(rail) &&
    rail.stepA < stepA &&
    rail.excessA < CLEAR * rail.stepA + 0.5 &&
    rail.highA < otherThan(rail, rails).highA + 2;
  const weakRails = rails.filter((rail) => !rail.isBuried && !rail.isSound && (isLow(rail) || hasSmallStep(rail)));
  if (weakRails.length === 0) return null;
  const [one] = weakRails;
  const other = otherThan(one, rails);
  const isAlike = isLow(one)
    ? other.highA < Math.max(one.highA + ALIKE_A, other.isSound ? 0 : highA)
    : other.stepA < one.stepA + ALIKE_A;
  const named = isAlike && !(other.isBuried && other.isSound) ? rails : weakRails;
  return isLow(one)
    ? found("high-level", named, weight, meanOf(named, "highA"), LEGAL.minHighA)
    : found("step", named, weight, meanOf(named, "stepA"), LEGAL.minStepA);
}

/** Both rails have a code, but not the same one, or not at the same moments, or not opposed. */
export function phase(rails: Pair, cycle: number): Finding | null {
  const [left, right] = rails;
  if (!left.rhythm || !right.rhythm || !rails.every((rail) => hasCode(rail) && rail.highA >= WEAK_A)) return null;
  const [leftCode, rightCode] = [left.rhythm.nearestCode, right.rhythm.nearestCode];
  if (leftCode !== rightCode) return found("codes-differ", rails, SLIGHT, rightCode, leftCode);
  const rise = left.rhythm.rises.findLast((edge) => edge <= cycle + BLOCK) ?? left.rhythm.rises[0];
  const offsetS = Math.min(...right.rhythm.rises.map((edge) => Math.abs(edge - rise))) / CYCLES_PER_SECOND;
  if (offsetS > MAX_OFFSET_S) return found("offset", rails, 4 * SLIGHT, offsetS, MAX_OFFSET_S);
  const [from, to] = [cycle - 4 * BLOCK, cycle + 5 * BLOCK];
  // The track's own currents are what is left without the others.
  const [a, b] = rails.map(({ reading: { raw, other } }) =>
    raw.slice(2 * from, 2 * to).map((part, at) => part - other[2 * from + at]),
  );
  const offDeg = 180 - (Math.abs(angleOf(correlate(a, b, 0, to - from))) * 180) / Math.PI;
  if (offDeg <= PHASE_DEG.slight) return null;
  return found("phase", rails, offDeg > PHASE_DEG.grave ? 1 : 2 * SLIGHT, offDeg, PHASE_DEG.limit);
}
