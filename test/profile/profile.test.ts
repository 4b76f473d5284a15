import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { InputError } from "../../src/common/errors.js";
import { formatProfile, parseProfile } from "../../src/profile/file.js";
import {
  changedValues,
  createProfile,
  DEFAULT_PROFILE,
  parseValue,
  SETTINGS,
  withValues,
} from "../../src/profile/profile.js";
import { atbeg, scratchFolder } from "../command.js";

const folder = scratchFolder();
const CHANGES = {
  "filter.notchesHz": [],
  "filter.nullsHz": [50, 100, 16.7],
  "rail.minHighA": 5.25,
  "testTone.levelA": "off",
  "slowTone.levelA": 1.5,
};

describe("a profile", () => {
  it("has valid defaults, each with an origin", () => {
    expect(createProfile()).toEqual(DEFAULT_PROFILE);
    for (const [key, { origin }] of SETTINGS) expect(origin, key).toMatch(/^(RIS|STMA-\d+|ours)/);
  });

  it("changes what it is told to, and cannot be changed afterwards", () => {
    const nullsHz = [50];
    const profile = createProfile({ rail: { minHighA: 5 }, filter: { nullsHz } });
    nullsHz.push(75);
    expect(changedValues(profile)).toEqual({ "filter.nullsHz": [50], "rail.minHighA": 5 });
    expect(() => Object.assign(profile.timing, { minDecodeS: 0 })).toThrow(TypeError);
    expect(() => profile.filter.nullsHz.push(75)).toThrow(TypeError);
  });

  it("refuses a minimum decoding time below 0.8 s", () => {
    expect(() => createProfile({ timing: { minDecodeS: 0.799 } })).toThrow("timing.minDecodeS must be 0.8 to 3 s");
    expect(createProfile({ timing: { minDecodeS: 0.8 } }).timing.minDecodeS).toBe(0.8);
  });

  it("refuses, for every setting, what is out of its range or of another type", () => {
    for (const [key, { range = [0, 0], default: standard }] of SETTINGS) {
      const numbers = [range[0] - 1e-6, range[1] + 1e-6, Number.NaN, Infinity];
      const lists = [...numbers.map((number) => [number]), Array(9).fill(range[1])];
      for (const value of [
        ...numbers,
        ...lists,
        String(range[0]),
        "",
        null,
        true,
        {},
        Array.isArray(standard) ? 50 : [],
      ]) {
        expect(() => withValues(DEFAULT_PROFILE, { [key]: value }), `${key}: ${value}`).toThrow(`${key} must be`);
      }
    }
  });

  it.each([
    ["rail.minHighA", " 5.5 ", 5.5],
    ["rail.minHighA", "", ""],
    ["testTone.levelA", "auto", "auto"],
    ["filter.nullsHz", "50,100", [50, 100]],
    ["filter.nullsHz", "[50, 100]", [50, 100]],
    ["filter.nullsHz", "50", [50]],
    ["filter.nullsHz", "[]", []],
  ])("reads %s=%s as it is typed", (key, text, value) => {
    expect(parseValue(key, text)).toEqual(value);
  });
});

describe("a profile file", () => {
  it.each([{}, CHANGES])("reads back as it was printed, with the changes %j", (changes) => {
    const profile = withValues(DEFAULT_PROFILE, changes);
    expect(parseProfile(formatProfile(profile))).toEqual(profile);
    expect(changedValues(parseProfile(JSON.stringify(profile)))).toEqual(changes);
  });

  it.each(["", "# nothing", "formatVersion: 1", "rail:"])("keeps the defaults where it is %j", (text) => {
    expect(parseProfile(text)).toEqual(DEFAULT_PROFILE);
  });

  it.each([
    ["a misspelt key", "rail: { minHihgA: 5 }", /"rail.minHihgA"; did you mean rail.minHighA\?/],
    ["a misspelt section", "timeing: { holdS: 2 }", /"timeing"; did you mean timing\?/],
    ["a key in the wrong section", "vote: { minDecodeS: 1 }", /did you mean timing.minDecodeS\?/],
    ["a key like no other", "rail: { zzzzzzzzzzzz: 1 }", /`atbeg profile` lists them/],
    ["a key that every object has", "constructor: { name: 1 }", /no section "constructor"/],
    ["a hold below 1.3 s", "timing: { holdS: 1.2 }", /timing.holdS must be 1.3 to/],
    ["a figure with its unit", "rail: { minHighA: 5 A }", /must be 0.5 to 25 A, not "5 A"/],
    ["a newer format", "formatVersion: 2", /formatVersion 1 only/],
    ["a list", "- 1", /key: value/],
    ["a section that is a figure", "rail: 5", /rail must hold/],
    ["broken YAML", "rail: { minHighA", /not valid YAML/],
    ["a key given twice", "rail: { minHighA: 5, minHighA: 6 }", /not valid YAML/],
    ["a null near the carrier", "filter: { nullsHz: [66.7] }", /put it in filter.notchesHz/],
    ["a pass band that reaches a null", "filter: { nullsHz: [60], bandwidthHz: 20 }", /null at 60 Hz/],
    ["a notch on the carrier", "filter: { notchesHz: [75.5] }", /would remove the carrier/],
    ["a DC level of 0", "diagnostics: { dcLevelA: 0 }", /use off/],
  ])("is refused for %s", (_, text, message) => {
    expect(() => parseProfile(text)).toThrow(InputError);
    expect(() => parseProfile(text)).toThrow(message);
  });
});

describe("atbeg profile", () => {
  const path = join(folder, "mine.yaml");

  it("prints every setting under a comment", () => {
    const { status, stdout } = atbeg("profile");
    expect([status, parseProfile(stdout)]).toEqual([0, DEFAULT_PROFILE]);
    expect(stdout.match(/^ {2}# .+\n {2}\w+: .+ # .+$/gm)).toHaveLength(SETTINGS.size);
  });

  it("applies --profile, then --set, then --test-tone", () => {
    writeFileSync(path, "rail: { minHighA: 5, maxLowA: 3 }");
    const flags = ["--test-tone", "2", "--set", "testTone.levelA=off", "--set", "rail.minHighA=6", "--profile", path];
    expect(changedValues(parseProfile(atbeg("profile", ...flags).stdout))).toEqual({
      "rail.minHighA": 6,
      "rail.maxLowA": 3,
      "testTone.levelA": 2,
    });
  });

  it.each([
    ["--set", "timing.minDecodeS=0.5", /0.8 to 3 s/],
    ["--set", "rail.minHighA", /key=value/],
    ["--test-tone", "loud", /auto or off/],
    ["--profile", "package.json", /package.json.*no section "name"/],
  ])("exits 2 with one line at %s %s", (flag, value, message) => {
    const { status, stdout, stderr } = atbeg("profile", flag, value);
    expect([status, stdout, stderr.trim().split("\n")]).toEqual([2, "", [expect.stringMatching(message)]]);
  });
});
