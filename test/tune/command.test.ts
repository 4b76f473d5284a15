import { copyFileSync, existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { atbeg, scratchFolder } from "../command.js";

const folder = scratchFolder();
const [wav, truth] = [join(folder, "inverter.wav"), join(folder, "inverter.truth.json")];
const json = (...words) => JSON.parse(atbeg("tune", ...words, "--format", "json").stdout);
const SLOW = { timeout: 300_000 };

beforeAll(() => {
  expect(atbeg("generate", "signals/inverter.yaml", "-o", wav).status).toBe(0);
  writeFileSync(join(folder, "long.txt"), "0\t100\tcode 120\n");
  writeFileSync(join(folder, "bare.raw"), Buffer.alloc(8000));
});

describe("tune response", SLOW, () => {
  const narrow = ["response", "--set", "filter.bandwidthHz=12", "--set", "filter.notchesHz="];

  it("gives the pass band that the profile asks for, as JSON and as text", () => {
    const { passbandHz, changedSettings } = json(...narrow);
    expect(changedSettings).toEqual({ "filter.bandwidthHz": 12, "filter.notchesHz": [] });
    expect(passbandHz).toEqual([expect.closeTo(69, 0), expect.closeTo(81, 0)]);
    expect(atbeg("tune", ...narrow).stdout).toContain(`${passbandHz[0].toFixed(1)} to ${passbandHz[1].toFixed(1)} Hz`);
  });

  it("draws a curve whose top lies at the 75 Hz mark", () => {
    const path = join(folder, "response.svg");
    atbeg("tune", ...narrow, "-o", path);
    const svg = readFileSync(path, "utf8");
    expect(svg).toMatch(/^<svg .*frequency \(Hz\).*gain \(dB\).*<\/svg>\n$/s);
    expect(svg).not.toMatch(/NaN|undefined/);
    const points = /points="([^"]+)"/
      .exec(svg)[1]
      .split(" ")
      .map((point) => point.split(",").map(Number));
    const top = points.filter(([, y]) => y === Math.min(...points.map((point) => point[1])));
    const markX = +/<text x="([\d.]+)"[^>]*>75</.exec(svg)[1];
    expect((top[0][0] + top.at(-1)[0]) / 2).toBeCloseTo(markX, -1);
  });
});

describe("tune sweep", SLOW, () => {
  it("scores the suite alike on any number of threads, and names no lax profile the best", () => {
    const words = ["tune", "sweep", "--cases", "150", "--vary", "rail.minHighA=2,12"];
    const { stdout } = atbeg(...words, "--jobs", "2");
    expect(atbeg(...words, "--jobs", "1").stdout).toBe(stdout);
    expect(stdout).toMatch(/^2 .* UNSAFE: \d+\n12 .* 0\n\nNone is better/m);
  });

  it("finds the notch that cures a recording", () => {
    const words = ["sweep", wav, "--vary", "filter.notchesHz=66.67,84.3..88.3:4"];
    const { start, profiles } = json(...words);
    expect([start, ...profiles].map((it) => it.decodedShare)).toEqual([0, 1, 0]);
    expect(atbeg("tune", ...words).stdout).toContain("Best here: --set filter.notchesHz=66.67,84.3\n");
    expect(atbeg("tune", ...words, "--format", "csv").stdout).toMatch(
      /^filter.notchesHz,codes,.*\nunchanged,3,0,.*\n"66.67,84.3",3,1,1,/,
    );
  });

  it("takes labels for the expected result", () => {
    const labels = join(folder, "wrong.txt");
    writeFileSync(labels, "0\t46\tcode 96\n");
    expect(json("sweep", wav, "--expect", labels).start).toMatchObject({ codes: 1, timeShare: 0, falseCodes: 1 });
  });
});

describe("tune search", SLOW, () => {
  it("writes a profile that cures the recording, after the default campaign", () => {
    const path = join(folder, "tuned.yaml");
    const result = json("search", wav, "-o", path);
    expect(result).toMatchObject({
      outcome: "improved",
      written: path,
      changes: { "filter.notchesHz": [66.67, 84.3] },
    });
    expect(result.campaign.seed).toBe(1);
    expect(result.campaign.simulatedHours).toBeGreaterThanOrEqual(36);
    expect(atbeg("decode", wav, "--expect", truth).status).toBe(1);
    expect(atbeg("decode", wav, "--expect", truth, "--profile", path).status).toBe(0);
  });

  it("writes nothing where the only cure is unsafe", () => {
    const [scenario, weak, labels, path] = ["weak.yaml", "weak.wav", "weak.txt", "lax.yaml"].map((it) =>
      join(folder, it),
    );
    writeFileSync(scenario, "sampleRateHz: 1000\nsections: [{ code: 120, durationS: 20, highA: 3.4 }]");
    writeFileSync(labels, "0\t20\tcode 120\n");
    atbeg("generate", scenario, "-o", weak);
    const result = json(
      "search",
      weak,
      "--expect",
      labels,
      "--tolerance",
      "3",
      "--vary",
      "rail.minHighA=2",
      "-o",
      path,
    );
    expect(result).toMatchObject({ outcome: "nothing-better", written: null, startFails: false });
    expect(result.refused[0].families.some(({ unsafe }) => unsafe > 0)).toBe(true);
    expect(existsSync(path)).toBe(false);
  });

  it("holds out whole recordings where there are many", () => {
    const many = join(folder, "many");
    mkdirSync(many);
    for (let at = 0; at < 9; at++) copyFileSync(wav, join(many, `${at}.wav`));
    const { tuning, heldOut } = json(
      "search",
      many,
      "--expect",
      truth,
      "--vary",
      "rail.minHighA=20",
      "-o",
      join(folder, "none.yaml"),
    );
    expect([tuning.before.codes, heldOut.before.codes]).toEqual([5 * 3, 4 * 3]);
  });
});

it.each([
  [["sweep", "--vary", "filter.bandwidthHz=2..20"], "must be 4 to 30 Hz"],
  [["search", "--vary", "filter.bandwidthHz=2", "-o", join(folder, "x.yaml")], "must be 4 to 30 Hz"],
  [["sweep", "--scale", "5"], "--scale is about a recording"],
  [["sweep", wav, "--cases", "10"], "--cases is about the suite"],
  [["sweep", wav, "--expect", join(folder, "long.txt")], "ends before its expected result"],
  [["sweep", join(folder, "bare.raw"), "--raw", "s16le", "--rate", "1000"], "--scale A"],
  [["sweep", join(folder, "bare.raw"), "--raw", "s16le", "--rate", "1000", "--scale", "1"], "has no bare.truth.json"],
  [["search", wav, "-o", truth], "is an input"],
  [["search", "-o", join(folder, "nowhere", "x.yaml")], "cannot write"],
  [["search", "-o", folder], "it is a folder"],
  [["search", "-o", "-"], "name a file"],
])("refuses bad input: %#, %j", SLOW, (words, message) => {
  expect(atbeg("tune", ...words)).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining(message) });
});
