import { createHash } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { wasmBytes } from "../../src/decoder/wasm.js";
import { createProfile } from "../../src/profile/profile.js";
import { summarize } from "../../src/verify/campaign.js";
import { formatMarkdown } from "../../src/verify/format.js";
import runJob from "../../src/verify/job.js";
import { formatJunit } from "../../src/verify/junit.js";
import { createCampaign, planJobs } from "../../src/verify/plan.js";
import { mergeShards, parseShard } from "../../src/verify/shards.js";
import { atbeg, scratchFolder } from "../command.js";

/** A whole campaign on this thread. */
async function runCampaign(options) {
  const campaign = await createCampaign(options);
  const results = planJobs(campaign).map((job) => runJob({ campaign, job }));
  return summarize(campaign, results);
}

const folder = scratchFolder();
const verify = (...words) => atbeg("verify", "--save", folder, ...words);
const named = (report, name) => report.families.find((family) => family.name === name);

function reportOf(...words) {
  const { status, stdout } = verify("--format", "json", ...words);
  return { status, ...JSON.parse(stdout) };
}

describe("a short campaign", async () => {
  const report = await runCampaign({ hours: 1 });

  it("passes with the default profile, and catches the naive decoder", () => {
    expect(report.counterexamples).toEqual([]);
    expect(report).toMatchObject({ passed: true, naiveCaught: true });
    expect(report.simulatedHours).toBeGreaterThanOrEqual(1);
    expect(report.wasmSha256).toBe(createHash("sha256").update(wasmBytes()).digest("hex"));
  });

  it("bounds the rate by the rule of three, from the random trials alone", () => {
    const { randomTrials, randomHours, perTrial, perHour } = report.bound95;
    expect(randomTrials).toBe(report.families.reduce((sum, { trialsByMethod }) => sum + trialsByMethod.random, 0));
    expect(perTrial * randomTrials).toBeCloseTo(3, 1);
    expect(perHour * randomHours).toBeCloseTo(3, 1);
  });

  it("shows the double faults that the design cannot stop", () => {
    const risk = (name) => report.residualRisks.find((it) => it.name === name);
    expect(risk("both-generate").unsafe).toBe(risk("both-generate").trials);
    expect(risk("half-period-skew").cat1).toBeGreaterThan(0);
  });

  it("keeps a file's name as text in Markdown and JUnit", () => {
    const recording = { name: '<b>"a"|*b*&\u001b', frames: 1, sampleRateHz: 1, codes: [] };
    expect(formatMarkdown({ ...report, recording })).toContain('\\<b\\>"a"\\|\\*b\\*\\&\\\\u001b');
    const xml = formatJunit({ ...report, recording });
    expect(xml).toContain("&#60;b&#62;&#34;a&#34;|*b*&#38;\\u001b");
    expect(xml).toContain(`tests="${xml.split("<testcase").length - 1}"`);
  });
});

describe("the campaign can fail", () => {
  it("exits 1 on too wide a phase tolerance, with a scenario that replays", () => {
    const wide = ["--set", "vote.phaseToleranceDeg=120"];
    const report = reportOf("--hours", "0.5", ...wide);
    expect(report).toMatchObject({ status: 1, passed: false, bound95: null });
    expect(named(report, "in-phase").cat1).toBeGreaterThan(0);
    const { text, scenario } = report.counterexamples.find(({ name }) => name === "in-phase-1");
    expect(scenario.sections).toMatchObject([{ code: 120, highA: 10, dutyCycle: 0.5 }]);

    const saved = join(folder, "in-phase-1");
    atbeg("generate", `${saved}.yaml`, "-o", `${saved}.wav`);
    const replay = (...flags) => atbeg("decode", `${saved}.wav`, "--expect", `${saved}.truth.json`, ...flags);
    const { status, stdout, stderr } = replay(...wide);
    expect([status, replay().status]).toEqual([1, 0]);
    expect(stdout + stderr).toContain(text);
  });

  it.each([
    ["a deaf profile", { rail: { minHighA: 8 } }, "legal-limits", "missed"],
    ["a profile that hears a stray code", { rail: { minHighA: 3 } }, "one-scaled", "unsafe"],
    ["a long hold", { timing: { holdS: 3.5 } }, "legal-limits", "unsafe"],
    ["a slow tone monitor", { testTone: { faultAfterS: 1.5 } }, "test-tone", "unsafe"],
  ])("fails %s", async (_, changes, family, count) => {
    const report = await runCampaign({ hours: 0.1, only: [family], profile: createProfile(changes) });
    expect([report.passed, named(report, family)[count] > 0]).toEqual([false, true]);
  });

  it("says which families a profile without the tone monitor leaves out", async () => {
    const profile = createProfile({ testTone: { levelA: "off" } });
    const { notRun } = await runCampaign({ hours: 0.01, only: ["both-chopped", "bursts"], profile });
    expect(notRun).toEqual([{ name: "both-chopped", reason: "testTone.levelA is off" }]);
  });
});

describe("shards", () => {
  const flags = ["--hours", "0.3", "--family", "in-phase,decode-time,one-added", "--set", "vote.phaseToleranceDeg=120"];
  const [first, second, third, other] = ["1", "2", "3", "other"].map((name) => join(folder, `shard-${name}.json`));
  beforeAll(() => {
    for (const [at, path] of [first, second, third].entries()) {
      expect(verify(...flags, "--jobs", "1", "--shard", `${at + 1}/3`, "-o", path).status).toBe(0);
    }
  }, 120_000);

  it("merge to exactly the unsharded result, in any order", () => {
    const whole = verify(...flags, "--jobs", "2", "--format", "json");
    const merged = verify("--merge", third, first, second, "--format", "json");
    expect([merged.status, merged.stdout]).toEqual([1, whole.stdout]);
  });

  it.each([
    ["missing", () => [first, third], /shard 2\/3 is missing/],
    ["repeated", () => [first, second, third, second], /are both shard 2\/3/],
    ["of another seed", () => altered('"seed":1', '"seed":2'), /differ in seed/],
    ["of another profile", () => altered(":120}", ":121}"), /differ in settings/],
    ["of another build", () => altered('"wasmSha256":"', '"wasmSha256":"00'), /differ in wasmSha256/],
    ["with other trials", () => altered('{"index":1,', '{"index":0,'), /does not hold the trials of its shard/],
    ["cut short", () => altered(/.{9}$/s, ""), /not a whole shard/],
  ])("are refused if one is %s", (_, paths, message) => {
    const read = (path) => [path, parseShard(readFileSync(path, "utf8"), path)];
    expect(() => mergeShards(paths().map(read))).toThrow(message);
  });

  function altered(from, to) {
    writeFileSync(other, readFileSync(second, "utf8").replace(from, to));
    return [first, other, third];
  }
});

describe("verify RECORDING", () => {
  it("lays the single-channel faults over the demo recording", () => {
    const report = reportOf("signals/demo.wav", "--hours", "0.3");
    expect(report).toMatchObject({ status: 0, naiveCaught: true, recording: { codes: [96, 120, 220] } });
    expect(report.families).toHaveLength(8);
  });
});

it.each([
  [["package-lock.json", "--raw", "s16le", "--rate", "6400"], /never estimates/],
  [["--scale", "500"], /--scale is about a recording/],
  [["--merge", "a.json", "--seed", "2"], /--seed does not go with --merge/],
  [["--merge", "package.json"], /package.json: not a whole shard/],
  [["--shard", "0/2"], /I from 1 to N/],
  [["--family", "wet"], /no family "wet"/],
  [["-o", "absent/report.txt"], /cannot write absent\/report.txt/],
])("refuses %j", (words, message) => {
  const { status, stderr } = verify(...words);
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
});
