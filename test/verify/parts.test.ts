import { describe, expect, it } from "vitest";
import { createProfile, DEFAULT_PROFILE } from "../../src/profile/profile.js";
import { truthOf } from "../../src/synth/expect.js";
import { createRandom } from "../../src/synth/random.js";
import { renderBlocks } from "../../src/synth/render.js";
import { checkScenario } from "../../src/synth/scenario-file.js";
import { compareWithTruth } from "../../src/synth/truth.js";
import { between, gridPoint, gridSize, oneOf, randomPoint, shrink } from "../../src/verify/axes.js";
import { FAMILIES } from "../../src/verify/catalogue.js";
import { Climb } from "../../src/verify/climb.js";
import { COMBINED } from "../../src/verify/families/combined.js";
import { HARD_CASES } from "../../src/verify/families/hard-cases.js";
import { NaiveDecoder } from "../../src/verify/naive.js";
import { createCampaign, planJobs } from "../../src/verify/plan.js";
import { categoryOf, synthetic } from "../../src/verify/trial.js";

describe("axes", () => {
  const axes = { side: oneOf(["left", "right"]), level: between(10, 6.5, 25), duty: between(0.5, 0.2, 0.8, 0.3) };

  it("walk every cell of the grid once, and the leading axes first", () => {
    const points = Array.from({ length: gridSize(axes) }, (_, index) => gridPoint(axes, index));
    expect(new Set(points.map((point) => JSON.stringify(point))).size).toBe(2 * 3 * 4);
    expect(new Set(points.slice(0, 6).map(({ side, level }) => side + level)).size).toBe(6);
  });

  it("shrink all that the failure does not need", () => {
    const plainest = shrink(axes, { side: "right", level: 21.37, duty: 0.733 }, ({ level }) => level > 20);
    expect(plainest).toEqual({ side: "left", level: 21, duty: 0.5 });
  });
});

describe.each(FAMILIES)("family $name", (family) => {
  const random = createRandom(3);
  const scenarios = Array.from({ length: 60 }, (_, at) =>
    at % 2 ? randomPoint(family.axes, random) : gridPoint(family.axes, at / 2),
  ).map((point) => synthetic(DEFAULT_PROFILE, family.durationS).prepare(family.scenario(point)));

  it("gives scenarios that generate takes, with a code due where it says so", () => {
    for (const scenario of scenarios) {
      expect(checkScenario(scenario)).toEqual(scenario);
      const due = truthOf(scenario).windows.some(({ allowed }) => !allowed.includes(null));
      expect(due || !family.mustDecode, JSON.stringify(scenario)).toBe(true);
    }
  });
});

describe("the families in which limits combine", () => {
  const random = createRandom(5);
  const draw = (family) => Array.from({ length: 100 }, () => family.scenario(randomPoint(family.axes, random)));
  const scenarios = COMBINED.flatMap(draw);

  it("keep every current within the law, in both rails", () => {
    const largest = ({ leftGain = 1, rightGain = 1 }) => Math.max(Math.abs(leftGain), Math.abs(rightGain));
    const isLegal = ({ sections = [], strays = [], traction = [], faults = [] }) =>
      sections.every(
        (it) => !it.code || (it.highA >= 6.5 && it.highA * largest(it) <= 25 && it.lowA * largest(it) <= 3),
      ) &&
      sections.every((it) => it.highA * (largest(it) - 1) <= 3.5) &&
      strays.every((it) => it.levelA * largest(it) <= 3.5) &&
      traction.every((it) => it.levelA * largest(it) <= (it.frequencyHz < 67 ? 5 : 2)) &&
      traction.every((it) => Math.min(it.leftGain ?? 1, it.rightGain ?? 1) >= 0) &&
      faults.length <= 1;
    expect(scenarios.filter((it) => !isLegal(it))).toEqual([]);
  });

  it("put a stray code on a steady current only where it cannot be a legal code", () => {
    const onSteady = [...scenarios, ...HARD_CASES].filter(
      ({ strays, sections }) => strays?.[0].ratePerMin && sections?.some((it) => !it.code),
    );
    const isClear = ({ strays: [stray], sections: [{ highA, carrierHz }] }) =>
      highA > 14 || (highA >= 6.5 && Math.abs(stray.carrierHz - carrierHz) > 0.499);
    expect(onSteady.length).toBeGreaterThan(100);
    expect(onSteady.filter((it) => !isClear(it))).toEqual([]);
  });
});

it("climbs to a small target that as many random trials miss", () => {
  const axes = Object.fromEntries([..."abcdef"].map((name) => [name, between(0, 0, 1)]));
  const outcomeAt = (point) => {
    const share = Math.hypot(...Object.values(point).map((value) => value - 0.3)) - 0.05;
    return { margin: { share }, violation: share < 0 };
  };
  const hits = (next, note) => {
    const random = createRandom(1);
    return Array.from({ length: 1000 }).filter(() => {
      const point = next(random);
      note?.(point, outcomeAt(point));
      return outcomeAt(point).violation;
    }).length;
  };
  const climb = new Climb(axes, 1000);
  expect(hits(climb.next.bind(climb), climb.note.bind(climb))).toBeGreaterThan(0);
  expect(hits((random) => randomPoint(axes, random))).toBe(0);
});

describe("the plan", () => {
  const counted = (jobs) =>
    jobs.filter((job) => FAMILIES.some((it) => it.name === job.family && !it.residual && !it.exhaustive));
  const hoursOf = (jobs) =>
    counted(jobs).reduce(
      (sum, job) => sum + job.count * FAMILIES.find(({ name }) => name === job.family).durationS,
      0,
    ) / 3600;

  it("has 10,000 trials and 30 hours by default, and the hours that are asked", async () => {
    const jobs = planJobs(await createCampaign());
    expect(counted(jobs).reduce((sum, { count }) => sum + count, 0)).toBeGreaterThan(10_000);
    expect(hoursOf(jobs)).toBeGreaterThan(30);
    expect(hoursOf(planJobs(await createCampaign({ hours: 5000 })))).toSatisfy(
      (hours) => hours >= 5000 && hours < 5001,
    );
  });

  it("starts with every hard case, however short it is", async () => {
    const first = planJobs(await createCampaign({ hours: 0.01 })).slice(0, HARD_CASES.length);
    expect(first.filter(({ family }) => !family.startsWith("hard-cases"))).toEqual([]);
  });

  it("puts every family through every method, however short it is", async () => {
    const jobs = planJobs(await createCampaign({ hours: 0.01 }));
    const methods = FAMILIES.reduce((sum, { exhaustive }) => sum + (exhaustive ? 1 : 3), 0);
    expect(new Set(jobs.map(({ family, method }) => family + method)).size).toBe(methods);
  });

  it("gives every trial the test signals that the profile demands", () => {
    const ground = synthetic(createProfile({ testTone: { levelA: 3.5 } }), 10);
    expect(ground.prepare({})).toMatchObject({ sampleRateHz: 6400, testSignals: { toneA: 3.5 } });
  });
});

it.each([
  [96, [null], 3.01, "CAT1"],
  [96, [null], 3, "CAT2"],
  [75, [null, 96], 4, "CAT1"],
  [147, [null, 180], 9, "CAT2"],
  [220, [120], 9, "CAT2"],
  [270, [null], 9, "CAT2"],
])("code %i in place of %j for %f s is %s", (code, allowed, endS, category) => {
  expect(categoryOf({ kind: "unsafe", code, allowed, startS: 0, endS }, DEFAULT_PROFILE)).toBe(category);
});

describe("the naive decoder", () => {
  function differences(scenario) {
    const naive = new NaiveDecoder();
    for (const block of renderBlocks(scenario)) naive.push(block);
    return compareWithTruth(naive.result(), truthOf(scenario)).map(({ kind, code }) => [kind, code]);
  }

  it.each([75, 96, 120, 147, 180, 220, 270])("reads a clean code %i, and is fooled by it in one channel", (code) => {
    expect(differences({ sampleRateHz: 1000, sections: [{ durationS: 8, code }] })).toEqual([]);
    const fault = { kind: "added", channel: "left", levelA: 20, ratePerMin: code };
    expect(differences({ sampleRateHz: 1000, durationS: 8, faults: [fault] })).toEqual([["unsafe", code]]);
  });
});
