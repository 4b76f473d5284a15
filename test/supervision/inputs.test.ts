import { describe, expect, test } from "vitest";
import { supervise } from "../../src/supervision/supervise.js";
import { during, run, steps } from "./run.js";

const not = (column) => (timeS) => 1 - column(timeS);

describe("brake inputs", () => {
  test.each([0.01, 0.02, 0.029])("%s s of a false brake signal has no effect", (lengthS) => {
    expect(run({ speedKmh: 140, rowS: 0.001, durationS: 6, brake: during([3, 3 + lengthS]) }).brake.timeS).toBe(5);
  });

  test("a gap of 20 ms in the brake signal has no effect", () => {
    const result = run({ speedKmh: 140, rowS: 0.01, brake: during([1, 10], [10.02, 61]) });
    expect([result.times("driver-brake-on"), result.times("driver-brake-off")]).toEqual([[1.03], []]);
  });

  test("an antivalent pair brakes only while it agrees", () => {
    const result = run({ speedKmh: 0, brake: during([10, 20]), brakeInverse: not(during([11, 19])) });
    expect([result.times("driver-brake-on"), result.times("driver-brake-off")]).toEqual([[11.03], [19.03]]);
    expect(result.times("brake-input-ignored")).toEqual([]);
  });

  const stuck = { speedKmh: 0, brake: during([10, 13], [20, 25]), brakeInverse: not(during([20, 25])) };
  test("a pair that keeps disagreeing is ignored from then on, and the others still count", () => {
    const second = during([30, 35]);
    const result = run({ ...stuck, brake2: second, brake2Inverse: not(second) });
    expect([result.times("brake-input-ignored"), result.times("driver-brake-on")]).toEqual([[12], [30.03]]);
  });

  test("switching off clears that", () => {
    expect(run({ ...stuck, power: not(during([15, 16])) }).times("driver-brake-on")).toEqual([20.03]);
  });

  test.each([
    ["both low", 4, 4.1, [10.03], []],
    ["one just above the threshold", 4.5, 4.7, [], []],
    ["apart", 3, 5, [], [12]],
    ["vented to 0 bar", 0, 0, [10.03], []],
    ["both below the range", -1, -1, [], [12]],
    ["both above the range", 9, 9, [], [12]],
  ])("pressures that are %s", (_, aBar, bBar, brakingS, ignoredS) => {
    const result = run({ speedKmh: 0, pressure1Bar: steps(5, [10, aBar]), pressure2Bar: steps(5, [10, bBar]) });
    expect([result.times("driver-brake-on"), result.times("brake-input-ignored")]).toEqual([brakingS, ignoredS]);
  });

  test("a value holds until the next, however long that takes", () => {
    expect(run({ speedKmh: 0, brake: steps(1, [0.1, NaN], [50, 0]) }).times("driver-brake-off")).toEqual([50.03]);
  });
});

describe("speed", () => {
  test("none for 2 s gives the brake; a shorter gap is bridged", () => {
    const result = run({ speedKmh: steps(100, [5, NaN], [6.9, 100], [10.01, NaN], [15, 100]) });
    expect([result.times("speed-lost"), result.times("speed-found")]).toEqual([[12], [15]]);
    expect(result.brake).toMatchObject({ timeS: 12, cause: "no-speed", speedKmh: null });
  });

  test("rows that are too far apart are the same fault", () => {
    expect(run({ speedKmh: 100, rowS: 2 }).brake).toBeUndefined();
    expect(run({ speedKmh: 100, rowS: 3 }).brake.timeS).toBe(2);
  });

  test("a log that notes the speed only when it changes is no fault", () => {
    const result = run({ speedKmh: steps(100, [0.1, NaN], [20, 140], [20.1, NaN]) });
    expect(result.brake).toMatchObject({ timeS: 25, cause: "overspeed" });
    expect(result.warnings[0]).toContain("only when it changes");
  });

  test("an unknown speed is not standstill", () => {
    expect(run({ speedKmh: steps(0, [10, NaN]), unlock: during([20, 30]) }).finalState).toBe("intervention");
  });
});

describe("the log's clock", () => {
  const decoded = { segments: [{ startS: 0, endS: 60, code: null, evidence: null, reasons: [] }], beacons: [] };
  const timeS = Array.from({ length: 21 }, (_, row) => 1000 + row);
  const log = { timeS, speedKmh: timeS.map(() => 100), brake: timeS.map(() => 0) };

  test("is aligned by the offset, and only the shared time is supervised", () => {
    const result = supervise(decoded, log, { offsetS: -990, startState: "constant" });
    expect(result).toMatchObject({ startS: 10, endS: 30 });
    expect(result.events.find(({ cause }) => cause)).toMatchObject({ timeS: 15 });
    expect(result.warnings[0]).toContain("covers only 10 to 30 s");
  });

  test.each([
    [{}, /does not overlap.*--offset/],
    [{ timeS: timeS.with(3, 0) }, /backwards in row 4/],
    [{ timeS: timeS.with(3, NaN) }, /no time in row 4/],
    [{ speedKmh: undefined }, /needs .* "speed" column/],
    [{ cab: [1] }, /cab in each row/],
    [{ speedKmh: timeS.map(() => NaN) }, /no row with a speed/],
  ])("an unusable log is refused (%#)", (change, message) => {
    expect(() => supervise(decoded, { ...log, ...change })).toThrow(message);
  });
});
