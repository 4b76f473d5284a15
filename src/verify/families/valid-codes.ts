import { round } from "../../common/text.js";
import { between, oneOf, phaseShare } from "../axes.js";
import { code, type Family, family, LEGAL, legalSection, side } from "../family.js";

/** The strongest currents of RIS: amperes, hertz. */
const TRACTION = [
  [250, 50],
  [4000, 0],
  [5, 66.667],
  [5, 100],
  [5, 300],
  [5, 315],
  [5, 400],
  [5, 450],
  [2, 68],
  [2, 70],
  [2, 77],
  [2, 82],
] as const;

const gapS = between(0, 0, 1.4, 0.7);
const endS = between(5, 5, 5.8);
const turnDeg = oneOf([180, 0]);

/** What must decode, in time, and then go in time. A decoder that is deaf passes every other family. */
export const VALID_CODES: readonly Family[] = [
  family({
    name: "legal-limits",
    requirement: "RIS",
    about: "a code at any mix of the legal limits comes within its deadline, stays, and goes in time",
    weight: 12,
    durationS: 10,
    mustDecode: true,
    axes: { ...LEGAL, rightTurnDeg: between(0, -30, 30), weakerA: between(0, 0, 3.5), side, endS },
    scenario: (point) => {
      const gain = Math.ceil((1e4 * Math.max(6.5, point.highA - point.weakerA)) / point.highA) / 1e4;
      const rails = { [`${point.side}Gain`]: gain, rightTurnDeg: point.rightTurnDeg };
      return { sections: [{ gapS: 1, ...legalSection(point, point.endS), ...rails }] };
    },
  }),
  family({
    name: "decode-time",
    requirement: "STMA-19959",
    about: "no code comes within 0.8 s of its start, at any phase of the keying",
    weight: 4,
    durationS: 6,
    mustDecode: true,
    axes: { ...LEGAL, keyingPhase: phaseShare, beforeS: between(1, 1, 1.01) },
    timed: ({ code }) => `code ${code}`,
    scenario: (point) => ({
      sections: [{ gapS: point.beforeS, ...legalSection(point, 5), keyingPhase: point.keyingPhase }],
    }),
  }),
  family({
    name: "traction",
    requirement: "RIS",
    about: "a nominal code decodes under each traction current, shared or in one rail",
    weight: 4,
    durationS: 10,
    mustDecode: true,
    axes: {
      current: oneOf(TRACTION),
      rails: oneOf(["both", "left", "right"]),
      code,
      phaseDeg: between(0, 0, 359.9),
    },
    scenario: ({ current: [levelA, frequencyHz], rails, code, phaseDeg }) => ({
      sections: [{ gapS: 3, durationS: 7, code }],
      traction: [{ frequencyHz, levelA, rails, phaseDeg }],
    }),
  }),
  family({
    name: "borders",
    requirement: "RIS",
    about: "the same code never drops at a border; at a change only the old code, the new one or none shows",
    weight: 10,
    durationS: 14,
    mustDecode: true,
    axes: {
      code,
      next: oneOf(["same", "other"]),
      gapS,
      turnDeg,
      other: code,
      keyingPhase: phaseShare,
      endS,
      dutyCycle: between(0.5, 0.3, 0.7),
      highA: LEGAL.highA,
      nextHighA: LEGAL.highA,
    },
    scenario: ({ code, next, gapS, turnDeg, other, keyingPhase, endS, dutyCycle, highA, nextHighA }) => ({
      sections: [
        { durationS: endS, code, dutyCycle, highA },
        {
          gapS,
          turnDeg,
          durationS: round(14 - endS - gapS, 4),
          code: next === "same" ? code : other,
          dutyCycle,
          keyingPhase,
          highA: nextHighA,
        },
      ],
    }),
  }),
];
