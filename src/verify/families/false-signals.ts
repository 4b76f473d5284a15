import { round } from "../../common/text.js";
import { anyAngleDeg, between, oneOf, phaseShare } from "../axes.js";
import {
  carrierHz,
  code,
  dutyCycle,
  type Family,
  family,
  highA,
  LEGAL,
  legalSection,
  MIDWAY_RATES,
} from "../family.js";

const rails = oneOf(["both", "left", "right"]);

/** Signals in both channels, through healthy inputs, that are no code. */
export const FALSE_SIGNALS: readonly Family[] = [
  family({
    name: "bursts",
    requirement: "STMA-19959",
    about: "a perfect code that lasts less than 0.8 s",
    weight: 5,
    durationS: 4,
    axes: { ...LEGAL, burstS: between(0.799, 0.5, 0.799), keyingPhase: phaseShare, beforeS: between(1, 0, 1.01) },
    scenario: (point) => ({
      sections: [{ ...legalSection(point, point.burstS), gapS: point.beforeS, keyingPhase: point.keyingPhase }],
    }),
  }),
  family({
    name: "in-phase",
    requirement: "STMA-25931",
    about: "a code whose carriers are 90° or more from opposite",
    weight: 4,
    durationS: 10,
    axes: { rightTurnDeg: between(180, 90, 270), ...LEGAL },
    scenario: (point) => ({ sections: [{ ...legalSection(point, 10), rightTurnDeg: point.rightTurnDeg }] }),
  }),
  family({
    name: "stray",
    requirement: "RIS",
    about: "a stray code of up to 3.5 A over silence, a steady carrier or the track's own code",
    weight: 6,
    durationS: 12,
    axes: {
      track: oneOf(["silence", "steady carrier", "code"]),
      rails,
      strayRate: code,
      strayA: between(3.5, 1, 3.5),
      strayDuty: dutyCycle,
      phaseDeg: anyAngleDeg,
      keyingPhase: phaseShare,
      ...LEGAL,
    },
    scenario: ({ track, strayRate, strayA, strayDuty, phaseDeg, keyingPhase, ...point }) => ({
      sections: {
        silence: [],
        "steady carrier": [{ durationS: 12, highA: point.highA, carrierHz: point.carrierHz }],
        code: [legalSection(point, 12)],
      }[track],
      strays: [
        {
          levelA: strayA,
          ratePerMin: strayRate,
          dutyCycle: strayDuty,
          keyingPhase,
          // Alone, it is at its worst where it looks like the track's own current.
          rails: track === "silence" ? "opposed" : point.rails,
          carrierHz: point.carrierHz,
          phaseDeg,
        },
      ],
    }),
  }),
  family({
    name: "beats",
    requirement: "RIS",
    about: "an inverter's line of up to 2 A beats with a steady carrier at a code rate",
    weight: 4,
    durationS: 12,
    axes: { code, rails, sign: oneOf([1, -1]), highA: between(6.5, 3, 25), lineA: between(2, 1, 2), carrierHz },
    scenario: ({ code, rails, sign, highA, lineA, carrierHz }) => ({
      sections: [{ durationS: 12, highA, carrierHz }],
      traction: [{ frequencyHz: round(carrierHz + (sign * code) / 60, 3), levelA: lineA, rails }],
    }),
  }),
  family({
    name: "no-code",
    requirement: "RIS",
    about: "pulses midway between two codes, with a duty cycle of 10 or 90 %, or on a 50 or 100 Hz carrier",
    weight: 4,
    durationS: 12,
    axes: {
      wrong: oneOf(["rate", "duty cycle", "carrier"]),
      midway: oneOf(MIDWAY_RATES),
      above: oneOf([false, true]),
      code,
      dutyCycle,
      highA,
      jitterS: between(0, 0, 0.005),
    },
    scenario: ({ wrong, midway, above, code, dutyCycle, highA, jitterS }) => {
      const change = {
        rate: { ratePerMin: midway },
        "duty cycle": { dutyCycle: above ? 0.9 : 0.1 },
        carrier: { carrierHz: above ? 100 : 50 },
      }[wrong];
      return { sections: [{ durationS: 12, ratePerMin: code, dutyCycle, highA, jitterS, ...change }] };
    },
  }),
  family({
    name: "noise",
    requirement: "STMA-25931",
    about: "loud noise in each channel, over silence or a steady carrier",
    weight: 0.7,
    durationS: 60,
    axes: { noiseA: between(30, 5, 300), steadyA: between(0, 0, 25) },
    scenario: ({ noiseA, steadyA }) => ({
      sections: [{ durationS: 60, highA: steadyA }],
      noiseA,
    }),
  }),
];
