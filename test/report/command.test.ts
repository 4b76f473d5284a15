import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { unpack } from "../../src/report/pack.js";
import { runCommand, scratchFolder } from "../command.js";
import { partsOf } from "./recordings.js";

const DEMO = "signals/demo.wav";
const folder = scratchFolder();
const report = (words, input) => runCommand(["report", ...words], { input });
const contentOf = (words, input) => unpack(/id="report">([^<]*)</.exec(report([...words, "-o", "-"], input).stdout)[1]);

test("a small recording comes along, under its name alone", async () => {
  const { files, capture } = await contentOf([DEMO]);
  expect(Buffer.compare(files[0].bytes, readFileSync(DEMO))).toBe(0);
  expect([files[0].name, capture.result.input.file]).toEqual(["demo.wav", "demo.wav"]);
  expect(new Set(capture.result.segments.map(({ code }) => code))).toEqual(new Set([null, 96, 120, 220]));
});

test.each([[[DEMO, "--no-embed"]], [[DEMO, "--clock", "10:00", "--at", "10:00:05", "--around", "5"]], [["-"]]])(
  "it stays out with %j",
  async (words) => {
    const { files, capture } = await contentOf(words, words[0] === "-" ? readFileSync(DEMO) : undefined);
    expect([files, capture.result.segments[1].code]).toEqual([[], 96]);
  },
);

test("joined files and their log come along, and nothing in the page names their folder", async () => {
  const names = ["b.wav", "a.wav", "log.csv"].map((name) => join(folder, name));
  const parts = partsOf({ sampleRateHz: 1000, sections: [{ code: 120, durationS: 20 }] }, [0, 10], 50_000);
  [...parts, "time,km\n13:53:20,5.0\n13:53:21,5.02\n13:53:22,5.04\n"].forEach((content, at) => {
    writeFileSync(names[at], content);
  });
  const { files, ...content } = await contentOf(["--join", names[1], names[0], "--train", names[2]]);
  expect(files.map(({ role, name }) => `${role} ${name}`)).toEqual([
    "recording a.wav",
    "recording b.wav",
    "train log.csv",
  ]);
  expect(content.capture.result.input.parts.map(({ file }) => file)).toEqual(["b.wav", "a.wav"]);
  expect(content.capture.result.warnings.join()).toContain("log.csv");
  expect(JSON.stringify(content)).not.toContain(folder);
});

test("with no recording the page is empty, and has the settings that were given", async () => {
  const content = await contentOf(["--set", "rail.minHighA=5", "--scale", "25"]);
  expect(content).toMatchObject({ capture: null, options: { scaleA: 25 }, profile: { rail: { minHighA: 5 } } });
});

test.each([
  [[DEMO], /name the page to write with -o/],
  [[DEMO, "-o", DEMO], /is an input/],
  [["--train", "signals/incident.csv", "-o", "-"], /need a recording/],
  [[DEMO, DEMO, "-o", "-"], /add --join/],
  [["none.wav", "-o", "-"], /cannot read none.wav/],
])("refuses %j", (words, message) => {
  expect(report(words)).toMatchObject({ status: 2, stdout: "", stderr: expect.stringMatching(message) });
});
