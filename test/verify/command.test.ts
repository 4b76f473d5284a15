import { createHash } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { wasmBytes } from "../../src/decoder/wasm.js";
import { createProfile } from "../../src/profile/profile.js";
import { summarize } from "../../src/verify/campaign.js";
import runJob from "../../src/verify/job.js";
import { createCampaign, planJobs } from "../../src/verify/plan.js";
import { formatDossier } from "../../src/verify/report/dossier.js";
import { formatJunit } from "../../src/verify/report/junit.js";
import { formatMarkdown, formatText } from "../../src/verify/report/text.js";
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

  it("sets each tolerable rate beside the bound of its own families", () => {
    const budget = (source) => report.budgets.find((it) => it.source === source);
    const chopped = named(report, "both-chopped");
    expect(budget("STMA-9004")).toMatchObject({
      fault: "STMA-9043",
      tolerablePerHour: 5e-10,
      trials: chopped.trials,
      residualRisks: ["chopped-unmonitored"],
    });
    expect((budget("STMA-9004").boundPerHour * chopped.trialsByMethod.random * 10) / 3600).toBeCloseTo(3, 1);
    expect(budget("STMA-9002")).toMatchObject({ trials: 0, boundPerHour: null, residualRisks: ["both-generate"] });
  });

  it.each([formatText, formatMarkdown, formatDossier])(
    "leads with the verdict, and claims only a pass: %o",
    (format) => {
      const text = format(report).replace(/<head>.*<\/head>/s, "");
      const places = ["PASSED", report.date, report.wasmSha256, "One faulty channel", "one-added", "Tolerable rates"];
      expect(places.map((it) => text.indexOf(it))).toSatisfy((at) => at.every((it, n) => it > (at[n - 1] ?? -1)));
      expect(text).toContain("rests on the structure");
      const families = [{ ...named(report, "one-added"), unsafe: 1, cat1: 1 }];
      const failed = format({ ...report, passed: false, families });
      expect(failed).toContain("FAILED: 1 CAT1");
      expect(failed).not.toContain("rests on the structure");
    },
  );

  it("keeps a file's name as text in Markdown, JUnit and the dossier", () => {
    const recording = { name: '<b>"a"|*b*&\u001b', frames: 1, sampleRateHz: 1, codes: [] };
    expect(formatMarkdown({ ...report, recording })).toContain('\\<b\\>"a"\\|\\*b\\*\\&\\\\u001b');
    expect(formatDossier({ ...report, recording })).toContain("&lt;b&gt;&quot;a&quot;");
    const xml = formatJunit({ ...report, recording });
    expect(xml).toContain("&lt;b&gt;&quot;a&quot;|*b*&amp;\\u001b");
    expect(xml).toContain(`tests="${xml.split("<testcase").length - 1}"`);
  });
});

describe("the campaign can fail", () => {
  it("exits 1 on too wide a phase tolerance, with a scenario that replays", () => {
    const wide = ["--set", "vote.phaseToleranceDeg=120"];
    const report = reportOf("--hours", "0.03", "--family", "in-phase", "--jobs", "1", ...wide);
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
    ["a profile that hears a stray code", { rail: { minHighA: 3, strayA: 2 } }, "one-scaled", "unsafe"],
    ["a long hold", { timing: { holdS: 3.5 } }, "legal-limits", "unsafe"],
    ["a slow tone monitor", { testTone: { faultAfterS: 1.5 } }, "test-tone", "unsafe"],
  ])("fails %s", async (_, changes, family, count) => {
    const report = await runCampaign({ hours: 0.1, only: [family], profile: createProfile(changes) });
    expect([report.passed, named(report, family)[count] > 0]).toEqual([false, true]);
  });

  it("stops at the first violation with --bail", () => {
    const flags = ["--family", "bursts,in-phase,borders", "--hours", "0.1", "--set", "vote.phaseToleranceDeg=120"];
    const report = reportOf("--bail", "--jobs", "1", ...flags);
    expect(report).toMatchObject({ status: 1, stoppedEarly: true });
    expect(report.families.map(({ trials, unsafe }) => [trials > 0, unsafe > 0])).toEqual([
      [true, false],
      [true, true],
      [false, false],
    ]);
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

it("searches by the clock, and says how many climbs repeat that", () => {
  const { climbs, families } = reportOf("--search", "0.01", "--family", "bursts", "--jobs", "1");
  expect(families[0].trialsByMethod).toEqual({ grid: 0, random: 0, search: 1000 * climbs });
  expect(climbs).toBeGreaterThan(0);
});

describe("verify RECORDING", () => {
  it("lays the single-channel faults over the demo recording", () => {
    const report = reportOf("signals/demo.wav", "--hours", "0.1");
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
  [["--export", "bench.wav", "--format", "json"], /--format does not go with --export/],
  [["--log-start", "3"], /go with --judge/],
  [["--family", "wet"], /no family "wet"/],
  [["-o", "absent/report.txt"], /cannot write absent\/report.txt/],
])("refuses %j", (words, message) => {
  const { status, stderr } = verify(...words);
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
});
