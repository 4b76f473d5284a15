import { copyFileSync, existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import tuneTask from "../../src/node/tune-worker.js";
import { recordingCases } from "../../src/node/tuning.js";
import { DEFAULT_PROFILE } from "../../src/profile/profile.js";
import { movesFrom } from "../../src/tune/moves.js";
import { search } from "../../src/tune/search.js";
import { pairsOf } from "../../src/tune/vary.js";
import { atbeg, scratchFolder } from "../command.js";

const folder = scratchFolder();
const [wav, truth] = [join(folder, "field.wav"), join(folder, "truth.json")];
const json = (...words) => JSON.parse(atbeg("tune", ...words, "--format", "json").stdout);
const SLOW = { timeout: 300_000 };

beforeAll(() => {
  expect(atbeg("generate", "signals/wandering-line.yaml", "-o", wav, "--truth", truth).status).toBe(0);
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

  it("shows the default notch at its full depth", () => {
    expect(json("response").lines.find(({ frequencyHz }) => frequencyHz === 66.67).attenuationDb).toBeGreaterThan(30);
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
  const wide = [
    "--vary",
    "filter.notchWidthHz=0.5,4",
    "--vary",
    "filter.notchesHz=66.2,67.2",
    "--no-verify",
    "--jobs",
    "1",
  ];

  it("scores the suite alike on any number of threads, and names no lax profile the best", () => {
    const words = ["tune", "sweep", "--cases", "60", "--vary", "vote.phaseToleranceDeg=5,180"];
    const { stdout } = atbeg(...words, "--jobs", "2");
    expect(atbeg(...words, "--jobs", "1").stdout).toBe(stdout);
    expect(stdout).toMatch(/^5 .* 0 +not run\n180 .* UNSAFE: \d+ +not run\n\nNone is better/m);
  });

  it("without labels, counts about the loss that the ground truth does", () => {
    const [bare, known] = [json("sweep", wav, ...wide), json("sweep", wav, "--expect", truth, ...wide)];
    expect([bare.unlabelled, known.unlabelled]).toEqual([[wav], []]);
    expect(bare.losses).toMatchObject([
      { name: "interference", side: "left", line: { meanHz: expect.closeTo(66.7, 0) } },
    ]);
    for (const { start, profiles } of [bare, known]) {
      // The line lasts 40 s, of which two borders take some.
      expect(start.lostS).toBeGreaterThan(30);
      expect(start.lostS).toBeLessThan(42);
      expect(profiles[1]).toMatchObject({ falseCodes: 0, unconfirmedS: 0, safety: null });
      expect(profiles[1].lostS).toBeLessThan(start.lostS / 2);
    }
  });

  it("does not take the labels of the decode itself for the truth", () => {
    const labels = join(folder, "own.txt");
    atbeg("decode", wav, "--format", "labels", "-o", labels);
    const { stdout, stderr } = atbeg("tune", "sweep", wav, "--expect", labels, ...wide);
    expect(stderr).toContain("only repeats this decode");
    expect(stdout).toContain("without labels");
    expect(stdout).not.toContain("UNSAFE");
  });

  it("takes other labels for the expected result", () => {
    const labels = join(folder, "wrong.txt");
    writeFileSync(labels, "0\t60\tcode 96\n");
    expect(json("sweep", wav, "--expect", labels).start).toMatchObject({ codes: 1, timeShare: 0, falseCodes: 2 });
  });
});

describe("tune search", SLOW, () => {
  // The campaign takes a minute, and the worked example of docs/tuning.md runs it. Here every profile passes.
  it("without labels, finds a filter that wins back most of the loss by the ground truth", async () => {
    const { plan, lossesWith } = await recordingCases([wav], { profile: DEFAULT_PROFILE }, undefined, 0.1, () => {});
    const tally = (profiles, half) =>
      Promise.all(plan(profiles, [0], half).map(async ({ task }) => (await tuneTask(task))[0]));
    const verify = async () => ({ passed: true, families: [] });
    const moves = async (from) => (from === DEFAULT_PROFILE ? movesFrom(from, await lossesWith(from)) : []);
    const { outcome, changes } = await search(DEFAULT_PROFILE, moves, { tally, verify });
    const { start } = json("sweep", wav, "--expect", truth, ...pairsOf(changes).flatMap((pair) => ["--set", pair]));
    expect([outcome, start.falseCodes]).toEqual(["improved", 0]);
    expect(start.timeShare).toBeGreaterThan(0.85);
  });

  it("writes nothing where nothing is better, and says what it tried", () => {
    const path = join(folder, "none.yaml");
    const { status, stdout } = atbeg("tune", "search", wav, "--vary", "filter.notchWidthHz=0.5", "-o", path);
    expect(stdout).toMatch(/Tried 1 profile.*notchWidthHz=0.5: .*gains too little.*Nothing was written/s);
    expect([status, existsSync(path)]).toEqual([0, false]);
  });

  it("holds out whole recordings where there are many with a ground truth", () => {
    const many = join(folder, "many");
    mkdirSync(many);
    for (let at = 0; at < 9; at++) copyFileSync(wav, join(many, `${at}.wav`));
    const words = ["--expect", truth, "--to", "10", "--vary", "rail.minHighA=20", "--jobs", "1"];
    const { tuning, heldOut } = json("search", many, ...words);
    expect([tuning.before.codes, heldOut.before.codes]).toEqual([5, 4]);
  });
});

it.each([
  [["sweep", "--vary", "filter.bandwidthHz=2..20"], "must be 4 to 30 Hz"],
  [["search", "--vary", "filter.bandwidthHz=2", "-o", join(folder, "x.yaml")], "must be 4 to 30 Hz"],
  [["sweep", "--scale", "5"], "--scale is about a recording"],
  [["sweep", wav, "--cases", "10"], "--cases is about the suite"],
  [["sweep", wav, "--expect", join(folder, "long.txt")], "ends before its expected result"],
  [["sweep", join(folder, "bare.raw"), "--raw", "s16le", "--rate", "1000"], "--scale A"],
  [["sweep", wav, "--expect", folder], "has no field.truth.json"],
  [["search", join(folder, "bare.raw"), "--raw", "s16le", "--rate", "1000", "--scale", "1"], "a rail shows a code"],
  [["search", wav, "--expect", truth, "-o", truth], "is an input"],
  [["search", "-o", join(folder, "nowhere", "x.yaml")], "cannot write"],
  [["search", "-o", folder], "it is a folder"],
  [["search", "-o", "-"], "name a file"],
])("refuses bad input: %#, %j", SLOW, (words, message) => {
  expect(atbeg("tune", ...words)).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining(message) });
});
