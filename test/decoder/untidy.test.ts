import { it } from "vitest";
import { CODES } from "../../src/common/track.js";
import { onEachBuild } from "./run.js";

const mains = (rails) => [{ frequencyHz: 50, levelA: 250, rails, wanderHz: 0.2 }];

// What changes in the section, and what else is in the scenario. These levels are the project's choice.
const UNTIDY = [
  ["contacts that bounce for 8 ms", { bounceS: 0.008 }, {}],
  ["edges that jitter by 8 ms", { jitterS: 0.008 }, {}],
  ["250 A of mains in one rail that wanders by 0.2 Hz", { highA: 6.5 }, { traction: mains("left") }],
  ["250 A of mains in both rails that wanders by 0.2 Hz", { highA: 6.5 }, { traction: mains("both") }],
  ["impulses from magnetised rail joints", {}, { impulses: { perMinute: 60, peakA: 40 } }],
  ["swaying coils", {}, { sway: { depth: 0.17, frequencyHz: 1.6 } }],
  ["broadband noise", { highA: 6.5 }, { noiseA: 3 }],
  [
    "a little of everything",
    { bounceS: 0.004, jitterS: 0.004, lowA: 1 },
    {
      traction: mains("right"),
      impulses: { perMinute: 20, peakA: 20 },
      sway: { depth: 0.1, frequencyHz: 2 },
      noiseA: 1,
    },
  ],
];

onEachBuild(({ check }) => {
  it.each(UNTIDY)("keeps every code, and makes none of a steady carrier, with %s", (_, section, rest) => {
    for (const seed of [1, 2]) {
      for (const code of CODES) {
        check({ ...rest, seed, durationS: 20, sections: [{ gapS: 1, code, durationS: 15, ...section }] }, [code]);
      }
      check({ ...rest, seed, sections: [{ gapS: 10, durationS: 10, highA: 10 }] }, []);
    }
  });

  it.each([0, 0.5, 1.4])("keeps a code that climbs from 6.5 to 25 A and falls at a border of %d s", (gapS) => {
    for (const code of CODES) {
      const section = { code, durationS: (12 * 60) / code, highA: [6.5, 25], lowA: [0.5, 3] };
      check({ sections: [section, { ...section, gapS, turnDeg: 180 }, { ...section, gapS }] }, [code]);
    }
  });

  it("makes no code of loud noise, or of impulses at a code's rate", () => {
    for (const noiseA of [10, 30, 100]) check({ noiseA, durationS: 60 }, []);
    for (const perMinute of CODES) check({ impulses: { perMinute, peakA: 200 }, durationS: 20 }, []);
  });
});
