import { appendFileSync, cpSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { keepSummary, keptSummary, taskOf } from "../../src/node/survey-run.js";
import { DEFAULT_PROFILE, withValues } from "../../src/profile/profile.js";
import { runCommand, scratchFolder } from "../command.js";
import { briefly } from "./runs.js";

const folder = scratchFolder();
const atbeg = (...words) => runCommand(words, { cwd: folder });

it("finds what the shipped survey was given, from a shard's summaries and past a run that is missing", () => {
  cpSync("signals/survey", folder, { recursive: true, filter: (path) => !path.endsWith(".summaries") });
  expect(atbeg("generate", "03-09-A.yaml", "-o", "last.wav").status).toBe(0);
  const table = readFileSync(join(folder, "runs.csv"), "utf8").replace("03-09-A.yaml,", "last.wav,last.log.csv");
  writeFileSync(join(folder, "runs.csv"), `${table}gone.wav,last.log.csv,D\n`);
  const summaries = () =>
    readdirSync(join(folder, "runs.summaries")).map((name) => statSync(join(folder, "runs.summaries", name)).mtimeMs);

  expect(atbeg("survey", "runs.csv", "--shard", "2/2", "--jobs", "1").stdout).toMatch(/^Decoded 3 runs; 0 had/);
  const ofShard = summaries();
  const { status, stdout, stderr } = atbeg("survey", "runs.csv", "--format", "json", "--jobs", "2");
  expect(summaries()).toHaveLength(6);
  expect(summaries()).toEqual(expect.arrayContaining(ofShard));
  expect([status, stderr]).toEqual([2, "atbeg: gone.wav is left out: cannot read gone.wav: no such file or folder\n"]);
  expect(briefly(JSON.parse(stdout))).toEqual([
    "track weak-signal right 42.4-43 lost",
    "track weak-signal left 40.9-41.7 shrinking",
    "train B weak-signal left marginal",
    expect.stringMatching(/^run C interference left 43\.9\d*-44\.[12]\d* lost$/),
  ]);
});

it("keeps a summary until anything changes that it was made from", async () => {
  const row = { recording: "a.wav", log: "a.csv", train: "A", track: "" };
  const summary = { calibrated: true, legs: [], warnings: [] };
  const taskWith = (more = {}, options = {}) => taskOf({ ...row, ...more }, folder, options, join(folder, "kept"));
  const isKept = async (...changes) => (await keptSummary(await taskWith(...changes))) !== undefined;
  const keep = async () => keepSummary(await taskWith(), summary);
  for (const name of ["a.wav", "a.csv"]) writeFileSync(join(folder, name), "1");
  await keep();
  expect(await keptSummary(await taskWith({ train: "B", track: "up" }))).toEqual(summary);
  expect(await isKept({ scaleA: 2 })).toBe(false);
  expect(await isKept({ offsetS: 2 })).toBe(false);
  expect(await isKept({}, { profile: withValues(DEFAULT_PROFILE, { "rail.minHighA": 5 }) })).toBe(false);

  const { summaryPath } = await taskWith();
  const edit = (from, to) => writeFileSync(summaryPath, readFileSync(summaryPath, "utf8").replace(from, to));
  for (const change of [
    () => appendFileSync(join(folder, "a.wav"), "2"),
    () => appendFileSync(join(folder, "a.csv"), "2"),
    () => edit('"formatVersion":1', '"formatVersion":2'),
    () => edit('"version":"', '"version":"9'),
    () => edit("true", "false"),
    () => edit("}}", ""),
  ]) {
    await keep();
    expect(await isKept()).toBe(true);
    change();
    expect(await isKept()).toBe(false);
  }
});
