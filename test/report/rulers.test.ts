import { expect, test } from "vitest";
import { momentOn, momentsOf, rulersOf } from "../../src/report/rulers.js";

/** 200 s from 23:59:00, with a position for each tenth of a second. */
function runOf(kmAt, input = { clockS: 86_340 }) {
  const km = kmAt && { startS: 0, perSecond: 10, values: new Float32Array(2001).map((_, at) => kmAt(at / 10)) };
  return { startS: 0, endS: 200, result: { input }, traces: { km } };
}

const FALLING = runOf((timeS) => 42 - timeS / 50);
const ticks = (run, name, startS, endS, count) =>
  rulersOf(run)
    .find((ruler) => ruler.name === name)
    .ticks({ startS, endS }, count)
    .map(({ timeS, label }) => `${label} at ${+timeS.toFixed(2)}`);

test("a run has the rulers that its files allow", () => {
  expect(momentOn(rulersOf(FALLING), 70.5)).toEqual(["00:00:10.5", "km 40.590", "70.50 s"]);
  expect(momentOn(rulersOf(runOf(undefined, {})), 70.5)).toEqual(["70.50 s"]);
});

test("the clock's ticks are round times of day, also across midnight", () => {
  const run = runOf(undefined, { clockS: 86_340.25 });
  expect(ticks(run, "clock", 0, 200, 4)).toEqual(["00:00 at 59.75", "00:01 at 119.75", "00:02 at 179.75"]);
  expect(ticks(run, "clock", 59, 60, 2)).toEqual(["23:59:59.5 at 59.25", "00:00:00.0 at 59.75"]);
});

test("a kilometre's tick stands where the train passed it, and a jump or a standstill adds none", () => {
  expect(ticks(FALLING, "km", 10, 160, 4)).toEqual(["41 at 50", "40 at 100", "39 at 150"]);
  const jumping = runOf((timeS) => timeS / 50 + (timeS < 75 ? 0 : 100));
  expect(ticks(jumping, "km", 10, 160, 4)).toEqual(["1 at 50", "102 at 100", "103 at 150"]);
  expect(
    ticks(
      runOf(() => 7.25),
      "km",
      10,
      160,
      4,
    ),
  ).toEqual(["7.250 at 85"]);
});

test.each([
  ["00:00:10", 70],
  ["23:59:30,5", 30.5],
  ["km 41.3", 35],
  [" 41,3 KM ", 35],
  ["95", 95],
  ["95.5 s", 95.5],
])("%j is %s s into the run", (typed, timeS) => {
  expect(momentsOf(typed, FALLING)).toEqual([expect.closeTo(timeS, 1)]);
});

test("a train that turns back passes a kilometre twice", () => {
  const shuttle = runOf((timeS) => 12 - Math.abs(timeS - 100) / 50);
  expect(momentsOf("km 11", shuttle)).toEqual([expect.closeTo(50, 1), expect.closeTo(150, 1)]);
});

test.each([
  ["14:32", FALLING, "runs from 23:59:00.0 to 00:02:20.0"],
  ["201", FALLING, "runs from 0.00 s to 200.00 s"],
  ["km 50", FALLING, "did not pass km 50; it ran from km 42.000 to 38.000"],
  ["Utrecht", FALLING, "is no time or place"],
  ["km 41", runOf(undefined), "has no kilometres"],
  ["14:32", runOf(undefined, {}), "has no clock"],
])("refuses to go to %j", (typed, run, message) => {
  expect(() => momentsOf(typed, run)).toThrow(message);
});
