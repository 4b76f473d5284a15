// What is wrong during one block, from both rails' states. The thresholds are the project's own; docs/causes.md has them.
import { CYCLES_PER_SECOND, SIDES, type Side } from "../common/track.js";
import type { Phasors } from "./history.js";
import { LEGAL, STRAY } from "./limits.js";
import { LAGS } from "./line.js";
import { angleOf, correlate, meanPower, sizeOf } from "./phasors.js";
import { BLOCK, cycleOf, type RailReading, type RailState } from "./rail.js";
import type { Rhythm } from "./rhythm.js";

export type Symptom =
  | "absent"
  | "steady"
  | "high-level"
  | "step"
  | "lost-pulses"
  | "rate"
  | "duty-cycle"
  | "carrier"
  | "low-level"
  | "irregular"
  | "other-current"
  | "phase"
  | "offset"
  | "codes-differ";

export interface Finding {
  symptom: Symptom;
  side: Side | "both";
  /** What a second of it counts. Below `GRAVE`, a decoder may well ride it out. */
  weight: number;
  value: number;
  limit: number;
  /** Of another current: its phasors in each rail that is named, for a `LineMeter`, and whether it is opposed. */
  currents?: { phasors: Phasors; chopperPower: number }[];
  isOpposed?: boolean;
}

export const GRAVE = 0.5;
const SLIGHT = 0.05;

/** Less is no current to speak of. */
const MIN_CURRENT_A = 1;
/** Between a stray code and the weakest legal one. */
export const WEAK_A = 4.7;
const WEAK_STEP_A = 2.5;
const STEADY_STEP_A = 1.2;
/** More than a stray code and an inverter line together. */
const BURIED_A = 4.2;
/** A current that is a smaller share of the step does no harm. */
const MIN_HARM = 0.15;
/** Levels are known no better than this. */
const LEVEL_ERROR_A = 0.4;
const MAX_OFFSET_S = 0.05;
const PHASE_DEG = { slight: 35, grave: 60, limit: 30 };

/** One rail during the block, and whether the decoder had a code from it all along. */
interface Rail extends Omit<RailState, "toneA"> {
  side: Side;
  reading: RailReading;
  isSound: boolean;
  stepA: number;
  /** Other currents are too strong for its levels to mean much. */
  isBuried: boolean;
}

type Pair = readonly [Rail, Rail];

/** The first finding that is grave, else the weightiest. Null if both rails carry a clean, legal code. */
export function judge(readings: readonly RailReading[], block: number, isSound: readonly boolean[]): Finding | null {
  const [left, right] = readings.map((reading, at): Rail => {
    const { highA, lowA, otherA, excessA, rhythm } = reading.blocks[block];
    const [stepA, isBuried] = [highA - lowA, excessA > BURIED_A];
    return { highA, lowA, otherA, excessA, rhythm, side: SIDES[at], reading, stepA, isBuried, isSound: isSound[at] };
  });
  let best: Finding | null = null;
  for (const check of CHECKS) {
    const finding = check([left, right], cycleOf(block));
    if (finding && finding.weight > (best?.weight ?? 0)) best = finding;
    if (best && best.weight >= GRAVE) break;
  }
  return best;
}

type Check = (rails: Pair, cycle: number) => Finding | null;

/** What no decoder could read comes before interference, which a decoder may survive. */
const CHECKS: readonly Check[] = [absent, steady, keying, weak, phase, unkeyedCurrent, otherCurrent, oddPulses];

function found(symptom: Symptom, rails: readonly Rail[], weight: number, value: number, limit: number): Finding {
  return { symptom, side: rails.length > 1 ? "both" : rails[0].side, weight, value, limit };
}

const meanOf = (rails: readonly Rail[], of: (rail: Rail) => number): number =>
  rails.reduce((sum, rail) => sum + of(rail), 0) / rails.length;

const otherThan = (rail: Rail, [left, right]: Pair): Rail => (rail === left ? right : left);

/** From 1 for two currents in phase to -1 for opposed ones, and how alike they are whatever their phase. */
function likeness(a: Phasors, b: Phasors, cycle: number, reach = BLOCK): { inPhase: number; any: number } {
  const [from, to] = [cycle - reach, cycle + BLOCK + reach];
  const product = correlate(a, b, from, to);
  const power = (meanPower(a, from, to) + meanPower(b, from, to)) / 2 + 1e-9;
  return { inPhase: product.re / power, any: sizeOf(product) / power };
}

const isKeyed = ({ rhythm, stepA, isBuried }: Rail): boolean => rhythm !== null && stepA >= STEADY_STEP_A && !isBuried;

/** A faint current in one rail, or in phase in both, is no track current. Nor is what a strong line leaves of itself. */
function absent(rails: Pair, cycle: number): Finding | null {
  const [left, right] = rails;
  if (rails.some((rail) => rail.isSound) || rails.every((rail) => rail.isBuried)) return null;
  const isDead = (rail: Rail): boolean =>
    !rail.isBuried && rail.highA < MIN_CURRENT_A + (rail.rhythm ? 0 : 0.4 * rail.excessA);
  const isFaint = (rail: Rail): boolean =>
    rail.isBuried ? !rail.rhythm : rail.highA < STRAY.limitA + LEVEL_ERROR_A + (rail.rhythm ? 0 : 0.4 * rail.excessA);
  const isInPhase = (): boolean =>
    rails.every((rail) => rail.otherA < MIN_CURRENT_A) &&
    likeness(left.reading.raw, right.reading.raw, cycle, 4 * BLOCK).inPhase > 0.9;
  const isAbsent = rails.every(isFaint) && (rails.some(isDead) || isInPhase());
  return isAbsent ? found("absent", rails, 1, Math.min(left.highA, right.highA), LEGAL.minHighA) : null;
}

function steady(rails: Pair): Finding | null {
  const isSteady = (rail: Rail): boolean =>
    !rail.isBuried && !rail.isSound && rail.lowA >= MIN_CURRENT_A && rail.stepA < STEADY_STEP_A + 0.5 * rail.excessA;
  const steadies = rails.filter(isSteady);
  if (steadies.length === 0) return null;
  const [one] = steadies;
  const other = otherThan(one, rails);
  if (steadies.length === 1) {
    // Beside a keyed rail, a faint steady current is a line in a dead rail, and a strong one buries a code.
    const isAlike = Math.abs(one.highA - other.highA) <= LEGAL.maxImbalanceA;
    const isUnkeyed = other.isBuried ? !other.rhythm && !other.isSound : other.lowA > WEAK_A || other.highA < WEAK_A;
    if (one.lowA < WEAK_A || !(isUnkeyed || (isAlike && one.excessA < 1))) return null;
  }
  return found(
    "steady",
    steadies,
    1,
    meanOf(steadies, (rail) => rail.stepA),
    LEGAL.minStepA,
  );
}

/** The limit that a rhythm breaks furthest. */
function breach({
  ratePerMin,
  rateErrorPerMin,
  nearestCode,
  dutyCycle,
  carrierHz,
}: Rhythm): Omit<Finding, "side"> | null {
  const dutyError = (0.006 * ratePerMin) / 60;
  const limits = [
    ["carrier", carrierHz, LEGAL.carrierHz, LEGAL.carrierToleranceHz, 0.15, 0.8],
    ["rate", ratePerMin, nearestCode, LEGAL.rateTolerancePerMin, rateErrorPerMin, rateErrorPerMin + 0.02 * nearestCode],
    ["duty-cycle", dutyCycle, 0.5, LEGAL.maxDutyCycle - 0.5, dutyError, Math.max(dutyError, 0.03)],
  ] as const;
  let worst: Omit<Finding, "side"> | null = null;
  for (const [symptom, value, centre, tolerance, slight, grave] of limits) {
    const beyond = Math.abs(value - centre) - tolerance;
    const weight = beyond > grave ? 1 : beyond > slight ? 2 * SLIGHT : 0;
    const limit = centre + Math.sign(value - centre) * tolerance;
    if (weight > (worst?.weight ?? 0)) worst = { symptom, weight, value, limit };
  }
  return worst;
}

const hasCode = (rail: Rail): boolean => isKeyed(rail) && (breach(rail.rhythm as Rhythm)?.weight ?? 0) < GRAVE;

/** The track keys both rails at once, so a wrong rhythm beside a right one is no fault of the keying. */
function keying(rails: Pair): Finding | null {
  const keyed = rails.filter((rail) => isKeyed(rail) && rail.excessA < 0.6 * rail.stepA);
  if (keyed.length === 0) return null;
  const clearest = keyed.reduce((a, b) => (b.excessA / b.stepA < a.excessA / a.stepA ? b : a));
  const other = otherThan(clearest, rails);
  const worst = breach(clearest.rhythm as Rhythm);
  // A pulse that is too short comes out of the filter too low as well.
  if (!worst || clearest.isSound || (clearest.highA < WEAK_A && worst.symptom !== "duty-cycle")) return null;
  const isHidden = other.excessA > 1 && !other.isSound && clearest.excessA < 0.25 * clearest.stepA;
  const second = other.rhythm && breach(other.rhythm);
  const agrees = other.rhythm
    ? second?.symptom === worst.symptom && Math.abs(second.value - worst.value) <= 0.04 * worst.limit + 0.03
    : isHidden;
  return agrees ? { ...worst, side: "both" } : null;
}

function weak(rails: Pair): Finding | null {
  // Beside a far stronger rail, a high low level is a current that was added, not a step that is lacking.
  const hasSmallStep = (rail: Rail, limitA: number): boolean =>
    rail.stepA < limitA &&
    rail.excessA < 0.6 * rail.stepA + 0.5 &&
    isKeyed(rail) &&
    rail.highA < otherThan(rail, rails).highA + 2;
  const tiers = [
    { weight: 1, highA: WEAK_A, stepA: WEAK_STEP_A },
    { weight: 2 * SLIGHT, highA: LEGAL.minHighA - LEVEL_ERROR_A, stepA: LEGAL.minStepA - LEVEL_ERROR_A },
  ];
  for (const { weight, highA, stepA } of tiers) {
    // Another current can hide part of a pulse.
    const isLow = (rail: Rail): boolean =>
      rail.highA < highA - (rail.rhythm && weight === 1 ? 0.15 : 0.4) * rail.excessA;
    const weakest = rails.filter(
      (rail) => !rail.isBuried && !rail.isSound && (isLow(rail) || hasSmallStep(rail, stepA)),
    );
    if (weakest.length === 0) continue;
    const [one] = weakest;
    const other = otherThan(one, rails);
    const byLevel = isLow(one);
    const isAlike = byLevel
      ? other.highA < Math.max(one.highA + 0.7, other.isSound ? 0 : highA)
      : other.stepA < one.stepA + 0.7;
    const named = weakest.length > 1 || (isAlike && !(other.isBuried && other.isSound)) ? rails : [one];
    return byLevel
      ? found(
          "high-level",
          named,
          weight,
          meanOf(named, (rail) => rail.highA),
          LEGAL.minHighA,
        )
      : found(
          "step",
          named,
          weight,
          meanOf(named, (rail) => rail.stepA),
          LEGAL.minStepA,
        );
  }
  return null;
}

function phase(rails: Pair, cycle: number): Finding | null {
  const [left, right] = rails;
  if (!left.rhythm || !right.rhythm || !rails.every((rail) => hasCode(rail) && rail.highA >= WEAK_A)) return null;
  const [leftCode, rightCode] = [left.rhythm.nearestCode, right.rhythm.nearestCode];
  if (leftCode !== rightCode) return found("codes-differ", rails, SLIGHT, rightCode, leftCode);
  const rise = left.rhythm.rises.findLast((edge) => edge <= cycle + BLOCK) ?? left.rhythm.rises[0];
  const offsetS = Math.min(...right.rhythm.rises.map((edge) => Math.abs(edge - rise))) / CYCLES_PER_SECOND;
  if (offsetS > MAX_OFFSET_S) return found("offset", rails, 4 * SLIGHT, offsetS, MAX_OFFSET_S);
  const [from, to] = [cycle - 4 * BLOCK, cycle + 5 * BLOCK];
  const [a, b] = rails.map(({ reading: { raw, other } }) =>
    raw.slice(2 * from, 2 * to).map((part, at) => part - other[2 * from + at]),
  );
  const offDeg = 180 - (Math.abs(angleOf(correlate(a, b, 0, to - from))) * 180) / Math.PI;
  if (offDeg <= PHASE_DEG.slight) return null;
  return found("phase", rails, offDeg > PHASE_DEG.grave ? 1 : 2 * SLIGHT, offDeg, PHASE_DEG.limit);
}

/** `of` is where the current was found. Where the rails show what the track gave, that is taken off instead. */
function current(
  named: readonly Rail[],
  rails: Pair,
  cycle: number,
  weight: number,
  of: "raw" | "other",
  inPhase = 0,
): Finding {
  const part = (phasors: Phasors): Phasors => phasors.subarray(2 * (cycle - LAGS), 2 * (cycle + BLOCK));
  const currents = named.map((rail) => {
    const other = otherThan(rail, rails);
    const [own, otherRaw, otherRest] = [rail.reading.raw, other.reading.raw, other.reading.other].map(part);
    // A slight current would drown in the difference that the two rails may have.
    const isLarge = of === "raw" || rail.otherA > 0.3 * other.highA;
    let phasors = part(rail.reading[of]);
    if (isLarge && named.length === 1 && hasCode(other))
      phasors = own.map((it, at) => it + otherRaw[at] - otherRest[at]);
    else if (isLarge && inPhase > 0.8) phasors = own.map((it, at) => (it + otherRaw[at]) / 2);
    return { phasors, chopperPower: rail.otherA ** 2 - rail.excessA ** 2 };
  });
  return { ...found("other-current", named, weight, 0, 0), currents, isOpposed: inPhase < -0.8 };
}

/** A current at the carrier's own frequency, or a burst, passes for the carrier. Its levels give it away. */
function unkeyedCurrent(rails: Pair, cycle: number): Finding | null {
  const [left, right] = rails;
  const { inPhase } = likeness(left.reading.raw, right.reading.raw, cycle);
  const isAdded = (rail: Rail): boolean =>
    rail.lowA > LEGAL.maxLowA + STRAY.limitA ||
    (!hasCode(rail) && rail.highA > Math.max(LEGAL.minHighA, otherThan(rail, rails).highA) * 1.3 + LEGAL.maxImbalanceA);
  const isCommon = inPhase > 0.6 && rails.every((rail) => !hasCode(rail) && rail.highA > LEGAL.minHighA + rail.otherA);
  const named = isCommon ? rails : rails.filter((rail) => isAdded(rail) && !rail.isSound);
  const isRaised = (rail: Rail): boolean => hasCode(rail) && rail.lowA > LEGAL.maxLowA + LEVEL_ERROR_A;
  if (inPhase < -0.9 && rails.every(isRaised)) {
    return found(
      "low-level",
      rails,
      named.length > 0 ? 1 : 2 * SLIGHT,
      meanOf(rails, (rail) => rail.lowA),
      LEGAL.maxLowA,
    );
  }
  if (named.length === 0) return null;
  const other = otherThan(named[0], rails);
  const isShared = named.length === 1 && other.isBuried && !other.isSound;
  return current(isShared ? rails : named, rails, cycle, 0.8, "raw", inPhase);
}

function otherCurrent(rails: Pair, cycle: number): Finding | null {
  const [left, right] = rails;
  const harmOf = (rail: Rail): number =>
    rail.isSound || rail.otherA < MIN_CURRENT_A
      ? 0
      : Math.max(rail.excessA, rail.otherA / 3) / (rail.isBuried ? 1 : Math.max(LEGAL.minStepA, rail.stepA));
  const worst = harmOf(left) > harmOf(right) ? left : right;
  if (harmOf(worst) < MIN_HARM) return null;
  const other = otherThan(worst, rails);
  const { inPhase, any } = likeness(left.reading.other, right.reading.other, cycle);
  const isShared = any > 0.7 || (other.isBuried && !other.isSound);
  const weight = worst.isBuried ? 0.8 : SLIGHT * Math.min(3, 3 * harmOf(worst));
  return current(isShared ? rails : [worst], rails, cycle, weight, "other", inPhase);
}

/** Pulses that keep no time: in both rails they are the track's, and in one something adds to them or cuts them. */
function oddPulses(rails: Pair, cycle: number): Finding | null {
  const odd = rails.filter((rail) => !hasCode(rail) && !rail.isSound && rail.stepA >= WEAK_STEP_A);
  if (odd.length === 0) return null;
  const [one] = odd;
  const other = otherThan(one, rails);
  if (odd.length > 1)
    return rails.every((rail) => rail.excessA < 1) ? found("irregular", rails, SLIGHT / 2, 0, 0) : null;
  if (!hasCode(other)) return null;
  const [inPulsesA, inGapsA] = [true, false].map((isHigh) => levelWhile(one, other, isHigh, cycle));
  if (one.highA > other.highA + LEGAL.maxImbalanceA || inGapsA > other.lowA + 0.2 * other.stepA)
    return current(odd, rails, cycle, 2 * SLIGHT, "raw");
  return inPulsesA < 0.8 * one.highA ? found("lost-pulses", odd, SLIGHT, inPulsesA, other.highA) : null;
}

/** The mean level of one rail during the pulses of another, or during its gaps, within a second of `cycle`. */
function levelWhile(rail: Rail, guide: Rail, isHigh: boolean, cycle: number): number {
  const targetA = isHigh ? guide.highA : guide.lowA;
  let sum = 0;
  let count = 0;
  for (let n = cycle - CYCLES_PER_SECOND; n < cycle + CYCLES_PER_SECOND; n++) {
    if (!(Math.abs(guide.reading.envelopeA[n] - targetA) < 0.15 * guide.stepA)) continue;
    sum += rail.reading.envelopeA[n];
    count++;
  }
  return sum / count;
}
