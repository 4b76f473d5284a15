import { describe, expect, test } from "vitest";
import { sourceOf } from "../../src/recording/source.js";
import { ampereBlocks } from "../../src/replay/coils.js";
import { replayOf } from "../../src/replay/replay.js";
import { openRun } from "../../src/replay/run.js";
import { render } from "../../src/synth/render.js";
import { distance, lines, pipeOf, wav } from "../recording/forms.js";
import { decodeRun } from "./runs.js";

const amperes = (scenario) => render({ sampleRateHz: 2000, noiseA: 0.05, ...scenario }).channelData;
const scaled = (channels, scaleA) => channels.map((channel) => channel.map((value) => value / scaleA));
const AMPERES = amperes({ sections: [{ code: 120, durationS: 5, highA: 12, rightGain: 0.75 }] });
const [LEFT, RIGHT] = scaled(AMPERES, 25);
const SILENCE = new Float32Array(LEFT.length);
const csv = (head, channels, row) => lines([head], channels, row).join("\n");
const source = (content) => (content?.blocks || !content ? content : sourceOf(Buffer.from(content), "sample"));

async function replay(content, options = { scaleA: 25 }, right = undefined) {
  return decodeRun({ parts: [source(content)], right: right && [source(right)] }, options);
}

const codesOf = ({ segments }) => segments.map(({ code }) => code).filter(Boolean);

/** The rails differ in level, so this also shows that they are not swapped. */
function expectTheTrack({ segments }) {
  expect(segments.map(({ code }) => code)).toEqual([null, 120]);
  expect(segments[1].measured.left.highA / 12).toBeCloseTo(1, 1);
  expect(segments[1].measured.right.highA / 9).toBeCloseTo(1, 1);
}

describe("the coils", () => {
  const named = csv("t,speed,Rechts (V),Links (V)", [LEFT, RIGHT], ({ t, l, r }) => `${t},80,${r},${l}`);

  test.each([
    ["by number", wav([SILENCE, RIGHT, SILENCE, LEFT]), { channels: [4, 2] }],
    ["by name", csv("t,CH2 (V),CH1 (V)", [RIGHT, LEFT]), { channels: ["ch1", "CH2 (V)"] }],
    ["by their units", csv("t,km (km),a (V),b (V)", [LEFT, RIGHT], ({ t, l, r }) => `${t},${t / 40},${l},${r}`), {}],
    ["by the names left and right", named, {}],
    ["with one inverted", wav([LEFT, RIGHT.map((value) => -value)]), { invert: "right" }],
  ])("are found %s", async (_, content, options) => {
    expectTheTrack(await replay(content, { scaleA: 25, ...options }));
  });

  test("are the first two of more channels, with a warning", async () => {
    const result = await replay(wav([LEFT, RIGHT, SILENCE]));
    expectTheTrack(result);
    expect(result.warnings).toContainEqual(expect.stringMatching(/1 and 2 are used.*--channels/));
  });

  test("may have a file each, of any form and length", async () => {
    const right = csv("t,CH2", [RIGHT.slice(0, 9000), RIGHT], ({ t, l }) => `${t},${l}`);
    const result = await replay(pipeOf(wav([LEFT], { encoding: "s24le" }), 777), { scaleA: 25 }, right);
    expectTheTrack(result);
    expect(result.durationS).toBe(4.5);
    expect(result.warnings).toContainEqual(expect.stringMatching(/^pipe: it is longer/));
  });

  test("come as blocks in amperes", async () => {
    const run = await openRun(
      { parts: [source(wav([RIGHT, LEFT]))] },
      { channels: [2, 1], invert: "left", fromS: 1, toS: 2 },
    );
    const { coils } = await replayOf(run);
    const blocks = [];
    for await (const block of ampereBlocks(coils, 25)) blocks.push(block);
    const due = [AMPERES[0].map((value) => -value), AMPERES[1]].map((channel) => channel.slice(2000, 4000));
    expect(distance([blocks[0].left, blocks[0].right], due)).toBeLessThan(1e-3);
  });

  const single = (startS) => csv("t,a", [LEFT, LEFT], ({ t, l }) => `${(startS + t).toFixed(4)},${l}`);

  test.each([
    ["one channel", wav([LEFT]), {}, undefined, /one channel.*--right FILE/],
    ["one channel twice", wav([LEFT, RIGHT]), { channels: [1, 1] }, undefined, /one channel for both/],
    ["a channel that is not there", named, { channels: [1, "x"] }, undefined, /no channel "x".*1 "speed", 2 "Rechts"/],
    ["files of different rates", wav([LEFT]), {}, wav([RIGHT], { rate: 4000 }), /different rates/],
    ["files that start apart", single(0), {}, single(0.0065), /start 0.0065 s apart/],
    ["volts beside amperes", csv("t,a (V),b (A)", [LEFT, RIGHT]), {}, undefined, /has V and the right one A/],
    ["millivolts beside no unit", csv("t,a (mV),b", [LEFT, RIGHT]), {}, undefined, /has mV and the right one no unit/],
    ["a start beyond the end", wav([LEFT, RIGHT]), { fromS: 9 }, undefined, /ends before 9 s/],
    ["no samples", wav([[], []]), {}, undefined, /no samples/],
  ])("are refused for %s", async (_, content, options, right, message) => {
    await expect(replay(content, { scaleA: 25, ...options }, right)).rejects.toThrow(message);
  });
});

test.each([wav([LEFT, RIGHT]), csv("t,a,b", [LEFT, RIGHT])])(
  "a part keeps the times of the whole (%#)",
  async (content) => {
    const { segments, durationS } = await replay(content, { scaleA: 25, fromS: 1, toS: 4.5 });
    expect(segments).toMatchObject([
      { startS: 1, code: null },
      { endS: 4.5, code: 120 },
    ]);
    expect(segments[1].startS).toBeGreaterThan(1.8);
    expect(durationS).toBe(3.5);
  },
);

describe("damage", () => {
  test("a jump in time is a fault of that span, and the code returns", async () => {
    const rows = lines(["t,a,b"], amperes({ sections: [{ code: 180, durationS: 12 }] }));
    const { faults, segments } = await replay(rows.toSpliced(8001, 6000).join("\n"), { scaleA: 1 });
    expect(faults.length).toBeGreaterThan(0);
    for (const fault of faults)
      expect(fault).toMatchObject({
        kind: "missing-samples",
        startS: expect.closeTo(4, 0),
        endS: expect.closeTo(7.2, 0),
      });
    expect(segments.map(({ code }) => code)).toEqual([null, 180, null, 180]);
    expect(segments[3].startS).toBeGreaterThan(7.8);
  });

  const limited = (gain, limit) => [LEFT.map((value) => Math.max(-limit, Math.min(limit, gain * value))), RIGHT];

  test.each([
    ["clipping in a WAV", wav(limited(1.7, 1)), /left channel.*clipping/, [120]],
    ["clipping in text", csv("t,a,b", limited(1, 0.6)), /left channel goes no further than 0.6.*clipping/, [120]],
    ["a dead channel", wav([LEFT, SILENCE]), /right channel is dead/, []],
    ["identical channels", wav([LEFT, LEFT]), /identical/, []],
    ["a code in phase", wav([LEFT, RIGHT.map((value) => -value)]), /in phase.*--invert/, []],
  ])("%s is named, and decoding goes on", async (_, content, warning, codes) => {
    const result = await replay(content);
    expect(result.warnings).toContainEqual(expect.stringMatching(warning));
    expect(codesOf(result)).toEqual(codes);
  });

  test("a coarse or noiseless sine is not called clipped", async () => {
    const clean = amperes({ noiseA: 0, sections: [{ code: 120, durationS: 5 }] });
    for (const channels of [clean, AMPERES.map((channel) => channel.map(Math.round))]) {
      expect((await replay(csv("t,a,b", channels), { scaleA: 1 })).warnings.join()).not.toMatch(/clip/);
    }
  });
});

describe("the scale", () => {
  test("comes from columns in amperes, unless it is given", async () => {
    const content = csv("t,a (A),b (mA)", [AMPERES[0], AMPERES[1].map((value) => 1000 * value)]);
    const result = await replay(content, {});
    expectTheTrack(result);
    expect(result.settings).toMatchObject({ scaleA: 1, scaleFrom: "file" });
    expect(result.warnings.join()).not.toMatch(/uncalibrated/);
    const tenth = await replay(content, { scaleA: 0.1 });
    expect([codesOf(tenth), tenth.warnings[0]]).toEqual([[], expect.stringMatching(/in amperes already/)]);
  });

  test.each([1e-3, 500, 1e6])("is estimated for a true %d A, and the result says so", async (scaleA) => {
    const track = amperes({
      sections: [{ durationS: 20 }, { code: 96, durationS: 8, highA: 12.7 }],
      traction: [{ frequencyHz: 50, levelA: 100, rails: "left" }],
    });
    const result = await replay(wav(scaled(track, scaleA), { encoding: "f32le" }), {});
    expect(result.settings.scaleFrom).toBe("estimate");
    expect(result.settings.scaleA / scaleA).toBeCloseTo(1, 1);
    expect(result.warnings[0]).toMatch(/uncalibrated.*stray code/);
    expect(codesOf(result)).toEqual([96]);
  });

  test.each([
    ["shallow pulses decode", { sections: [{ code: 147, durationS: 8, highA: 6.5, lowA: 3 }] }, [147]],
    [
      "weak and strong sections decode",
      {
        sections: [
          { code: 96, durationS: 8, highA: 7 },
          { code: 180, durationS: 8, highA: 14 },
        ],
      },
      [96, 180],
    ],
    [
      "a long stray code beside a real one does not",
      {
        sections: [
          { code: 96, durationS: 24, highA: 3 },
          { code: 180, durationS: 8, highA: 12 },
        ],
      },
      [180],
    ],
    ["a weak rail is not raised to the other", { sections: [{ code: 120, durationS: 8, rightGain: 0.25 }] }, []],
    ["noise is no code", { durationS: 30 }, []],
  ])("is estimated so that %s", async (_, scenario, codes) => {
    expect(codesOf(await replay(wav(scaled(amperes(scenario), 100)), {}))).toEqual(codes);
  });

  test("is not estimated from what leaks through the filter", async () => {
    const direct = [0.2, -0.3].map((level) => SILENCE.map(() => level));
    expect((await replay(wav(direct), {})).settings.scaleA).toBe(1);
  });

  test("of a pipe is not estimated", async () => {
    await expect(replay(pipeOf(wav([LEFT, RIGHT])), {})).rejects.toThrow(/pipe.*--scale A/);
  });
});
