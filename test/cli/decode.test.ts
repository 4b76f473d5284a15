import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { VERSION } from "../../src/common/version.js";
import { decodeFile, streamFile } from "../../src/node.js";
import { render } from "../../src/synth/render.js";
import { CLI, runCommand, scratchFolder } from "../command.js";
import { encode, lines, wav } from "../recording/forms.js";

const cwd = scratchFolder();

const run = (words, input = "") => runCommand(words.split(" "), { cwd, input });
const save = (name, content) => writeFileSync(join(cwd, name), content);
const volts = (sections) =>
  render({ sampleRateHz: 2000, noiseA: 0.05, sections }).channelData.map((channel) =>
    channel.map((amperes) => amperes / 25),
  );
const SIGNAL = volts([
  { code: 120, durationS: 5 },
  { code: 120, durationS: 7, rightGain: 0.39 },
]);
const codesOf = (segments) => segments.map(({ code }) => code);
const parseLines = (text) => text.trim().split("\n").map(JSON.parse);

save("run.wav", wav(SIGNAL));
save("mono.wav", wav([SIGNAL[0]]));
save("empty.wav", "");
mkdirSync(join(cwd, "day/late"), { recursive: true });
save("day/run2.wav", wav(SIGNAL));
save("day/run10.wav", "not a recording");
save("day/late/scope.csv", lines(["t,a,b"], volts([{ code: 220, durationS: 4 }])).join("\n"));
save("day/notes.md", "Rain.");

describe("the formats", () => {
  test("text has a row for each stretch, with its figures or its cause", () => {
    const { status, stdout, stderr } = run("decode run.wav --scale 25");
    expect(stdout).toMatch(
      /120 +130 +1[12]\d\.\d +5\d %.*\n.*none +40 +weak-signal: 3\.9 A in the right rail .*6\.5 A \(RIS\)\n$/,
    );
    expect([status, stderr]).toEqual([0, expect.stringMatching(/^atbeg: warning: .*not monitored/)]);
  });

  test("json records the version, the input and the settings, and is what the library gives", async () => {
    const result = JSON.parse(run("decode run.wav --scale 25 --format json --to 0:11.5").stdout);
    expect(result).toMatchObject({ formatVersion: 1, version: VERSION, input: { file: "run.wav" }, durationS: 11.5 });
    expect(result.settings).toMatchObject({
      scaleA: 25,
      channels: [1, 2],
      toS: 11.5,
      profile: { rail: { minHighA: 4.7 } },
    });
    expect(codesOf(result.segments)).toEqual([null, 120, null]);
    expect((await decodeFile(join(cwd, "run.wav"), { scaleA: 25, toS: 11.5 })).segments).toEqual(result.segments);
  });

  test("the library streams events", async () => {
    const changes = [];
    for await (const event of streamFile(join(cwd, "run.wav"), { scaleA: 25 }))
      if (event.type === "code") changes.push(event);
    expect(codesOf(changes)).toEqual([120, null]);
  });

  test("csv has the same columns in every row, and a file's name stays text", () => {
    save("=1+1.wav", wav(SIGNAL));
    const rows = run("decode =1+1.wav --scale 25 --format csv --set rail.maxLowA=4").stdout.trim().split("\n");
    expect(new Set(rows.map((row) => row.replace(/"[^"]*"/g, "").split(",").length)).size).toBe(1);
    expect(rows[2]).toMatch(/^segment,[\d.]+,[\d.]+,120,130,.*,'=1\+1.wav,25,calibrated,.*--set rail.maxLowA=4/);
  });

  test.each(["text", "json", "jsonl", "csv", "labels"])("%s says that an estimated scale is uncalibrated", (format) => {
    expect(run(`decode run.wav --format ${format}`).stdout).toMatch(/uncalibrated.*stray code/);
  });

  test("jsonl gives a code while the pipe is still open", async () => {
    const words = "decode - --raw s16le --rate 2000 --scale 25 --format jsonl".split(" ");
    const child = spawn(process.execPath, [CLI, ...words]);
    child.stdin.write(encode(SIGNAL.map((channel) => channel.slice(0, 8000))));
    let output = "";
    for await (const part of child.stdout) {
      output += part;
      if (output.includes('"code":120')) child.stdin.end();
    }
    const events = parseLines(output);
    expect([events[0], events.at(-1)]).toMatchObject([
      { type: "start", formatVersion: 1, settings: { scaleA: 25 } },
      { type: "end" },
    ]);
    expect(events.at(-2)).toMatchObject({ type: "segment", code: 120, endS: 4 });
  });

  test("text shows the time of day where the file has it", () => {
    save(
      "clock.csv",
      lines(["when,a,b"], SIGNAL, ({ t, l, r }) => `14:32:${t.toFixed(4).padStart(7, "0")},${l},${r}`).join("\n"),
    );
    expect(run("decode clock.csv --scale 25").stdout).toMatch(/^14:32:0[67]\.\d .*none.*right rail/m);
  });
});

describe("pipes", () => {
  test("--to ends the command although the writer goes on", async () => {
    const child = spawn(process.execPath, [CLI, ..."decode - --scale 25 --to 3".split(" ")]);
    child.stdin.on("error", () => undefined).write(wav(SIGNAL, { stated: 0xffffffff }));
    expect(await once(child, "exit")).toEqual([0, null]);
  });

  test("a closed output ends quietly", async () => {
    const child = spawn(process.execPath, [CLI, ..."decode run.wav --scale 25 --format json".split(" ")], { cwd });
    child.stdout.destroy();
    const [errors, [status]] = await Promise.all([child.stderr.toArray(), once(child, "exit")]);
    expect([status, errors.join("").replace(/^atbeg: warning: .*\n/gm, "")]).toEqual([0, ""]);
  });
});

describe("--expect", () => {
  test("passes on a recording's own labels, and fails once the decode changes", () => {
    expect(run("decode run.wav --scale 25 --format labels -o run.labels.txt").stdout).toBe("");
    expect(readFileSync(join(cwd, "run.labels.txt"), "utf8")).toMatch(/^[\d.]+\t[\d.]+\tcode 120: 130 km\/h$/m);
    expect(run("decode run.wav --scale 25 --expect run.labels.txt").status).toBe(0);
    const { status, stderr } = run("decode run.wav --scale 50 --expect . --format jsonl");
    expect([status, stderr]).toEqual([1, expect.stringMatching(/–12.00 s: code 120, expected no code/)]);
  });

  test("takes a ground truth", () => {
    const truth = (code) => JSON.stringify({ formatVersion: 1, windows: [{ startS: 3.3, endS: 5, allowed: [code] }] });
    save("right.json", truth(120));
    save("wrong.json", truth(96));
    expect(run("decode run.wav --scale 25 --expect right.json").status).toBe(0);
    expect(run("decode run.wav day/run2.wav --scale 25 --expect wrong.json")).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(/2 not as expected/),
    });
  });
});

describe("a batch", () => {
  test("reports a bad file, decodes the rest and exits 2", () => {
    const { status, stdout, stderr } = run("decode day --scale 25 --jobs 2");
    expect(stdout.split("\n").slice(1, 4)).toEqual([
      expect.stringMatching(/scope.csv +4.0 .* 220$/),
      expect.stringMatching(/run2.wav +12.0 +\d+ % +1 +0 +120 +weak-signal, right$/),
      expect.stringMatching(/run10.wav +FAILED/),
    ]);
    expect([status, stderr]).toEqual([2, expect.stringMatching(/^atbeg: day.run10.wav: it is not a WAV/m)]);
  });

  test("gives the same on one thread as on two", () => {
    const [one, two] = [1, 2].map((jobs) => run(`decode run.wav day/late --scale 25 --format json --jobs ${jobs}`));
    expect([one.status, two.stdout]).toEqual([0, one.stdout]);
    expect(JSON.parse(one.stdout).files.map(({ segments }) => codesOf(segments))).toEqual([
      [null, 120, null],
      [null, 220],
    ]);
  });
});

test.each([
  ["decode gone.wav", /cannot read gone.wav: no such file/],
  ["decode empty.wav", /empty.wav: it is empty/],
  ["decode mono.wav", /one channel.*--right/],
  ["decode mono.wav --right ./mono.wav", /same file/],
  ["decode day/notes.md", /not a WAV/],
  ["decode run.wav --scale -1", /--scale.*must be a number/],
  ["decode run.wav --from 5 --to 2", /--to \(2 s\) must come after/],
  ["decode run.wav --fromat json", /unknown option.*--format/],
  ["decode run.wav --set timing.minDecodeS=0.5", /minDecodeS must be/],
  ["decode run.wav -o ./run.wav", /is an input/],
  ["decode run.wav --expect mono.wav", /mono.wav: it is not text/],
  ["decode day --format labels", /one by one/],
  ["decode -", /pipe.*--scale/],
  ["inspect day", /it is a folder/],
])("%s gives one plain message and exit 2", (words, message) => {
  const { status, stdout, stderr } = run(words, wav(SIGNAL).subarray(0, 999));
  expect([status, stdout, stderr]).toEqual([2, "", expect.stringMatching(/^atbeg: [^\n]*\n$/)]);
  expect(stderr).toMatch(message);
});

test("the flags that inspect ends with can be pasted", () => {
  const pasted = /atbeg (decode .*)\n$/.exec(run("inspect run.wav --scale 25").stdout)[1];
  expect(JSON.parse(run(`${pasted} --format json`).stdout).segments.at(-1).code).toBe(120);
});

test.each([
  [{ raw: "s16", rateHz: 2000 }, /encoding must be one of u8, s16le/],
  [{ raw: "s16le", rateHz: 2000, scaleA: 25, fromS: -1 }, /--from must be 0 s or more/],
])("the library refuses %j, which no flag could say", async (options, message) => {
  save("plain.raw", new Uint8Array(4000));
  await expect(decodeFile(join(cwd, "plain.raw"), options)).rejects.toMatchObject({
    name: "InputError",
    message: expect.stringMatching(message),
  });
});
