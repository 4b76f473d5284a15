import { describe, expect, it } from "vitest";
import { createRandom } from "../../src/synth/random.js";
import { briefly, SIX, surveyOf } from "./runs.js";

const WEAK_RIGHT = [42.4, 43, null, 3];
const found = (...words) => briefly(surveyOf(...words));

describe("the track", () => {
  it.each([
    ["a right rail", { rails: [WEAK_RIGHT] }, ["track weak-signal right 42.4-43 lost"]],
    ["both rails", { rails: [[41, 41.5, 3.5, 3.5]] }, ["track weak-signal both 41-41.5 lost"]],
    ["no current", { rails: [[41, 41.5, 0, 0]] }, ["track no-current both 41-41.5 lost"]],
    ["a small margin", { rails: [[41, 41.5, 5.5, null]] }, ["track weak-signal left 41-41.5 marginal"]],
    ["nothing at the legal level", { rails: [[41, 41.5, 6.5, 6.5]] }, []],
    ["interference", { losses: [[43, 43.3, "interference", "left"]] }, ["track interference left 43-43.3 lost"]],
    ["bad keying", { losses: [[43, 44, "keying"]] }, ["track keying both 43-44 lost"]],
    ["a rail that is weak all along", { rails: [[40, 45, 3, null]] }, ["track weak-signal left 40-45 lost"]],
    [
      "one rail after the other",
      { rails: [WEAK_RIGHT, [43, 43.5, 3, null]] },
      ["track weak-signal right 42.4-43 lost", "track weak-signal left 43-43.5 lost"],
    ],
  ])("shows %s", (_, planted, due) => {
    expect(found(SIX, () => planted)).toEqual(due);
  });

  it("has a fault that began between two runs", () => {
    const [finding, ...more] = surveyOf(SIX, (at) => at >= 4 && { losses: [[43, 44, "keying"]] }).findings;
    expect([finding.where, finding.runsFor, finding.runsAgainst.length, more]).toEqual([
      "track",
      ["run4.wav", "run5.wav"],
      4,
      [],
    ]);
    expect(finding.text).toContain("It was first seen on 2026-03-06");
  });

  it("has a level that shrinks from date to date, but not one that climbs toward each feed", () => {
    const survey = surveyOf(SIX, (at) => ({ rails: [[41, 41.5, 14 - at, null]] }));
    expect(briefly(survey)).toEqual(["track weak-signal left 41-41.5 shrinking"]);
    expect(survey.findings[0].trend).toMatchObject({ from: expect.closeTo(14, 0), to: expect.closeTo(9, 0) });
    expect(found(["A+", "B+", "C+", "A-", "B-", "C-"], () => ({ ramp: 1 }))).toEqual([]);
  });

  it("is judged by the runs that cover each place", () => {
    const stretches = [
      [40, 42.7],
      [42, 45],
      [43.5, 45],
      [40, 42],
    ];
    const survey = surveyOf(SIX.slice(0, 4), (at) => ({ rails: [WEAK_RIGHT], stretch: stretches[at] }));
    expect(briefly(survey)).toEqual(["track weak-signal right 42.4-43 lost"]);
    expect(survey.findings[0]).toMatchObject({ runsFor: ["run0.wav", "run1.wav"], runsAgainst: [] });
  });

  it("is compared with itself only", () => {
    const onTwo = (isWeak) =>
      surveyOf(SIX, (at) => ({ track: at % 2 ? "up" : "down", rails: isWeak(at) ? [WEAK_RIGHT] : [] }));
    expect(onTwo((at) => at % 2).findings).toMatchObject([{ where: "track", track: "up", runsAgainst: [] }]);
    expect(onTwo((at) => at < 2).findings.map(({ where }) => where)).toEqual(["run", "run"]);
  });

  it("has one fault where one run gives it another cause", () => {
    const planted = (at) => ({ losses: [[43, 43.5, at === 2 ? "interference" : "phase"]] });
    expect(found(SIX, planted)).toEqual(["track phase both 43-43.5 lost"]);
  });

  it("is not blamed where the faults of two runs only touch", () => {
    const losses = [[[41, 41.3, "keying"]], [[41.275, 41.6, "keying"]]];
    expect(surveyOf(SIX.slice(0, 3), (at) => ({ losses: losses[at] })).findings.map(({ where }) => where)).toEqual([
      "run",
      "run",
    ]);
  });
});

describe("a train", () => {
  it.each([
    [[0.8, 1], ["train B weak-signal left marginal"]],
    [[1, 0.4], ["train B weak-signal right lost"]],
    [[0.001, 1], ["train B weak-signal left lost"]],
    [[0.6, 0.6], ["train B weak-signal both marginal"]],
    [[0.3, 0.3], ["train B weak-signal both lost"]],
    [[0.001, 0.001], ["train B no-current both lost"]],
    [[1.5, 1], ["train B input-fault left marginal"]],
    [[0.92, 1], []],
  ])("has coils that read %j", (coils, due) => {
    expect(found(SIX, (_, train) => train === "B" && { coils })).toEqual(due);
    const withTrack = found(SIX, (_, train) => ({ rails: [WEAK_RIGHT], coils: train === "B" ? coils : undefined }));
    expect(withTrack).toEqual(["track weak-signal right 42.4-43 lost", ...due]);
  });

  it("does not make a weak section of the lowest one, even with another like it", () => {
    expect(found(["A+", "B+", "C+", "A+", "B+", "C+"], (_, train) => train !== "A" && { coils: [0.45, 1] })).toEqual([
      "train B weak-signal left lost",
      "train C weak-signal left lost",
    ]);
  });

  it("is not weak because another reads too much", () => {
    expect(found(SIX, (_, train) => train === "A" && { coils: [2, 2] })).toEqual([]);
  });

  it("has a coil that shrinks", () => {
    const gains = [1, 0.96, 0.92, 0.88];
    const plan = ["A+", "B+", "A-", "B-", "A+", "B+", "A-", "B-"];
    expect(found(plan, (at, train) => train === "B" && { coils: [1, gains[(at - 1) / 2]] })).toEqual([
      "train B weak-signal right shrinking",
    ]);
  });

  it("carries its own interference, all along or now and then", () => {
    const own = (at, places) => ({
      losses: places.map((place) => [...place, "interference", SIX[at].endsWith("+") ? "left" : "right"]),
    });
    expect(found(SIX, (at, train) => train !== "A" && own(at, [[40, 45]]))).toEqual([
      "train B interference left lost",
      "train C interference left lost",
    ]);
    const bursts = (at) => [40.5, 43].map((km) => [km + at / 4, km + at / 4 + 0.2]);
    expect(found(SIX, (at, train) => train === "B" && own(at, bursts(at)))).toEqual(["train B interference left lost"]);
  });
});

describe("too few runs", () => {
  it.each([
    [
      ["A+"],
      () => ({ rails: [WEAK_RIGHT] }),
      "run A weak-signal right 42.4-43 lost?",
      /a train other than A over km 42.40 to 43.00/,
    ],
    [["A+", "A-"], () => ({ rails: [WEAK_RIGHT] }), "run A weak-signal right 42.4-43 lost?", /a train other than A/],
    [["A+", "A+"], () => ({ coils: [0.7, 1] }), "run A weak-signal left 40-45 marginal?", /train A the other way/],
    [["A+", "B+"], (at) => at && { coils: [0.7, 1] }, "train B weak-signal left marginal?", /another run by train B/],
    [
      SIX,
      (at) => at === 5 && { rails: [WEAK_RIGHT] },
      "run C weak-signal right 42.4-43 lost?",
      /a later run by any train/,
    ],
  ])("%j say which run would settle it", (plan, planted, due, next) => {
    const survey = surveyOf(plan, planted);
    expect(briefly(survey)).toEqual([due]);
    expect(survey.findings[0].text).toMatch(next);
  });

  it("are enough once that run is made", () => {
    expect(found(["A+", "B-"], () => ({ rails: [WEAK_RIGHT] }))).toEqual(["track weak-signal right 42.4-43 lost"]);
    expect(found(["A+", "A-"], () => ({ coils: [0.7, 1] }))).toEqual(["train A weak-signal left marginal"]);
    expect(found([...SIX, "A+"], (at) => at === 5 && { rails: [WEAK_RIGHT] })).toEqual([
      "run C weak-signal right 42.4-43 lost",
    ]);
  });
});

it("finds nothing in healthy runs, at any seed", () => {
  for (let seed = 1; seed <= 20; seed++) expect(found(SIX, () => ({ ramp: (seed % 2) / 2 }), seed)).toEqual([]);
});

it("tells a fleet's stray faults, which meet by chance, from a place that a few of its runs share", () => {
  const random = createRandom(7);
  const plan = Array.from({ length: 120 }, (_, at) => `T${at % 11}${at % 2 ? "+" : "-"}`);
  const survey = surveyOf(plan, (at) => {
    const km = 40 + 4.8 * random();
    return {
      losses: at % 8 === 0 ? [[43, 43.2, "interference"]] : at % 7 === 0 ? [[km, km + 0.15, "interference"]] : [],
    };
  });
  expect(briefly(survey).filter((text) => !text.startsWith("run"))).toEqual(["track interference both 43-43.2 lost"]);
});

it("does not take the few runs in which a stray fault hides the track's for a second fault of the track", () => {
  const plan = Array.from({ length: 40 }, (_, at) => `T${at % 7}+`);
  const survey = surveyOf(plan, (at) => ({
    rails: [WEAK_RIGHT],
    losses: at < 20 ? [[40 + at * 0.15, 40.25 + at * 0.15, "interference"]] : [],
  }));
  expect(briefly(survey).filter((text) => !text.startsWith("run"))).toEqual(["track weak-signal right 42.4-43 lost"]);
});
