import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import wav from "node-wav";
import { describe, expect, it } from "vitest";
import { wavHeader } from "../../src/recording/wav-writer.js";
import { render } from "../../src/synth/render.js";
import { atbeg, scratchFolder } from "../command.js";

const folder = scratchFolder();
const out = join(folder, "out.wav");

function scenarioFile(scenario) {
  const path = join(folder, "scenario.yaml");
  writeFileSync(path, JSON.stringify(scenario));
  return path;
}

describe("generate", () => {
  it.each([
    ["s16le", 2 ** -15],
    ["s24le", 2 ** -23],
    ["s32le", 2 ** -23],
    ["f32le", 2 ** -23],
  ])("writes %s that node-wav reads back", (encoding, step) => {
    const scenario = { encoding, scaleA: 40, sections: [{ durationS: 1.5, code: 180, rightGain: 0.7 }] };
    expect(atbeg("generate", scenarioFile(scenario), "-o", out).status).toBe(0);
    const bytes = Uint8Array.from(readFileSync(out));
    const { sampleRate, channelData } = wav.decode(Buffer.from(bytes.buffer));
    expect([sampleRate, channelData[0].length]).toEqual([8000, 12000]);
    render(scenario).channelData.forEach((coil, side) => {
      expect(Math.max(...coil.map((value, at) => Math.abs(value / 40 - channelData[side][at])))).toBeLessThan(step);
    });
    expect(Buffer.from(bytes).includes("atbeg synthetic signal; formatVersion=1; scaleA=40\0")).toBe(true);
  });

  it("states a length past 4 GiB in an RF64 header", () => {
    const header = Buffer.from(wavHeader({ sampleRateHz: 48000, encoding: "s16le", scaleA: 500 }, 2 ** 31));
    expect([header.toString("latin1", 0, 4), header.toString("latin1", 12, 16)]).toEqual(["RF64", "ds64"]);
    const sizes = [20, 28, 36].map((at) => Number(header.readBigUInt64LE(at)));
    expect(sizes).toEqual([header.length - 8 + 2 ** 33, 2 ** 33, 2 ** 31]);
  });

  it("follows --seed, and warns of clipping", () => {
    const path = scenarioFile({ durationS: 0.1, noiseA: 400 });
    const runs = ["7", "7", "8"].map((seed) => atbeg("generate", path, "-o", "-", "--seed", seed));
    expect(runs[0].stdout).toBe(runs[1].stdout);
    expect(runs[0].stdout).not.toBe(runs[2].stdout);
    expect(runs[0].stderr).toMatch(/samples were clipped at 500 A; raise scaleA/);
  });

  it("refuses bad input with one line, and writes nothing", () => {
    const path = scenarioFile({ durationS: 1, testSignals: { toneA: 2 } });
    const never = join(folder, "never.wav");
    for (const [words, message] of [
      [[path], /with -o/],
      [["absent.yaml", "-o", never], /cannot read absent.yaml/],
      [[path, "-o", never, "--rate", "1000"], /needs a sampleRateHz above/],
      [[path, "-o", never, "--truth", never], /must be different files/],
      [[path, "-o", path], /is an input of this command/],
    ]) {
      const { status, stderr } = atbeg("generate", ...words);
      expect([status, stderr.trim().split("\n")]).toEqual([2, [expect.stringMatching(message)]]);
    }
    expect(existsSync(never)).toBe(false);
  });
});

describe("the example signals", () => {
  it("have a demo recording that is what its scenario gives", () => {
    atbeg("generate", "signals/demo.yaml", "-o", out);
    expect(readFileSync(out).equals(readFileSync("signals/demo.wav"))).toBe(true);
    expect(readFileSync(join(folder, "out.truth.json"), "utf8")).toBe(readFileSync("signals/demo.truth.json", "utf8"));
  });

  // The wandering line is beyond the legal limit: that signal is there to be tuned for.
  const names = readdirSync("signals").filter((name) => name.endsWith(".yaml") && name !== "wandering-line.yaml");
  it.each(names.filter((name) => /^sections:/m.test(readFileSync(`signals/${name}`, "utf8"))))(
    "%s meets its truth",
    (name) => {
      expect(atbeg("generate", `signals/${name}`, "-o", out).stderr).toBe("");
      const { status, stderr } = atbeg("decode", out, "--expect", join(folder, "out.truth.json"));
      expect(status, stderr).toBe(0);
    },
  );
});
