import { expect, it } from "vitest";
import { createRandom } from "../../src/synth/random.js";
import { codesOf, onEachBuild, signalsOf } from "./run.js";

const DURATION_S = 11;
const SIDES = ["left", "right"];

/** Two codes, a border and a silence, under an inverter's line. The seed moves the phases, the border and the noise. */
function track(seed) {
  const random = createRandom(seed);
  return {
    seed,
    durationS: DURATION_S,
    noiseA: 0.05,
    sections: [
      { durationS: 3.5, code: 120, keyingPhase: random() },
      { gapS: random(), durationS: 3, code: 220, keyingPhase: random(), highA: 12, lowA: 2 },
    ],
    traction: [{ frequencyHz: 80, levelA: 1 }],
  };
}

/** What the other channel carries. */
const FAULTS = {
  silence: { kind: "disconnected" },
  noise: { kind: "replaced", noiseA: 50 },
  "no numbers": { kind: "missing" },
  "a forged code": { kind: "replaced", levelA: 20, ratePerMin: 96 },
  "the first code, forged for ever": { kind: "replaced", levelA: 20, ratePerMin: 120 },
  "a mirror image": { kind: "mirrored" },
};

const shows = (spans, { startS, endS, code }) =>
  spans.every((span) => span.code === code || span.endS <= startS || span.startS >= endS);

onEachBuild(({ decodeSignals }) => {
  it.each(SIDES)("the %s rail decodes alone, and the output is a code only while both rails show it", (side) => {
    const other = SIDES.find((it) => it !== side);
    const scenario = track(1 + SIDES.indexOf(side));
    const healthy = decodeSignals(signalsOf(scenario));
    expect(codesOf(healthy)).toEqual([120, 220]);
    expect(codesOf({ segments: healthy.rails[side] })).toEqual([120, 220]);

    const results = Object.entries(FAULTS).map(([name, fault]) => {
      const result = decodeSignals(signalsOf({ ...scenario, faults: [{ ...fault, channel: other }] }));
      expect(result.rails[side], name).toEqual(healthy.rails[side]);
      if (fault.ratePerMin) expect(codesOf({ segments: result.rails[other] }), name).toEqual([fault.ratePerMin]);
      return result;
    });

    for (const { rails, segments } of [healthy, ...results]) {
      for (const spans of [rails.left, rails.right]) {
        expect([...spans.map(({ startS }) => startS), DURATION_S]).toEqual([0, ...spans.map(({ endS }) => endS)]);
        expect(segments.filter((segment) => segment.code !== null && !shows(spans, segment))).toEqual([]);
      }
    }
  });
});
