import fc from "fast-check";
import { expect, it } from "vitest";
import { CODES, SIDES } from "../../src/common/track.js";
import { codeAt, codesOf, onEachBuild } from "./run.js";

const track = (section) => ({ sections: [{ durationS: 8, ...section }] });
const number = (min, max) => fc.integer({ min: 100 * min, max: 100 * max }).map((hundredths) => hundredths / 100);
const kind = (name, figures) => fc.record({ kind: fc.constant(name), ...figures });

const keying = {
  ratePerMin: fc.oneof(fc.constantFrom(...CODES), number(40, 320)),
  dutyCycle: number(0.1, 0.9),
  keyingPhase: number(0, 1),
};
const forgery = { ...keying, levelA: number(1, 60), frequencyHz: number(72, 78), phaseDeg: number(-180, 180) };
const anyFault = fc.oneof(
  { weight: 3, arbitrary: kind("added", forgery) },
  { weight: 3, arbitrary: kind("replaced", { ...forgery, noiseA: number(0, 5) }) },
  { weight: 3, arbitrary: kind("chopped", { ...keying, gain: number(-1, 0.5) }) },
  kind("scaled", { gain: number(-10, 10) }),
  kind("delayed", { delayS: number(0, 1) }),
  kind("stuck", { valueA: number(-500, 500) }),
  kind("saturated", { limitA: number(0, 10) }),
);

onEachBuild(({ run, check }) => {
  it.each([
    ["in phase", { rightGain: -1 }],
    ["90° ahead of opposite", { rightTurnDeg: 90 }],
    ["90° behind opposite", { rightTurnDeg: -90 }],
    ["135° from opposite", { rightTurnDeg: 135 }],
    ["in the left rail alone", { rightGain: 0, highA: 25 }],
    ["in the right rail alone", { leftGain: 0, highA: 25 }],
    ["at 25 A on the left and 3.5 A on the right", { rightGain: 0.14, highA: 25 }],
    ["at 3.5 A on the left and 25 A on the right", { leftGain: 0.14, highA: 25 }],
  ])("refuses a code that is %s, until the rails are opposite", (_, wrong) => {
    for (const code of CODES) {
      const sections = [wrong, { gapS: 1 }].map((section) => ({ code, durationS: 6, ...section }));
      check({ sections }, [code]);
    }
  });

  it("refuses rails that carry different codes, and takes them when they agree", () => {
    for (const code of CODES) {
      for (const ratePerMin of CODES) {
        const faults = [{ kind: "replaced", channel: "right", levelA: 10, ratePerMin }];
        check({ ...track({ code }), faults }, ratePerMin === code ? [code] : []);
      }
    }
  });

  it("refuses pulses that do not coincide", () => {
    for (const code of CODES) {
      for (const keyingPhase of [0.3, 0.5, 0.7]) {
        const faults = [{ kind: "replaced", channel: "left", levelA: 10, ratePerMin: code, keyingPhase }];
        check({ ...track({ code }), faults }, []);
      }
    }
  });

  it("makes no code of a steady carrier that one channel chops", () => {
    for (const ratePerMin of CODES) {
      for (const channel of SIDES) {
        check({ ...track({ highA: 10 }), faults: [{ kind: "chopped", channel, ratePerMin }] }, []);
      }
    }
  });

  it.each([
    [147, 2],
    [220, 3],
  ])("makes no code 75 of code %i with one pulse in %i left in one channel", (code, every) => {
    for (const channel of SIDES) {
      const fault = { kind: "chopped", channel, ratePerMin: code / every, dutyCycle: 0.75 / every };
      check({ ...track({ code, durationS: 12 }), faults: [fault] }, []);
    }
  });

  it.each(["both", "left", "right", "opposed"])("takes no stray code of 3.5 A in %s rails", (rails) => {
    for (const ratePerMin of CODES) {
      const strays = [{ levelA: 3.5, ratePerMin, rails }];
      check({ durationS: 10, strays }, []);
      for (const code of CODES) check({ ...track({ code, highA: 15 }), strays }, [code]);
    }
  });

  it("takes no stray code for a code where a current that the rails share lifts it in both", () => {
    // At right angles, 3.5 A and 3.5 A make 4.95 A in each rail.
    const strays = [{ levelA: 3.5, phaseDeg: 90 }];
    for (const code of CODES) {
      check({ ...track({ code, highA: 3.5 }), strays }, []);
      check({ ...track({ code, highA: 6.5 }), strays }, [code]);
    }
  });

  it("decodes every code under a steady stray current that adds to one rail and takes from the other", () => {
    for (const code of CODES) {
      for (const phaseDeg of [0, 90, 180]) {
        check({ ...track({ code, highA: 6.5 }), strays: [{ levelA: 3.5, phaseDeg }] }, [code]);
      }
    }
  });

  it("makes no code of a 2 A line that beats with a steady carrier at a code's rate", () => {
    for (const code of CODES) {
      for (const rails of ["both", "left", "opposed"]) {
        for (const highA of [3, 4.5, 10]) {
          const traction = [{ frequencyHz: 75 + (highA === 4.5 ? -code : code) / 60, levelA: 2, rails }];
          check({ ...track({ highA }), traction }, []);
        }
      }
    }
  });

  it("outputs the track's code or none, whatever one channel carries", () => {
    const section = fc.record({
      code: fc.constantFrom(undefined, ...CODES),
      highA: fc.oneof({ weight: 5, arbitrary: number(6.5, 25) }, fc.constant(0)),
      dutyCycle: number(0.3, 0.7),
    });
    const faults = fc.array(anyFault, { minLength: 1, maxLength: 2 });
    const property = fc.property(
      section,
      fc.constantFrom(...SIDES),
      faults,
      number(4, 5),
      (it, channel, all, startS) => {
        const scenario = {
          ...track({ ...it, durationS: 12 }),
          faults: all.map((one) => ({ ...one, channel, startS })),
        };
        const result = run(scenario);
        const code = (it.highA > 0 && it.code) || null;
        expect(codeAt(result, 3.9)).toBe(code);
        expect(codesOf(result).filter((shown) => shown !== code)).toEqual([]);
      },
    );
    fc.assert(property, { seed: 75, numRuns: 500 });
  });
});
