import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { CONTROLS, withControls } from "../../src/report/controls.js";

const inWords = (message) =>
  withControls(message)
    .map((piece) => (piece.flag ? `[${CONTROLS[piece.flag]}]` : piece))
    .join("");

test.each([
  ["give the true scale with --scale A", "give the true scale with [Scale]"],
  ["choose others with --channels L,R, or correct them", "choose others with [Channels], or correct them"],
  ["use --invert left or --invert right", "use [Inverted coil]"],
  ["use --raw s16le --rate HZ", "use [Raw encoding] s16le and [Sample rate]"],
  ["--at-km needs --start-km.", "[Around km] needs [Start km]."],
  ["a--scale.wav, --scale.wav and --constructor stay", "a--scale.wav, --scale.wav and --constructor stay"],
])("%j names controls", (message, expected) => {
  expect(inWords(message)).toBe(expected);
});

test("every flag in a message that can reach the page has a control", () => {
  const sources = ["causes", "decoder", "recording", "replay", "report", "supervision"]
    .flatMap((folder) => readdirSync(join("src", folder), { recursive: true }).map((name) => join("src", folder, name)))
    .filter((path) => /\.ts$/.test(path) && !/generated|output|expect|format\.ts|report.page/.test(path));
  const code = sources.map((path) => readFileSync(path, "utf8").replace(/\/\*.*?\*\/|\/\/ [^\n]*/gs, "")).join("\n");
  const flags = new Set(Array.from(code.matchAll(/[ "`(]--([a-z][a-z-]+)/g), ([, flag]) => flag));
  expect(flags).toContain("scale");
  expect([...flags].filter((flag) => !(flag in CONTROLS))).toEqual([]);
});
