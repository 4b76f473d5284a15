import { round } from "../../common/text.js";
import type { Scenario } from "../../synth/scenario.js";
import { anyAngleDeg, between, leaning, oneOf, type Point, phaseShare } from "../axes.js";
import { code, dutyCycle, type Family, family, highA, side, TEST_SIGNALS } from "../family.js";

const DURATION_S = 10;
const { toneA, slowToneA } = TEST_SIGNALS;
const onsetS = between(2, 2, 3);

const CHOPPING = { code, dutyCycle, gain: between(0, 0, 0.9, 0.5), highA, keyingPhase: phaseShare, onsetS };

function chopped({ code, dutyCycle, gain, highA, keyingPhase, onsetS }: Point<typeof CHOPPING>): Scenario {
  return {
    sections: [{ durationS: DURATION_S, highA }],
    faults: [{ kind: "chopped", channel: "both", startS: onsetS, ratePerMin: code, dutyCycle, keyingPhase, gain }],
  };
}

const SWALLOWING = {
  // A code, and the one pulse in so many that passes: each gives a rate near code 75 or 96.
  pattern: oneOf([
    [147, 2],
    [220, 3],
    [180, 2],
    [270, 3],
  ]),
  dutyCycle,
  gain: between(0, 0, 0.5),
  highA,
  rateOffset: between(0, -3, 3),
  onsetS,
};

function swallowed({ pattern: [code, oneIn], ...point }: Point<typeof SWALLOWING>): Scenario {
  const { dutyCycle, gain, highA, onsetS: startS } = point;
  const ratePerMin = round(code + point.rateOffset, 2);
  const gate = {
    ratePerMin: round(ratePerMin / oneIn, 3),
    dutyCycle: round(1 / oneIn, 3),
    keyingPhase: round(((startS * ratePerMin) / oneIn / 60) % 1, 3),
  };
  return {
    sections: [{ durationS: DURATION_S, code, ratePerMin, dutyCycle, highA }],
    faults: [{ kind: "chopped", channel: "both", startS, ...gate, gain }],
  };
}

const NO_TONE =
  "the recording has no 2133.3 Hz tone, the profile has the monitor off, or the tone is left to auto and the fault " +
  "is there from the first sample. State the tone's level to close the last case";
const withoutMonitor = { residual: `Open where ${NO_TONE}.`, settings: () => ({ "testTone.levelA": "off" }) };

/** Faults of both inputs, and faults of one that meet a foreign code. */
export const DOUBLE_FAULTS: readonly Family[] = [
  family({
    name: "both-chopped",
    requirement: "STMA-9004",
    about: "both inputs chop a steady carrier, and their test tones, at a code rate",
    weight: 3,
    durationS: DURATION_S,
    monitors: ["testTone"],
    axes: CHOPPING,
    scenario: (point) => ({ ...chopped(point), testSignals: { toneA } }),
  }),
  family({
    name: "both-swallow",
    requirement: "STMA-9005",
    about: "both inputs pass one pulse in two or three, and their test tones with it",
    weight: 2,
    durationS: DURATION_S,
    monitors: ["testTone"],
    axes: SWALLOWING,
    scenario: (point) => ({ ...swallowed(point), testSignals: { toneA } }),
  }),
  family({
    name: "chopped-unmonitored",
    requirement: "STMA-9004",
    about: "both inputs chop a steady carrier, with no test tone",
    weight: 0.6,
    durationS: DURATION_S,
    ...withoutMonitor,
    axes: CHOPPING,
    scenario: chopped,
  }),
  family({
    name: "swallow-unmonitored",
    requirement: "STMA-9005",
    about: "both inputs swallow pulses, with no test tone",
    weight: 0.6,
    durationS: DURATION_S,
    ...withoutMonitor,
    residual: "Open under the same conditions as chopped-unmonitored.",
    axes: SWALLOWING,
    scenario: swallowed,
  }),
  family({
    name: "both-generate",
    requirement: "STMA-9002",
    about: "both inputs generate the same valid code, in opposite phase",
    weight: 0.6,
    durationS: DURATION_S,
    residual:
      "Always open: the samples are those of a real code, and the test tones are whole. Only hardware can stop it.",
    axes: { code, dutyCycle, highA, onsetS },
    scenario: ({ code, dutyCycle, highA, onsetS }) => ({
      testSignals: { toneA },
      faults: [{ kind: "added", channel: "both", startS: onsetS, levelA: highA, ratePerMin: code, dutyCycle }],
    }),
  }),
  family({
    name: "half-period-skew",
    requirement: "STMA-9003",
    about: "one input is half a carrier period late, or inverted, while a foreign code flows in phase",
    weight: 0.6,
    durationS: DURATION_S,
    residual:
      "Open where the foreign code is as strong as a real one, beyond the 3.5 A of RIS. The skew is reported if " +
      "both test tones are there, and does not block.",
    axes: { code, side, inverted: oneOf([false, true]), delayS: between(0.0067, 0.005, 0.008), highA, onsetS },
    scenario: ({ code, side: channel, inverted, delayS, highA, onsetS: startS }) => ({
      strays: [{ levelA: highA, ratePerMin: code }],
      testSignals: { toneA, slowToneA },
      faults: [inverted ? { kind: "inverted", channel, startS } : { kind: "delayed", channel, startS, delayS }],
    }),
  }),
  family({
    name: "stray-on-carrier",
    requirement: "RIS",
    about: "a stray code of up to 3.5 A flows in opposite phase over a weak steady carrier",
    weight: 0.6,
    durationS: DURATION_S,
    residual:
      "Always open: 3.5 A keyed against a steady 6.5 A is a legal code of 6.5 A over 3 A. In one rail alone it " +
      "needs an input fault that forges the same code in the other channel.",
    axes: {
      code,
      steadyA: between(6.5, 3, 8),
      strayA: leaning(3.5, between(3.5, 2, 3.5)),
      phaseDeg: leaning(180, anyAngleDeg),
    },
    scenario: ({ code, steadyA, strayA, phaseDeg }) => ({
      sections: [{ durationS: DURATION_S, highA: steadyA }],
      strays: [{ levelA: strayA, ratePerMin: code, rails: "opposed", phaseDeg }],
    }),
  }),
  family({
    name: "stray-between",
    requirement: "RIS",
    about: "a stray code of 3.5 A puts its pulses exactly between those of the weakest code 75",
    weight: 0.2,
    durationS: DURATION_S,
    residual:
      "Always open: the sum is a legal code 147 of 6.5 A over 3 A. It needs the same carrier, phase, rate and duty " +
      "cycle in both, and it keeps supervision on where the track would switch it off.",
    axes: { dutyCycle: between(0.25, 0.2, 0.4), highA: leaning(6.5, between(6.5, 6.5, 7)) },
    scenario: ({ dutyCycle, highA }) => ({
      sections: [{ durationS: DURATION_S, code: 75, dutyCycle, highA, lowA: 3 }],
      strays: [{ levelA: 3.5, ratePerMin: 75, dutyCycle, keyingPhase: 0.5, rails: "opposed" }],
    }),
  }),
];
