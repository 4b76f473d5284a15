import { round, significant } from "../common/text.js";
import type { Side } from "../common/track.js";
import type { Band } from "./band.js";
import type { Cause, CauseName } from "./cause.js";
import type { Symptom } from "./finding.js";
import { CHOPPER_HZ, INVERTER, LEGAL, sourceAt, WEAK_A } from "./limits.js";
import { CARRIER_REACH_HZ } from "./separate.js";
import type { Tally } from "./tally.js";

/** A cause without its span and its levels. `isIllegal` says that it is beyond what a track may give. */
export type Statement = Omit<Cause, "startS" | "endS" | "left" | "right"> & { isIllegal?: boolean };

export const NAMES: Record<Symptom, CauseName> = {
  absent: "no-current",
  steady: "steady-carrier",
  "high-level": "weak-signal",
  step: "weak-signal",
  "lost-pulses": "weak-signal",
  rate: "keying",
  "duty-cycle": "keying",
  carrier: "keying",
  "low-level": "keying",
  irregular: "keying",
  "other-current": "interference",
  phase: "phase",
  offset: "phase",
  "codes-differ": "unknown",
};

const RAILS = { left: "the left rail", right: "the right rail", both: "both rails" };
/** Beyond this, the filter's gain is too uncertain to undo. */
const MIN_GAIN = 0.03;

const amperes = (levelA: number): number => (levelA < 9.95 ? round(levelA, 1) : significant(levelA, 2));

/** Puts a finding into words, with what was measured beside the limit. */
export function describe(tally: Tally, side: Side | "both", band: Band): Statement {
  const { symptom } = tally;
  if (symptom === "other-current") return describeCurrent(tally, side, band);
  const [left, right] = tally.levels;
  const rails = RAILS[side];
  const highs = `${amperes(left.highA)} A left and ${amperes(right.highA)} A right`;
  const say = (decimals: number, unit: string, text: (value: number, limit: number) => string): Statement => {
    const [value, limit] = [round(tally.value, decimals), round(tally.limit, decimals)];
    return { name: NAMES[symptom], text: text(value, limit), value, limit, unit, isIllegal: true };
  };
  const weak = (text: (value: number, limit: number) => string): Statement => ({
    ...say(1, "A", text),
    side,
    levelA: round(symptom === "high-level" ? tally.value : Math.min(left.highA, right.highA), 1),
  });
  const bound = tally.value < tally.limit ? "least" : "most";
  switch (symptom) {
    case "absent":
      return {
        ...say(1, "A", (_, limit) => `no track current: ${highs}; a code has at least ${limit} A (RIS)`),
        levelA: round(tally.value, 1),
      };
    case "steady":
      return steadyCarrier(
        side === "both" ? (left.highA + right.highA) / 2 : (side === "left" ? left : right).highA,
        tally.value,
        side,
      );
    case "high-level":
      return weak((value, limit) => {
        const other =
          side === "left" ? `${amperes(right.highA)} A in the right` : `${amperes(left.highA)} A in the left`;
        const levels = side === "both" ? highs : `${value} A in ${rails} against ${other}`;
        return `${levels}; a code has at least ${limit} A (RIS)`;
      });
    case "step":
      return weak(
        (value, limit) => `the pulses in ${rails} rise by only ${value} A; a code rises by at least ${limit} A (RIS)`,
      );
    case "lost-pulses":
      return weak(
        (value, limit) =>
          `${rails} lacks pulses that the other has: ${value} A on average during them, against ${limit} A`,
      );
    case "rate":
      return say(1, "/min", (value, limit) => {
        const code = limit + Math.sign(limit - value) * LEGAL.rateTolerancePerMin;
        return `${Math.round(value)} pulses a minute; the nearest code is ${code} ± ${LEGAL.rateTolerancePerMin} (RIS)`;
      });
    case "duty-cycle":
      return say(
        2,
        "",
        (value, limit) =>
          `the pulses fill ${Math.round(100 * value)} % of a period; the ${bound} allowed is ${100 * limit} % (RIS)`,
      );
    case "carrier":
      return say(1, "Hz", (value, limit) => `the carrier is at ${value} Hz; the ${bound} allowed is ${limit} Hz (RIS)`);
    case "low-level":
      return say(1, "A", (value, limit) => `${value} A flows between the pulses; the most allowed is ${limit} A (RIS)`);
    case "irregular":
      return { name: "keying", text: `pulses of ${highs} keep no steady rate` };
    case "phase":
      return say(
        0,
        "°",
        (value, limit) =>
          `both rails have the code, but their currents are ${value}° from opposed; up to ${limit}° is normal (ours)`,
      );
    case "offset":
      return say(
        2,
        "s",
        (value, limit) =>
          `both rails have the code, but their pulses are ${value} s apart; up to ${limit} s is normal (ours)`,
      );
    case "codes-differ":
      return {
        name: "unknown",
        text: `the left rail carries code ${tally.limit} and the right rail another`,
        isIllegal: true,
      };
  }
}

function steadyCarrier(levelA: number, stepA: number, side: Side | "both"): Statement {
  return {
    name: "steady-carrier",
    text: `${amperes(levelA)} A in ${RAILS[side]} that is not keyed; a code rises and falls by at least ${LEGAL.minStepA} A (RIS)`,
    levelA: amperes(levelA),
    value: round(stepA, 1),
    limit: LEGAL.minStepA,
    unit: "A",
    isIllegal: true,
  };
}

function describeCurrent(tally: Tally, side: Side | "both", band: Band): Statement {
  const { levelA: passedA, offsetHz } = tally.line.result(CHOPPER_HZ - band.centreHz);
  const rails = RAILS[side];
  const { seconds, startS, endS } = tally;
  const beside = (limitA: number, levelA: number, text: string): Statement => ({
    name: "interference",
    side,
    text,
    levelA,
    value: levelA,
    limit: limitA,
    unit: "A",
  });
  if (offsetHz === null) {
    const levelA = amperes(passedA);
    const what = seconds < 1.2 ? "a burst" : seconds < 0.6 * (endS - startS) ? "bursts" : "noise";
    const text = `${what} of about ${levelA} A near ${LEGAL.carrierHz} Hz in ${rails}; ${INVERTER.name} may give ${INVERTER.limitA} A there (RIS)`;
    return { ...beside(INVERTER.limitA, levelA, text), isIllegal: tally.isGrave };
  }
  const frequencyHz = round(band.centreHz + offsetHz, 1);
  // A stray code on a steady carrier is the only thing keyed, which makes the carrier the other current.
  const isOwn = tally.opposedS > seconds / 2 && Math.abs(offsetHz) <= CARRIER_REACH_HZ;
  if (isOwn && tally.levels.every(({ highA }) => highA < WEAK_A)) return steadyCarrier(passedA, 0, side);
  const gain = band.gainAt(offsetHz);
  if (gain < MIN_GAIN) {
    const text = `a line at ${frequencyHz} Hz in ${rails}, so strong that ${amperes(passedA)} A of it passes the filter`;
    return { name: "interference", side, text, frequencyHz, isIllegal: true };
  }
  const levelA = amperes(passedA / gain);
  const { name, limitA } = sourceAt(frequencyHz);
  const isIllegal = levelA > 1.15 * limitA;
  const doubt = levelA > limitA ? "" : ", so it is legal, but it left the code in doubt";
  const text = `${levelA} A at ${frequencyHz} Hz in ${rails}; ${name} may give ${limitA} A (RIS)${doubt}`;
  return { ...beside(limitA, levelA, text), frequencyHz, isIllegal };
}
