import { describe, expect, test } from "vitest";
import { inspect as inspectRun } from "../../src/inspect/inspect.js";
import { formatInspection } from "../../src/inspect/text.js";
import { sourceOf } from "../../src/recording/source.js";
import { openRun } from "../../src/replay/run.js";
import { render } from "../../src/synth/render.js";
import { between } from "../decoder/run.js";
import { pipeOf, wav } from "../recording/forms.js";

const inspect = async (source, options, log) => inspectRun(await openRun({ parts: [source], log }, options));
const [RATE, SCALE_A] = [6400, 500];
const samplesOf = (scenario) =>
  render({ sampleRateHz: RATE, noiseA: 0.05, ...scenario }).channelData.map((channel) =>
    channel.map((amperes) => amperes / SCALE_A),
  );
const inspected = (channels, options = { scaleA: SCALE_A }) =>
  inspect(sourceOf(wav(channels, { rate: RATE, encoding: "f32le" }), "run 1.wav"), options);
const section = (changes, rest) => samplesOf({ sections: [{ code: 120, durationS: 10, ...changes }], ...rest });

test("a mono file is described, with the reason that it is not decoded", async () => {
  const sine = Float32Array.from({ length: 3 * RATE }, (_, at) => 0.1 + 0.4 * Math.sin((2 * Math.PI * 75 * at) / RATE));
  const facts = await inspected([sine.fill(Number.NaN, 19_100)]);
  expect(facts).toMatchObject({
    sampleRateHz: RATE,
    frames: 3 * RATE,
    notDecoded: expect.stringMatching(/one channel/),
  });
  expect(facts.channels).toMatchObject([
    {
      peak: expect.closeTo(0.5, 3),
      dc: expect.closeTo(0.1, 2),
      carrierLevel: expect.closeTo(0.4 / Math.SQRT2, 3),
      clippedSamples: 0,
      missingSamples: 100,
    },
  ]);
  expect(formatInspection(facts)).toMatch(/75.0 +0.283 +carrier/);
});

test("one frame is enough to describe, and full scale counts as clipped", async () => {
  const { frames, channels, lines } = await inspect(sourceOf(wav([[-1], [0.5], [0]]), "short"));
  expect([frames, lines]).toEqual([1, []]);
  expect(channels.map(({ peak, clippedSamples }) => [peak, clippedSamples])).toEqual([
    [1, 1],
    [0.5, 0],
    [0, 0],
  ]);
});

test("the lines are named and measured, without the side bands of the keying", async () => {
  const traction = [
    { frequencyHz: 50, levelA: 200, rails: "left" },
    { frequencyHz: 66.67, levelA: 5 },
    { frequencyHz: 315, levelA: 3 },
    { frequencyHz: 823, levelA: 1 },
    { frequencyHz: 1445, levelA: 0.5, rails: "right" },
  ];
  const { lines, carrierHz } = await inspected(
    section({ carrierHz: 76.5, highA: 20 }, { traction, testSignals: { toneA: 2 } }),
  );
  expect(carrierHz).toBeCloseTo(76.5, 0);
  expect(lines.map(({ name }) => name)).toEqual(["mains", "carrier", "chopper", "chopper", "test tone", "", "ATBVv"]);
  expect(lines[0].levels.map((level) => Math.round(level * SCALE_A))).toEqual([200, 0]);
  expect(lines[5].frequencyHz).toBeCloseTo(823, 0);
});

test.each([
  [180, 81],
  [180, 69],
  [120, 79],
])("beside code %i, a 3 A line at %i Hz is listed, although a side band could lie there", async (code, frequencyHz) => {
  const { lines } = await inspected(section({ code, highA: 9 }, { traction: [{ frequencyHz, levelA: 3 }] }));
  expect(lines.map((line) => Math.round(line.frequencyHz))).toEqual([75, frequencyHz]);
});

test.each([75, 96, 120, 147, 180, 220, 270])("no side band of code %i is listed", async (code) => {
  for (const dutyCycle of [0.2, 0.5, 0.8]) {
    const { lines } = await inspected(section({ code, dutyCycle }));
    expect(lines.map(({ name }) => name)).toEqual(["carrier"]);
  }
});

test("pulses and gaps are timed, also where they are no code", async () => {
  const { pulses, gaps, codes } = await inspected(section({ ratePerMin: 60, code: undefined, dutyCycle: 0.31 }));
  const commonest = (bins) => bins.toSorted((a, b) => b.left - a.left)[0];
  expect(commonest(pulses)).toMatchObject({
    fromS: 0.3,
    toS: 0.32,
    left: expect.closeTo(9, -0.5),
    right: expect.closeTo(9, -0.5),
  });
  // A gap of 0.69 s, timed to one cycle of 10 ms.
  expect([0.68, 0.7]).toContain(commonest(gaps).fromS);
  expect(codes).toEqual([]);
});

test("a loss is explained by its cause first, and then by the condition that failed", async () => {
  const sections = [
    { code: 120, durationS: 6 },
    { code: 120, durationS: 9, rightGain: 0.39 },
  ];
  const inspection = await inspected(samplesOf({ sections }));
  const { cause, after, reasons } = inspection.noCode[1];
  expect(cause).toMatchObject({ name: "weak-signal", side: "right" });
  expect(inspection.rails.left.at(-1)).toMatchObject({ code: 120, endS: 15 });
  expect(formatInspection(inspection)).toMatch(/–15\.0 s +120 +none +the rails differ/);
  expect(after).toEqual({ code: 120, lastEdgeS: expect.closeTo(6, 0) });
  expect(reasons[0]).toMatchObject({ name: "high-level", channel: "right", value: expect.closeTo(3.9, 0), limit: 4.7 });
  expect(formatInspection(inspection)).toMatch(
    /–15\.0 s: weak-signal: 3\.9 A in the right rail.*high level 3\.\d A.*Channels/s,
  );
});

test.each([50.8, 51.1, 51.5, 53])(
  "the lines add up to the channel's level when the mains moves to %d Hz",
  async (frequencyHz) => {
    const traction = [
      { frequencyHz: 50, levelA: 200, rails: "left", endS: 5 },
      { frequencyHz, levelA: 230, rails: "left", startS: 5 },
    ];
    const { lines, channels } = await inspected(section({}, { traction }));
    const rmsA = Math.sqrt((200 ** 2 + 230 ** 2 + 10 ** 2) / 2);
    expect(channels[0].rms * SCALE_A).toBeCloseTo(rmsA, 0);
    const share = (Math.hypot(...lines.map(({ levels }) => levels[0])) * SCALE_A) / rmsA;
    expect(share).toEqual(between(0.95, 1.005));
  },
);

test("16-bit samples give the same facts as their values in floats", async () => {
  const channels = section({ durationS: 3 }, { traction: [{ frequencyHz: 50, levelA: 400, rails: "left" }] }).map(
    (channel) => channel.map((sample) => Math.max(-32768, Math.min(32767, Math.round(sample * 32768))) / 32768),
  );
  const [integers, floats] = [
    await inspect(sourceOf(wav(channels, { rate: RATE }), "a.wav"), { scaleA: SCALE_A }),
    await inspected(channels),
  ];
  expect(integers.channels[0].clippedSamples).toBeGreaterThan(1000);
  expect(integers.channels).toEqual(floats.channels);
});

test("a run's clock and kilometres are shown with its losses and its codes", async () => {
  const sections = [
    { code: 120, durationS: 5 },
    { code: 120, durationS: 5, leftGain: 0 },
  ];
  const log = sourceOf(new TextEncoder().encode("time,km\n0,41\n5,41.1\n10,41.2\n"), "gps.csv");
  const source = sourceOf(wav(samplesOf({ sections }), { rate: RATE }), "run.wav");
  const text = formatInspection(await inspect(source, { scaleA: SCALE_A, clock: "14:32:00" }, log));
  expect(text).toMatch(/\(14:32:0[67]\.\d, km 41\.1[2-5]\d to 41\.200\): weak-signal/);
  expect(text).toMatch(/\(14:32:0[12]\.\d, km 41\.0\d\d to 41\.1\d\d\): code 120/);
});

test("in a long recording a flag is tried around the loss", async () => {
  const sections = [
    { code: 120, durationS: 200 },
    { code: 120, durationS: 20, rightGain: -1 },
  ];
  const channels = render({ sampleRateHz: 500, noiseA: 0.05, sections: sections.toReversed() }).channelData;
  const inspected = async (channels) =>
    inspect(sourceOf(wav(channels, { rate: 500, encoding: "f32le" }), "a.wav"), { scaleA: 1 });
  // Inverting wins 20 s and loses 100 s.
  expect((await inspected(channels)).suggestions).toEqual([]);
  sections[1].rightGain = 0.4;
  const { suggestions } = await inspected(render({ sampleRateHz: 500, noiseA: 0.05, sections }).channelData);
  expect(suggestions).toMatchObject([{ gainS: between(17, 19), triedOn: { startS: 100, endS: 220 } }]);
});

test("a border that the hold bridged is shown with its code", async () => {
  const inspection = await inspected(
    samplesOf({
      sections: [
        { code: 120, durationS: 5 },
        { code: 120, durationS: 5, gapS: 1.2 },
      ],
    }),
  );
  expect(inspection.codes).toMatchObject([
    { breaks: [{ startS: expect.closeTo(4.75, 0), endS: expect.closeTo(6.2, 0) }] },
  ]);
  expect(formatInspection(inspection)).toMatch(/held across a break in the pulses at 4\.\d–6\.\d s/);
});

describe("the legal limits", () => {
  test.each([
    [{ highA: 5.4 }, ["left high level", "right high level"]],
    [{ highA: 32 }, ["left high level", "right high level"]],
    [{ code: 220, ratePerMin: 224.8 }, ["rate"]],
    [{ carrierHz: 78.5 }, ["carrier"]],
    [{ highA: 16, rightGain: 0.6 }, ["left against right"]],
  ])("are broken by %o, although it decodes", async (changes, quantities) => {
    const [{ legal, margins }] = (await inspected(section(changes))).codes;
    expect(legal).toBe("outside");
    expect(margins.filter((margin) => margin.legal === "outside").map(({ quantity }) => quantity)).toEqual(quantities);
  });

  test.each([
    { code: 220, highA: 6.5, lowA: 3, ratePerMin: 223 },
    { code: 220, highA: 25, lowA: 3, carrierHz: 72 },
    { code: 96, highA: 6.5, dutyCycle: 0.2, carrierHz: 78 },
    { code: 220, highA: 6.5, dutyCycle: 0.2 },
    { code: 220, highA: 25, lowA: 3, dutyCycle: 0.8 },
  ])("are not said to be broken by %o, which is on them", async (changes) => {
    expect((await inspected(section(changes))).codes).toMatchObject([
      { legal: expect.stringMatching(/within|borderline/) },
    ]);
  });

  test("leave a margin to a low level that is illegal, but decodes", async () => {
    const [{ margins }] = (await inspected(section({ highA: 12, lowA: 5 }))).codes;
    const low = margins.find(({ quantity }) => quantity === "low level");
    expect(low).toMatchObject({ legal: "outside", margin: expect.closeTo(3.7 + 3.5 / 2 - 5, 0.8) });
  });

  test("are met by a sound track, whose levels are not judged without a scale", async () => {
    const [{ legal, margins }] = (await inspected(section({ highA: 12 }))).codes;
    expect(legal).toBe("within");
    expect(margins.find(({ quantity }) => quantity === "left high level").margin).toBeCloseTo(12 - 4.7, 0);
    expect((await inspected(section({ highA: 12 }), {})).codes[0].legal).toBe("unknown");
  });
});

describe("flags to paste", () => {
  const [left, right] = section({});
  const [noise] = samplesOf({ durationS: 10 });

  test.each([
    ["a coil wired the other way", section({ rightGain: -1 }), /^--invert right$/],
    ["coils on other channels", [noise, left, noise.toReversed(), right], /^--channels 2,4$/],
    ["a weak rail", section({ rightGain: 0.4 }), /^--set rail.minHighA=3\.\d$/],
    ["a rate beside the code's", section({ ratePerMin: 129 }), /^--set rail.rateTolerancePerMin=/],
    [
      "a line near the carrier",
      section({}, { traction: [{ frequencyHz: 81.3, levelA: 9 }] }),
      /^--set filter.notchesHz=66.67,81.3$/,
    ],
  ])("bring the code back for %s", async (_, channels, flags) => {
    const inspection = await inspected(channels);
    expect(inspection.suggestions[0].flags).toMatch(flags);
    expect(inspection.suggestions[0].gainS).toBeGreaterThan(5);
    expect(formatInspection(inspection)).toContain("atbeg decode 'run 1.wav' --scale 500");
  });

  test("are not offered for a sound track or a dead coil", async () => {
    for (const channels of [
      [left, right],
      [left, noise],
    ])
      expect((await inspected(channels)).suggestions).toEqual([]);
  });

  test("are marked as not tried for a pipe", async () => {
    const { suggestions } = await inspect(pipeOf(wav(section({ rightGain: -1 }), { rate: RATE })), { scaleA: SCALE_A });
    expect(suggestions).toMatchObject([{ flags: "--invert right", gainS: null }]);
  });
});
