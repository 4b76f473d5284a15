import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { createProfile } from "../../src/profile/profile.js";
import { judgeBench } from "../../src/verify/bench/judge.js";
import { onRecordingClock, parseShown } from "../../src/verify/bench/shown.js";
import { benchSignal, benchTrials } from "../../src/verify/bench/trials.js";
import { NaiveDecoder } from "../../src/verify/naive.js";
import { createCampaign } from "../../src/verify/plan.js";
import { atbeg, scratchFolder } from "../command.js";

const onBench = (options) => createCampaign({ hours: 0.01, bench: { sampleRateHz: 1000 }, ...options });

it("passes what decode shows for the exported recording, and fails a decoder that shows nothing", () => {
  const folder = scratchFolder();
  const [wav, truth, labels] = ["bench.wav", "bench.truth.json", "shown.txt"].map((name) => join(folder, name));
  const verify = (...words) => atbeg("verify", "--hours", "0.01", "--rate", "1000", "--save", folder, ...words);
  expect(verify("--export", wav).status).toBe(0);
  expect(JSON.parse(readFileSync(truth, "utf8")).trials[0]).toMatchObject({ startS: 6, family: "hard-cases" });
  expect(atbeg("decode", wav, "--format", "labels", "-o", labels, "--expect", truth).status).toBe(0);
  expect(verify("--judge", labels)).toMatchObject({ status: 0, stdout: expect.stringMatching(/^PASSED/) });

  writeFileSync(labels, "");
  expect(verify("--judge", labels)).toMatchObject({ status: 1, stdout: expect.stringMatching(/^FAILED: \d+ missed/) });
  expect(readFileSync(join(folder, "legal-limits-1.yaml"), "utf8")).toContain("sections:");
});

it("fails a decoder that takes left minus right", async () => {
  const campaign = await onBench({ only: ["one-forged"], hours: 0.05 });
  const naive = new NaiveDecoder();
  let firstFrame = 0;
  for (const block of benchSignal(campaign).blocks) {
    naive.push({ ...block, firstFrame });
    firstFrame += block.left.length;
  }
  const { passed, families, counterexamples } = judgeBench(campaign, naive.result().segments);
  expect([passed, families[0].unsafe > 0, counterexamples.length]).toEqual([false, true, families[0].unsafe]);
});

describe("the law and this project's limits", async () => {
  const campaign = await onBench({ only: ["decode-time"], hours: 0.02 });
  /** A decoder that shows each trial's code from `afterS` after its start until `holdS` after its end. */
  const shown = (afterS, holdS) =>
    Array.from(benchTrials(campaign)).flatMap(({ startS, scenario: { sections } }) => {
      const [{ code, gapS, durationS }] = sections;
      return { code, startS: startS + gapS + afterS, endS: startS + Math.min(6, gapS + durationS) + holdS };
    });

  it.each([
    ["prompt", 0.9, 2, true, false],
    ["sooner than 0.8 s", 0.7, 2, false, false],
    ["slow, but within the section", 4.9, 2, true, true],
    ["holding for 1 s", 0.9, 1, false, false],
    ["holding for 4 s", 0.9, 4, true, true],
    ["holding for 5 s", 0.9, 5, false, false],
  ])("judge a decoder that is %s", (_, afterS, holdS, passed, departs) => {
    const report = judgeBench(campaign, shown(afterS, holdS));
    expect(report.passed).toBe(passed);
    if (passed) expect(report.departures.length > 0).toBe(departs);
  });

  it("allow no code before the first trial", () => {
    expect(judgeBench(campaign, [{ startS: 1, endS: 2, code: 96 }, ...shown(0.9, 2)]).passed).toBe(false);
  });
});

it("has the test tone, and the families that need it, only where its level is stated", async () => {
  const tones = async (profile) =>
    Array.from(benchTrials(await onBench({ only: ["bursts", "both-chopped"], profile, bench: {} }))).map(
      ({ family, scenario }) => `${family.name} ${scenario.testSignals?.toneA}`,
    );
  expect(new Set(await tones())).toEqual(new Set(["bursts undefined"]));
  const stated = await tones(createProfile({ testTone: { levelA: 3 } }));
  expect(new Set(stated)).toEqual(new Set(["bursts 3", "both-chopped 3"]));
});

describe("what a decoder showed", () => {
  const codes = (shown) => shown.filter(({ code }) => code !== null);
  const segment = { startS: 1.5, endS: 4, code: 120 };

  it.each([
    ["labels", "0\t0\tbench, take 2\n1.5\t4\tcode 120: 130 km/h\n4\t9\tno code\n"],
    ["JSON", JSON.stringify({ formatVersion: 1, segments: [{ startS: 0, endS: 1.5, code: null }, segment] })],
    ["JSON lines", `${JSON.stringify({ type: "segment", ...segment })}\n{"type":"end"}\n`],
    ["our CSV", "type,startS,endS,code,text\nsegment,1.5,4,120,\nfault,0,9,,skew\n"],
    ["changes", "time,code\n0,\n1.5,120\n4,none\n"],
    ["a row for each cycle", "1 0\n1.5 120\n2 120\n4 0\n4.5 0\n"],
    ["tabs", "1.5\t120\r\n4\t\r\n"],
    ["decimal commas", "# unit 7\ntijd;snelheid;ATB code\n1,5;130;120\n4,0;40;geen code\n"],
    ["milliseconds", "code,time_ms\n120,1500\n0,4000\n"],
    ["a title and a row of units", "Bench run\ntime,code\nms,1/min\n1500,120\n4000,0\n,\n"],
    ["starts and ends", "1.5,4,120\n"],
  ])("is read from %s", (_, text) => {
    expect(codes(parseShown(text))).toEqual([segment]);
  });

  it.each([
    ["time,code\n1,130\n", /line 2: "130" is no code/],
    ["2,120\n1,0\n", /line 2 goes back in time/],
    ["time,code\nnoon,120\n", /line 2 has no time/],
    ["a,b,c\n1,2,3\n", /head the columns/],
    ['{"type":"segment"}\n{"type":"seg', /not whole JSON/],
    ['{"segments":[null]}', /segments\[0\] has no time/],
  ])("is refused as %j", (text, message) => {
    expect(() => parseShown(text)).toThrow(message);
  });

  it("moves from the log's clock to the recording's", () => {
    const [moved] = onRecordingClock([{ startS: 100, endS: 1100.1, code: 96 }], 100, 100);
    expect([moved.startS, moved.endS]).toEqual([0, expect.closeTo(1000, 6)]);
  });
});
