import { describe, expect, it } from "vitest";
import { replayOf } from "../../src/replay/replay.js";
import { openRun } from "../../src/replay/run.js";
import { legsOf, summarize } from "../../src/survey/summarize.js";
import { kmOf } from "../../src/survey/summary.js";
import { scenarioSources } from "../../src/synth/scenario-wav.js";

async function summaryOf(scenario) {
  const whole = { sampleRateHz: 1000, log: { startKm: 10, speedKmh: 90 }, ...scenario };
  return summarize(await replayOf(await openRun(scenarioSources(whole, "run"))));
}

describe("the levels", () => {
  const section = { code: 120, durationS: 6, highA: 10, rightGain: 0.7 };
  it.each([
    ["a slow code with short pulses", { code: 75, dutyCycle: 0.2 }, {}],
    ["a fast code on a carrier that is off", { code: 220, carrierHz: 77.7, lowA: 3 }, {}],
    ["a line beside the carrier", {}, { traction: [{ frequencyHz: 80.5, levelA: 2, rails: "left" }] }],
  ])("are the track's under %s, also across a long border", async (_, keying, more) => {
    const sections = [
      { ...section, ...keying },
      { ...section, ...keying, gapS: 1.2, turnDeg: 180 },
    ];
    const [{ leftA, rightA }] = (await summaryOf({ sections, ...more })).legs;
    expect(leftA.length).toBeGreaterThan(10);
    for (const levelA of leftA) expect(Math.abs(levelA / 10 - 1)).toBeLessThan(0.1);
    for (const levelA of rightA) expect(Math.abs(levelA / 7 - 1)).toBeLessThan(0.1);
  });
});

it("places a loss where the current was wrong, toward falling kilometres and across midnight", async () => {
  const { date, legs } = await summaryOf({
    start: "2026-03-02 23:59:55",
    log: { startKm: 10, speedKmh: 90, toward: "falling" },
    sections: [
      { code: 120, durationS: 8 },
      { code: 120, durationS: 8, leftGain: 0.3 },
      { code: 120, durationS: 8 },
    ],
  });
  const [{ toward, firstBin, leftA, losses }] = legs;
  expect([date, toward]).toEqual(["2026-03-02", "falling"]);
  const weak = leftA.flatMap((levelA, at) => (levelA < 4 ? kmOf(firstBin + at) : []));
  expect([weak[0], weak.at(-1)]).toEqual([9.6, 9.775]);
  expect(losses).toMatchObject([
    { cause: "weak-signal", side: "left", fromKm: expect.closeTo(9.6, 1), toKm: expect.closeTo(9.8, 1) },
  ]);
  expect(losses[0].clockS).toBeLessThan(6);
});

it("finds both of two faults that have no code between them", async () => {
  const { legs } = await summaryOf({
    sections: [
      { code: 120, durationS: 5 },
      { code: 120, durationS: 12, leftGain: 0.3 },
      { ratePerMin: 163, durationS: 8 },
      { code: 120, durationS: 5 },
    ],
  });
  expect(legs[0].losses.map(({ cause, fromKm, toKm }) => [cause, fromKm, toKm])).toEqual([
    ["weak-signal", expect.closeTo(10.125, 1), expect.closeTo(10.425, 1)],
    ["keying", expect.closeTo(10.425, 1), expect.closeTo(10.625, 1)],
  ]);
});

describe("the legs of a run", () => {
  const timeS = Array.from({ length: 200 }, (_, at) => at / 2);
  const trace = { timeS, left: timeS.map(() => 10), right: timeS.map(() => 10) };
  const legs = (kmAt) =>
    legsOf(trace, [], (at) => ({ km: kmAt(at) })).map(({ toward, firstBin, leftA }) => [
      toward,
      kmOf(firstBin),
      kmOf(firstBin + leftA.length),
    ]);

  it("end at a jump and at a turn, but not where a position wanders at a standstill", () => {
    expect(legs((at) => at / 50 + (at < 50 ? 0 : 20))).toEqual([
      ["rising", 0, 1],
      ["rising", 21, 22],
    ]);
    expect(legs((at) => 1.01 - Math.abs(at - 50) / 50)).toEqual([
      ["rising", 0, 1.025],
      ["falling", 0, 1.025],
    ]);
    expect(legs((at) => (at < 50 ? at / 50 : at < 80 ? 1 + Math.sin(at) / 50 : at / 50 - 0.6))).toEqual([
      ["rising", 0, 1.4],
    ]);
  });

  it("need a position that moves", async () => {
    await expect(summaryOf({ durationS: 1, log: { speedKmh: 90 } })).rejects.toThrow(/no "km" column/);
    expect(() => legs(() => 3)).toThrow(/no move of 100 m/);
  });
});
