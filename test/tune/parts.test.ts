import { describe, expect, it } from "vitest";
import { DEFAULT_PROFILE, withValues } from "../../src/profile/profile.js";
import { truthOf } from "../../src/synth/expect.js";
import { scenarioSchema } from "../../src/synth/scenario.js";
import { compareWithTruth } from "../../src/synth/truth.js";
import { halfOf, scoreOf, tallyOf } from "../../src/tune/score.js";
import { suiteCase, tallyCase } from "../../src/tune/suite.js";
import { combinations, parseSpace } from "../../src/tune/vary.js";

describe("--vary", () => {
  it.each([
    ["filter.bandwidthHz=12..24", [12, 14, 16, 18, 20, 22, 24]],
    ["filter.bandwidthHz=12..19:3", [12, 15, 18, 19]],
    ["filter.notchAbove=0.1..0.4:0.1", [0.1, 0.2, 0.3, 0.4]],
    ["filter.notchAbove=.5,0.2..0.3:0.1/0.5", [0.5, 0.2, 0.3]],
    ["diagnostics.dcLevelA=off,-20..-10:10", ["off", -20, -10]],
    [
      "filter.notchesHz=66.67,80..81:1",
      [
        [66.67, 80],
        [66.67, 81],
      ],
    ],
    ["filter.notchesHz=[]/[70, 82]", [[], [70, 82]]],
  ])("reads %s", (pair, values) => {
    expect(Object.values(parseSpace([pair]))).toEqual([values]);
  });

  it.each([
    [["filter.bandwidthHz"], "takes key=a..b"],
    [["filter.bandwithHz=1..2"], "did you mean filter.bandwidthHz"],
    [["filter.bandwidthHz=24..12"], "no range"],
    [["filter.bandwidthHz=12..24:0"], "no range"],
    [["filter.bandwidthHz=12.."], "no range"],
    [["filter.bandwidthHz=12..24:0.000000001"], "more than 2000"],
    [["filter.notchAbove=0.1..1:0.01", "filter.nullWidthHz=0.1..1:0.01"], "more than 2000"],
    [["filter.notchAbove=1", "filter.notchAbove=2"], "twice"],
  ])("refuses %s", (pairs, message) => {
    expect(() => combinations(parseSpace(pairs))).toThrow(message);
  });

  it("combines every value with every other", () => {
    expect(combinations({ a: [1, 2], b: [3, 4] })).toEqual([
      { a: 1, b: 3 },
      { a: 1, b: 4 },
      { a: 2, b: 3 },
      { a: 2, b: 4 },
    ]);
  });
});

describe("the score", () => {
  // Code 120 is due from 4 to 14 s, and code 180 from 20 to 30 s.
  const windows = [
    [0, 1, [null]],
    [1, 4, [null, 120]],
    [4, 14, [120]],
    [14, 20, [null, 120, 180]],
    [20, 30, [180]],
    [30, 40, [null]],
  ].map(([startS, endS, allowed]) => ({ startS, endS, allowed }));
  const judge = (segments) => compareWithTruth({ segments }, { formatVersion: 1, windows });
  const score = (changes, { parts, ...more } = { startsS: [0, 16] }) => {
    const segments = [[0, null], ...changes].map(([startS, code], at) => ({
      startS,
      endS: changes[at]?.[0] ?? 40,
      code,
      evidence: code && { startS: startS - 1, endS: startS },
    }));
    return scoreOf([tallyOf({ segments, judge, ...more }, parts)]);
  };
  const perfect = {
    codes: 2,
    decodedShare: 1,
    timeShare: 1,
    timeToDecodeS: 2.5,
    dropouts: 0,
    falseCodes: 0,
    lostS: 0,
    unconfirmedS: 0,
  };

  it("is full for codes that come in time and stay", () => {
    expect(
      score([
        [2, 120],
        [15, null],
        [19, 180],
        [30, null],
      ]),
    ).toEqual(perfect);
  });

  it("is nil for a deaf decoder", () => {
    expect(score([])).toEqual({ ...perfect, decodedShare: 0, timeShare: 0, timeToDecodeS: null, lostS: 20 });
  });

  it("tells a late code from a dropout", () => {
    const lost = { ...perfect, decodedShare: 0.5, timeShare: 0.9, lostS: 2 };
    expect(
      score([
        [6, 120],
        [19, 180],
        [30, null],
      ]),
    ).toEqual({ ...lost, timeToDecodeS: 4.5 });
    expect(
      score([
        [2, 120],
        [7, null],
        [9, 120],
        [19, 180],
        [30, null],
      ]),
    ).toEqual({ ...lost, dropouts: 1 });
  });

  it("keeps false codes apart, and takes a wrong code for no decode", () => {
    expect(
      score([
        [2, 120],
        [19, 180],
        [30, null],
        [35, 75],
      ]),
    ).toEqual({ ...perfect, falseCodes: 1 });
    expect(
      score([
        [2, 120],
        [19, 180],
        [25, 96],
        [30, null],
      ]),
    ).toMatchObject({ decodedShare: 0.5, timeShare: 0.75, falseCodes: 1 });
  });

  it("times a code from its evidence where its start is not known", () => {
    expect(
      score(
        [
          [2, 120],
          [19, 180],
          [30, null],
        ],
        {},
      ).timeToDecodeS,
    ).toBe(1);
  });

  it("counts in each half of a recording only what happens there", () => {
    const changes = [
      [2, 120],
      [12, null],
      [19, 180],
      [30, null],
      [35, 75],
    ];
    expect(score(changes, { parts: halfOf("tuning", 40) })).toMatchObject({ timeShare: 1, dropouts: 0, falseCodes: 0 });
    expect(score(changes, { parts: halfOf("held-out", 40) })).toMatchObject({
      timeShare: 0.5,
      dropouts: 1,
      falseCodes: 1,
    });
  });
});

describe("the suite", () => {
  const cases = (seed) => Array.from({ length: 200 }, (_, index) => suiteCase(seed, index, DEFAULT_PROFILE));

  it("follows from its seed", () => {
    expect(cases(1)).toEqual(cases(1));
    expect(new Set([...cases(1), ...cases(2)].map((it) => JSON.stringify(it))).size).toBe(400);
  });

  it("holds valid scenarios, whose disturbed codes are legal and so are due", () => {
    for (const [index, scenario] of cases(1).entries()) {
      scenarioSchema.parse(scenario);
      if (index % 5 === 2) continue;
      const due = truthOf(scenario).windows.filter(({ allowed }) => !allowed.includes(null));
      expect(new Set(due.map(({ allowed }) => allowed[0]))).toEqual(new Set(scenario.sections.map(({ code }) => code)));
      expect([scenario.traction.length, scenario.strays.length]).toEqual([1, 1]);
    }
  });

  it("shows false codes for a lax profile, and losses for a strict one", () => {
    const profiles = [4.7, 2, 12].map((levelA) => withValues(DEFAULT_PROFILE, { "rail.minHighA": levelA }));
    const tallies = cases(1).map((scenario) => tallyCase(scenario, profiles));
    const [sound, lax, strict] = profiles.map((_, at) => scoreOf(tallies.map((row) => row[at])));
    expect([sound.falseCodes, strict.falseCodes]).toEqual([0, 0]);
    expect(sound.decodedShare).toBeGreaterThan(0.95);
    expect(lax.falseCodes).toBeGreaterThan(0);
    expect(strict.decodedShare).toBeLessThan(0.75);
  }, 60_000);

  it("carries a test tone that the profile demands", () => {
    const profile = withValues(DEFAULT_PROFILE, { "testTone.levelA": 3 });
    expect(tallyCase(suiteCase(1, 0, profile), [profile])[0]).toMatchObject({ codes: 1, whole: 1 });
  });
});
