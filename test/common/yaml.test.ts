import { expect, test } from "vitest";
import { parseYaml } from "../../src/common/yaml.js";
import { parseProfile } from "../../src/profile/file.js";

const lines = (count, line) => Array.from({ length: count }, (_, at) => line(at)).join("\n");

test.each(["\n", "\r\n", "\r", "\u0085", "\u2028"])("a profile with %j line ends is read past its comment", (end) => {
  expect(parseProfile(["# narrow", "filter:", "  bandwidthHz: 16", ""].join(end)).filter.bandwidthHz).toBe(16);
});

test("only a higher formatVersion is called newer", () => {
  expect(parseProfile('formatVersion: "1"\nfilter: { bandwidthHz: 16 }').filter.bandwidthHz).toBe(16);
  for (const version of ["2", '"2"']) expect(() => parseProfile(`formatVersion: ${version}`)).toThrow(/newer/);
  for (const version of ["one", "0", "true", "[1]", "", "1.5"]) {
    expect(() => parseProfile(`formatVersion: ${version}`)).toThrow(/^formatVersion must be 1, not /);
  }
});

test.each([
  ["a:\n\tb: 1", /^line 2: "b: 1" .*tab; use spaces/],
  ["a:\n  b: 1\n c: 2", /^line 3: "c: 2" .*not lined up/],
  ["a: 1\nb: x: y", /^line 2: .*second ": "/],
  ["a: [1, 2\n", /^line 1: .*bracket/],
  ['a: "C:\\data"', /^line 1: .*backslash/],
  ["a: 1\nb: 2\na: 3", /^line 3: "a: 3" .*repeats a key/],
  ["a: &x 1\nb: *x", /^line 2: .*write the value out/],
  ["a: !!set { b }", /^line 1: .*tag/],
  ["a: 1\n---\na: 2", /^line 2: .*second document/],
  ["[a]: 1", /not a plain word/],
])("%j is refused in plain words", (text, message) => {
  expect(() => parseYaml(text)).toThrow(message);
});

test.each([
  ["keys", lines(20000, (at) => `k${at}: 1`), /^line 1001: .*limit of 1000 keys/],
  ["keys in braces", `{${lines(20000, (at) => `k${at}: 1,`)}}`, /limit of 1000 keys/],
  ["brackets", "[".repeat(100000), /limit of 32 levels/],
  ["dashes", "- ".repeat(100000), /limit of 32 levels/],
  ["indents", lines(1000, (at) => `${" ".repeat(at)}a:`), /limit of 32 levels/],
])("too many %s are refused with the limit", (_, text, message) => {
  expect(() => parseYaml(text)).toThrow(message);
});

test("a long list is too much for a profile, but not for a scenario", () => {
  const text = `sections:\n${lines(1500, () => "  - { code: 120 }")}`;
  expect(parseYaml(text).sections).toHaveLength(1500);
  expect(() => parseProfile(text)).toThrow(/limit of 2000 keys and values/);
});
