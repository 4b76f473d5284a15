import { expect, it } from "vitest";
import { CODES } from "../../src/common/track.js";
import { between, codesOf, firstCoded, near, onEachBuild } from "./run.js";

const NOMINAL = { highA: 10, lowA: 0, dutyCycle: 0.5, carrierHz: 75, leftGain: 1, rightGain: 1, rightTurnDeg: 0 };

// RIS, but for the phase. `offPerMin` is added to the code's rate.
const LIMITS = {
  "nominal figures": {},
  "3 pulses a minute slow": { offPerMin: -3 },
  "3 pulses a minute fast": { offPerMin: 3 },
  "a carrier of 72 Hz": { carrierHz: 72 },
  "a carrier of 78 Hz": { carrierHz: 78 },
  "6.5 A": { highA: 6.5 },
  "25 A": { highA: 25 },
  "6.5 A over 3 A": { highA: 6.5, lowA: 3 },
  "25 A over 3 A": { highA: 25, lowA: 3 },
  "3.5 A less on the left": { leftGain: 0.65 },
  "3.5 A less on the right": { rightGain: 0.65 },
  "a duty cycle of 20 %": { dutyCycle: 0.2 },
  "a duty cycle of 80 %": { dutyCycle: 0.8 },
  "a phase of 150°": { rightTurnDeg: -30 },
  "a phase of 210°": { rightTurnDeg: 30 },
};

const TRACTION = [
  [4000, 0],
  [250, 50],
  ...[200 / 3, 100, 300, 315, 400, 450].map((frequencyHz) => [5, frequencyHz]),
  ...[68, 71, 74, 77, 82].map((frequencyHz) => [2, frequencyHz]),
];

/** The filter rounds off short pulses, so a level may be off by a tenth of the step. */
function levels({ highA, lowA }, gain) {
  const errorA = 0.2 + 0.1 * gain * (highA - lowA);
  return {
    highA: near(gain * highA, errorA),
    lowA: near(gain * lowA, errorA),
    stepA: near(gain * (highA - lowA), 2 * errorA),
  };
}

onEachBuild(({ run, check }) => {
  it.each(Object.entries(LIMITS))("decodes and measures every code at %s", (_, { offPerMin = 0, ...limit }) => {
    for (const code of CODES) {
      const section = { ...NOMINAL, ...limit, ratePerMin: code + offPerMin, gapS: 1, durationS: 8 };
      const { measured } = firstCoded(check({ sections: [section], durationS: 12 }, [code]));
      expect.soft(measured, `code ${code}`).toEqual({
        ratePerMin: near(section.ratePerMin, 0.5),
        dutyCycle: near(section.dutyCycle, 0.03),
        carrierHz: near(section.carrierHz, 0.3),
        phaseDeg: near(180 + section.rightTurnDeg, 2),
        left: levels(section, section.leftGain),
        right: levels(section, section.rightGain),
      });
    }
  });

  it("decodes every code at the corners where the legal limits meet", () => {
    for (const code of CODES) {
      for (let corner = 0; corner < 32; corner++) {
        const pick = (bit, ...ends) => ends[(corner >> bit) & 1];
        const keying = { ratePerMin: code + pick(0, -3, 3), dutyCycle: pick(1, 0.2, 0.8) };
        const current = { carrierHz: pick(2, 72, 78), highA: pick(3, 6.5, 25), lowA: pick(4, 0, 3) };
        // These samples are also those of code 147 at 144 a minute, half cancelled by a stray code.
        const isInDoubt = keying.ratePerMin === 72 && current.highA - current.lowA === 3.5;
        check({ sections: [{ gapS: 1, durationS: 5, ...keying, ...current }] }, isInDoubt ? [] : [code]);
      }
    }
  });

  it("makes no code 75 of code 147 where a stray code cancels every second pulse", () => {
    for (const highA of [6.5, 6.6, 7, 8, 10]) {
      const sections = [{ durationS: 8, code: 147, highA, lowA: 3 }];
      const stray = { levelA: 3.5, ratePerMin: 73.5, dutyCycle: 0.25, phaseDeg: 180, rails: "opposed" };
      expect(codesOf(run({ sections, strays: [stray] }))).not.toContain(75);
      check({ sections }, [147]);
    }
  });

  it.each([
    [75, null],
    [96, 140],
    [120, 130],
    [147, 80],
    [180, 80],
    [220, 60],
    [270, 40],
  ])("gives code %i the speed %s, and no code 40 km/h", (code, speedKmh) => {
    const { segments } = check({ sections: [{ code, durationS: 5 }] }, [code]);
    expect(segments).toMatchObject([{ speedKmh: 40 }, { speedKmh, evidence: { startS: between(0, 120 / code) } }]);
  });

  it("takes the speeds from the profile", () => {
    const result = check({ sections: [{ code: 96, durationS: 5 }] }, [96], { speedsKmh: { code96: 160, noCode: 30 } });
    expect(result.segments.map(({ speedKmh }) => speedKmh)).toEqual([30, 160]);
  });

  it.each(TRACTION)("decodes every code under %d A of traction current at %d Hz", (levelA, frequencyHz) => {
    for (const rails of ["both", "left", "right"]) {
      const traction = [{ frequencyHz, levelA, rails }];
      for (const code of CODES) check({ sections: [{ gapS: 2, code, durationS: 6 }], traction }, [code]);
      check({ durationS: 8, traction }, []);
    }
  });

  it.each(CODES.slice(1).map((code, at) => (code + CODES[at]) / 2))("takes %d pulses a minute for no code", (rate) => {
    check({ sections: [{ ratePerMin: rate, durationS: 12 }] }, []);
  });

  it.each([
    ["3.5 A", { highA: 3.5 }],
    ["a low level of 6.5 A", { highA: 10, lowA: 6.5 }],
    ["a duty cycle of 10 %", { dutyCycle: 0.1 }],
    ["a duty cycle of 90 %", { dutyCycle: 0.9 }],
    ["a carrier of 65 Hz", { carrierHz: 65, highA: 25 }],
    ["a carrier of 85 Hz", { carrierHz: 85, highA: 25 }],
    ["a carrier of 50 Hz", { carrierHz: 50, highA: 25 }],
  ])("decodes no code at %s", (_, beyond) => {
    for (const code of CODES) check({ sections: [{ code, durationS: 10, ...beyond }] }, []);
  });
});
