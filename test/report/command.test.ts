import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { unpack } from "../../src/report/pack.js";
import { runCommand } from "../command.js";

const DEMO = "signals/demo.wav";
const report = (words, input) => runCommand(["report", ...words], { input });
const contentOf = (words, input) => unpack(/id="report">([^<]*)</.exec(report([...words, "-o", "-"], input).stdout)[1]);

test("a small recording comes along, under its name alone", async () => {
  const { files, run } = await contentOf([DEMO]);
  expect(Buffer.compare(files.recording.bytes, readFileSync(DEMO))).toBe(0);
  expect([files.recording.name, run.result.input.file]).toEqual(["demo.wav", "demo.wav"]);
  expect(new Set(run.result.segments.map(({ code }) => code))).toEqual(new Set([null, 96, 120, 220]));
});

test.each([[[DEMO, "--no-embed"]], [[DEMO, "--to", "10"]], [["-"]]])("it stays out with %j", async (words) => {
  const { files, run } = await contentOf(words, words[0] === "-" ? readFileSync(DEMO) : undefined);
  expect([files, run.result.segments[1].code]).toEqual([{}, 96]);
});

test("with no recording the page is empty, and has the settings that were given", async () => {
  const content = await contentOf(["--set", "rail.minHighA=5", "--scale", "25"]);
  expect(content).toMatchObject({ run: null, options: { scaleA: 25 }, profile: { rail: { minHighA: 5 } } });
});

test.each([
  [[DEMO], /name the page to write with -o/],
  [[DEMO, "-o", DEMO], /is an input/],
  [["--train", "signals/incident.csv", "-o", "-"], /need a recording/],
  [["none.wav", "-o", "-"], /cannot read none.wav/],
])("refuses %j", (words, message) => {
  expect(report(words)).toMatchObject({ status: 2, stdout: "", stderr: expect.stringMatching(message) });
});
