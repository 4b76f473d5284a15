import { expect, test } from "vitest";
import { during, run, steps } from "./run.js";

const atbvv = {
  at120mHz: [1145],
  at30mHz: [1445],
  at3mHz: [1744.5],
  releaseHz: [2353],
  decelerationMps2: 1,
  releaseSpeedKmh: 10,
};
const approach = (log) => run({ codes: [[0, null]], settings: { atbvv }, beacons: [[10, 1145]], ...log });

test("exceeding the curve gives the brake with no warning, even to a driver who brakes", () => {
  // 10 m/s needs 50 m at 1 m/s², so the curve is met after 70 m.
  const result = approach({ speedKmh: 36, brake: 1, durationS: 20 });
  expect(result.brake.timeS).toBeCloseTo(17, 1);
  expect(result.brake.text).toMatch(/1145 Hz beacon at 10.00 s.* 120 m.* 36 km\/h/);
  expect([result.curveSupervised, result.warnings, result.times("bell-on")]).toEqual([true, [], []]);
});

test("a train that stays under the curve is left alone", () => {
  expect(approach({ speedKmh: (timeS) => Math.max(0, Math.min(36, 36 - 1.8 * (timeS - 10))) }).brake).toBeUndefined();
});

test("a later beacon corrects the distance", () => {
  expect(
    approach({
      speedKmh: 36,
      beacons: [
        [10, 1145],
        [12, 1445],
      ],
    }).brake.timeS,
  ).toBe(12);
});

test("a release tone ends the curve, and a tone without a meaning does not", () => {
  expect(
    approach({
      speedKmh: 36,
      beacons: [
        [10, 1145],
        [12, 2353],
      ],
    }).brake,
  ).toBeUndefined();
  expect(
    approach({
      speedKmh: 36,
      beacons: [
        [10, 1145],
        [12, 2670.5],
      ],
    }).brake,
  ).toBeDefined();
});

test("the release speed takes a train past a signal that has cleared, but not past the 3 m tone", () => {
  const creeping = { speedKmh: steps(10, [25, 40]), beacons: [[10, 1445]] };
  expect(approach(creeping).brake).toBeUndefined();
  expect(
    approach({
      ...creeping,
      beacons: [
        [10, 1445],
        [19.7, 1744.5],
      ],
    }).brake.timeS,
  ).toBe(19.7);
  expect(approach({ speedKmh: 3.6, beacons: [[10, 1744.5]] }).brake.timeS).toBeCloseTo(12.5, 1);
});

test("the curve ends with an intervention, with reversing and out of service", () => {
  const unlocked = approach({ speedKmh: steps(36, [20, 0], [30, 36]), unlock: during([25, 26]) });
  expect(unlocked.times("emergency-brake")).toHaveLength(1);
  expect(approach({ speedKmh: steps(36, [11, -10], [20, 36]) }).brake).toBeUndefined();
  expect(approach({ speedKmh: 36, codes: [[0, 75]] }).brake).toBeUndefined();
});

test("with no meanings the result says that the curve was not supervised", () => {
  const result = approach({ speedKmh: 36, settings: {} });
  expect(result).toMatchObject({ curveSupervised: false, brake: undefined });
  expect(result.warnings).toEqual([expect.stringContaining("curve was not supervised")]);
  expect(result.times("beacon")).toEqual([10]);
});

test.each([
  [{ decelerationMps2: "off" }, /decelerationMps2 needs a value/],
  [{ releaseSpeedKmh: "off" }, /releaseSpeedKmh needs a value/],
  [{ at30mHz: [1400] }, /1400 Hz is never detected/],
  [{ at30mHz: [1145] }, /1145 Hz is listed twice/],
])("half a curve is refused: %o", (change, message) => {
  expect(() => approach({ speedKmh: 0, settings: { atbvv: { ...atbvv, ...change } } })).toThrow(message);
});
