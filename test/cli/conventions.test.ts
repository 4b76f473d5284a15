import { closeSync, cpSync, existsSync, openSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { runCommand, scratchFolder } from "../command.js";

const cwd = scratchFolder();
const run = (words, options) => runCommand(words.split(" "), { cwd, ...options });
const bytesOf = (name) => readFileSync(join(cwd, name));
const refusal = (message) => ({ status: 2, stdout: "", stderr: expect.stringMatching(message) });
cpSync("signals", cwd, { recursive: true });

const TUNE = ["tune", "tune response", "tune sweep", "tune search"];
test.each(["decode", "inspect", "generate", "verify", "supervise", "survey", "report", "profile", ...TUNE])(
  "the help of %s has an example",
  (command) => expect(run(`${command} --help`).stdout).toMatch(new RegExp(`\\nExamples?:[^]* atbeg ${command} `)),
);

test.each([
  ["inspect demo.wav", "demo.wav"],
  ["supervise demo.wav --train incident.csv", "incident.csv"],
  ["decode demo.wav demo.wav --expect .", "demo.truth.json"],
  ["profile --profile incident.profile.yaml", "incident.profile.yaml"],
])("%s does not write over %s", (words, name) => {
  expect(run(`${words} -o ${name}`)).toMatchObject(refusal(/is an input/));
  expect(bytesOf(name).equals(readFileSync(join("signals", name)))).toBe(true);
});

test.each(["decode", "inspect", "report"])("%s does not write over the file that is its stdin", (command) => {
  const file = openSync(join(cwd, "demo.wav"), "r");
  const result = run(`${command} - -o demo.wav`, { stdio: [file, "pipe", "pipe"] });
  closeSync(file);
  expect(result).toMatchObject(refusal(/is an input/));
});

test.each(["inspect", "report", "supervise --train incident.csv", "verify"])(
  "%s refuses an output that it cannot write before it reads the recording",
  (words) => expect(run(`${words} missing.wav -o nowhere/out`)).toMatchObject(refusal(/cannot write nowhere/)),
);

test.each(["nowhere/truth.json", "-"])("generate writes no WAV if its truth cannot go to %s", (truth) => {
  expect(run(`generate demo.yaml -o new.wav --truth ${truth}`).status).toBe(2);
  expect(existsSync(join(cwd, "new.wav"))).toBe(false);
});

test("an offset without a log is refused", () => {
  expect(run("report demo.wav --offset 3 -o -")).toMatchObject(refusal(/goes with --train/));
});

test("profile writes to a file what it prints", () => {
  expect(run("profile --set rail.minHighA=5 -o five.yaml").status).toBe(0);
  expect(bytesOf("five.yaml").toString()).toMatch(/minHighA: 5\b/);
  expect(run("profile --profile five.yaml").stdout).toBe(bytesOf("five.yaml").toString());
});

test("a command to paste also works for a name that starts with a dash", () => {
  cpSync("signals/demo.wav", join(cwd, "-run.wav"));
  const [, words] = /atbeg (decode .*)/.exec(run("inspect -- -run.wav").stdout);
  expect(run(words).status).toBe(0);
});

test("a setting that has no effect any more is taken, with one warning", () => {
  writeFileSync(join(cwd, "old.yaml"), "rail: { maxNoise: 0.6 }");
  const { status, stderr } = run("profile --profile old.yaml --set rail.maxNoise=0.7");
  expect([status, stderr]).toEqual([0, expect.stringMatching(/^atbeg: warning: rail.maxNoise no longer[^\n]*\n$/)]);
});
