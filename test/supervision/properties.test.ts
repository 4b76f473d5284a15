import fc from "fast-check";
import { expect, test } from "vitest";
import { CODES } from "../../src/common/track.js";
import { createProfile } from "../../src/profile/profile.js";
import { start, step } from "../../src/supervision/machine.js";

const RUNS = { seed: 75, numRuns: 300 };
const LIMITS_KMH = { null: 40, 270: 40, 220: 60, 180: 80, 147: 80, 120: 130, 96: 140 };
const often = fc.nat(9).map((draw) => draw > 0);
const length = fc.oneof(fc.integer({ min: 1, max: 5 }), fc.integer({ min: 1, max: 700 }));
const phase = fc.record({
  cycles: length,
  code: fc.constantFrom(null, ...CODES),
  speedKmh: fc.oneof(fc.constantFrom(0, 0, 1, null), fc.integer({ min: 0, max: 180 })),
  afterBorder: fc.boolean(),
  braking: fc.boolean(),
  reversing: often.map((yes) => !yes),
  powered: often,
  cabManned: often,
  attentionButton: fc.boolean(),
  unlockButton: fc.boolean(),
  bdButton: fc.boolean(),
});
const phases = fc.array(phase, { minLength: 1, maxLength: 12, size: "max" });
const trainType = fc.constantFrom("multiple-unit", "locomotive");

function* play(list, type) {
  const profile = createProfile({ train: { type } });
  let [unit, cycle, code, changedS] = [undefined, 0, undefined, 0];
  for (const held of list) {
    if (held.code !== code) [code, changedS] = [held.code, cycle / 100];
    const inputs = { ...held, changedS, codeArriving: false, beaconHz: null };
    for (let count = 0; count < held.cycles; count++, cycle++) {
      inputs.cycle = cycle;
      inputs.unbrokenS = cycle / 100 - changedS;
      const before = unit ?? start("constant", inputs, profile);
      unit = step(before, inputs, profile);
      yield { inputs, before, unit };
    }
  }
}

test("after any history, sustained overspeed with no braking ends in the brake in time, except out of service", () => {
  let braked = 0;
  const property = fc.property(phases, phases, trainType, (history, codes, type) => {
    // Whatever the codes and buttons do, the train stays above the limit and every margin.
    const speeding = [...codes, { ...codes[0], cycles: 1800 }].map((held) => ({
      ...held,
      speedKmh: (LIMITS_KMH[held.code] ?? 140) + 13,
      braking: false,
      powered: true,
      cabManned: true,
      speeding: true,
    }));
    let [unbraked, changes] = [0, 0];
    for (const { inputs, before, unit } of play([...history, ...speeding], type)) {
      if (!inputs.speeding) continue;
      if (unit.state === "intervention") {
        braked += +(before.state !== "intervention");
        return;
      }
      unbraked = unit.state === "out-of-service" ? 0 : unbraked + 1;
      changes += +(unit.cab.signal !== before.cab.signal);
      // 5 s at a constant signal. After that, at worst: a loss, which is a border before a lower code.
      if (unbraked > (changes === 0 && unit.state === "constant" ? 501 : 501 + 460 + 800))
        throw new Error("no brake in time");
    }
  });
  fc.assert(property, RUNS);
  expect(braked).toBeGreaterThan(50);
});

test("the brake is never released while moving, nor without the unlock button or switching off", () => {
  let released = 0;
  const property = fc.property(phases, trainType, (history, type) => {
    for (const { inputs, before, unit } of play(history, type)) {
      if (before.state !== "intervention" || unit.state === "intervention") continue;
      expect([inputs.speedKmh, inputs.unlockButton || !inputs.powered]).toEqual([0, true]);
      released++;
    }
  });
  fc.assert(property, RUNS);
  expect(released).toBeGreaterThan(10);
});

test("a brake for overspeed always follows 1.7 s of bell", () => {
  let braked = 0;
  const property = fc.property(phases, trainType, (history, type) => {
    let rung = 0;
    for (const { before, unit } of play(history, type)) {
      if (before.state !== unit.state && ["overspeed", "no-braking"].includes(unit.intervention?.cause)) {
        expect(rung).toBeGreaterThanOrEqual(170);
        braked++;
      }
      rung = unit.timers.bell === undefined ? 0 : rung + 1;
    }
  });
  fc.assert(property, RUNS);
  expect(braked).toBeGreaterThan(10);
});
