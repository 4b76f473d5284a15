import nodeWav from "node-wav";
import { describe, expect, test } from "vitest";
import { SAMPLE_BYTES } from "../../src/common/samples.js";
import { openRecording } from "../../src/recording/open.js";
import { wavHeader } from "../../src/recording/wav-writer.js";
import { chunk, distance, encode, pipeOf, read, uint, wav, waves } from "./forms.js";

const SIGNAL = waves(3001);
const stepOf = (encoding) => Math.max(2 ** (1 - 8 * SAMPLE_BYTES[encoding]), 1e-7);

describe.each(Object.keys(SAMPLE_BYTES))("%s", (encoding) => {
  test.each([{}, { extensible: true }])("is read from a WAV with %o", async (form) => {
    const { samples, sampleRateHz, warnings } = await read(wav(SIGNAL, { encoding, rate: 44100, ...form }));
    expect(distance(samples, SIGNAL)).toBeLessThan(stepOf(encoding));
    expect([sampleRateHz, warnings]).toEqual([44100, []]);
  });

  test("is read raw, from a pipe that cuts frames in two", async () => {
    const { samples } = await read(pipeOf(encode(SIGNAL, encoding), 1001), { raw: encoding, rateHz: 2000 });
    expect(distance(samples, SIGNAL)).toBeLessThan(stepOf(encoding));
  });
});

describe.each([
  ["u8", { bitDepth: 8 }],
  ["s16le", { bitDepth: 16 }],
  ["s24le", { bitDepth: 24 }],
  ["s32le", { bitDepth: 32 }],
  ["f32le", { bitDepth: 32, float: true }],
])("node-wav agrees on %s", (encoding, format) => {
  // It scales positive samples by one step less, and rounds towards zero.
  const tolerance = 2.5 * stepOf(encoding);

  test("in a file that it wrote", async () => {
    const { samples, layout } = await read(nodeWav.encode(SIGNAL, { sampleRate: 8000, ...format }));
    expect(layout).toEqual({ encoding, channelCount: 2 });
    expect(distance(samples, SIGNAL)).toBeLessThan(tolerance);
  });

  test("in a file that both read", async () => {
    const file = Uint8Array.from(wav(SIGNAL, { encoding }));
    expect(distance((await read(file)).samples, nodeWav.decode(file.buffer).channelData)).toBeLessThan(tolerance);
  });
});

const ODD = chunk("junk", Buffer.from("abc"));
const LOUD = chunk("LIST", Buffer.alloc(999, 0x7f));

describe.each([
  ["a file", (bytes) => bytes],
  ["a pipe", (bytes) => pipeOf(bytes, 7)],
])("from %s", (_, via) => {
  test.each([
    ["RF64", { magic: "RF64", after: [LOUD] }],
    ["BW64", { magic: "BW64" }],
    ["chunks on both sides", { before: [ODD, LOUD], after: [LOUD, ODD] }],
    ["an odd chunk without its pad byte", { before: [ODD.subarray(0, -1)] }],
    ["the length that sox states on a pipe", { stated: 0x7ffff000 }],
    ["the length that arecord states", { stated: 0x80000000 }],
    ["the length that ffmpeg states", { stated: 0xffffffff }],
  ])("%s changes nothing", async (_, form) => {
    const { samples, warnings } = await read(via(wav(SIGNAL, form)));
    expect(distance(samples, SIGNAL)).toBeLessThan(1e-4);
    expect(warnings).toEqual([]);
  });

  test("samples of odd length end before their pad byte", async () => {
    const { samples } = await read(via(wav([SIGNAL[0]], { encoding: "u8", after: [LOUD] })));
    expect(distance(samples, [SIGNAL[0]])).toBeLessThan(0.01);
  });

  test.each([
    ["0", { stated: 0 }, /not have been closed/],
    ["0 in RF64", { stated: 0, magic: "RF64" }, /not have been closed/],
    ["an earlier length", { stated: 4000 }, /states 0.5 s, but it holds 1.501 s/],
    ["too much", { stated: 1e9 }, /cut short/],
  ])("a header that states %s gives all samples and a warning", async (_, form, warning) => {
    const { samples, warnings } = await read(via(wav(SIGNAL, form)));
    expect(distance(samples, SIGNAL)).toBeLessThan(1e-4);
    expect(warnings).toEqual([expect.stringMatching(warning)]);
  });

  test("reading can start at any frame", async () => {
    const { samples } = await read(via(wav(SIGNAL, { encoding: "s24le", after: [LOUD] })), {}, 1234);
    expect(
      distance(
        samples,
        SIGNAL.map((channel) => channel.slice(1234)),
      ),
    ).toBeLessThan(1e-6);
    expect((await read(via(wav(SIGNAL, { after: [LOUD] })), {}, 3100)).samples[0]).toHaveLength(0);
  });

  test("a second WAV behind the first is not taken for samples", async () => {
    const { samples, warnings } = await read(via(Buffer.concat([wav(SIGNAL), wav(SIGNAL)])));
    expect(samples[0]).toHaveLength(3001);
    expect(warnings).toEqual([expect.stringMatching(/second WAV starts at byte 12048/)]);
  });
});

test.each([
  ["wrapped", "RIFF", "s24le", (bytes) => bytes],
  ["false", "RIFF", "s16le", () => 0x7ffff000],
  ["64-bit", "RF64", "s16le", (bytes) => bytes],
])("a WAV past 4 GiB with a %s length is read to its end", async (kind, magic, encoding, state) => {
  const silence = new Uint8Array(3 * 2 ** 20);
  const bytes = 1500 * silence.length;
  const after = kind === "false" ? [] : [LOUD];
  const frame = wav([[], []], { magic, encoding, stated: state(bytes), after });
  const split = frame.length - Buffer.concat(after).length;
  async function* blocks() {
    yield frame.subarray(0, split);
    for (let count = 0; count < 1500; count++) yield silence;
    yield frame.subarray(split);
  }
  let found = 0;
  for await (const block of (await openRecording({ name: "long", size: null, blocks })).frames()) found += block.length;
  expect(found).toBe(bytes);
});

test("the scale that generate notes is found", async () => {
  const header = wavHeader({ sampleRateHz: 2000, encoding: "s16le", scaleA: 312.5 }, 3001);
  expect((await read(Buffer.concat([header, encode(SIGNAL)]))).scaleA).toBe(312.5);
  expect((await read(wav(SIGNAL))).scaleA).toBeUndefined();
});

test.each([
  [
    "before",
    chunk("LIST", Buffer.concat([Buffer.from("INFO"), chunk("ISFT", Buffer.from("Lavf59\0"))])),
    /"Lavf59".*312.5 A/,
  ],
  ["after", chunk("id3 ", Buffer.alloc(10)), /another program/],
  ["after", chunk("junk", Buffer.alloc(10)), /^$/],
])("a second program's mark %s the samples casts doubt on the noted scale (%#)", async (place, mark, doubt) => {
  const note = chunk("LIST", Buffer.from("INFOICMT\0\0\0\0atbeg synthetic signal; formatVersion=1; scaleA=312.5\0"));
  const form = place === "before" ? { before: [note, mark] } : { before: [note], after: [mark] };
  const { scaleA, scaleDoubt = "" } = await read(wav(SIGNAL, form));
  expect([scaleA, scaleDoubt]).toEqual([312.5, expect.stringMatching(doubt)]);
});

test("the clock that the writer states is read back, and is no second program's mark", async () => {
  const clock = { timeS: 52280.25, day: 20514 };
  const header = wavHeader({ sampleRateHz: 2000, encoding: "s16le", scaleA: 1, clock }, 3001);
  expect(await read(Buffer.concat([header, encode(SIGNAL)]))).toMatchObject({ clock, scaleDoubt: undefined });
});

test.each([
  ["a count of samples", "2026-03-0214:31:25", 52280.5, { timeS: 52280.5, day: 20514 }],
  ["whole seconds alone", "2026:03:0214-31-20", 0, { timeS: 52280, day: 20514, resolutionS: 1 }],
  ["a date noted after midnight", "2026-03-0300:00:10", 86390, { timeS: 86390, day: 20514 }],
  ["no date", "", 52280, { timeS: 52280 }],
  ["nothing", "", 0, undefined],
])("Broadcast Wave's clock is found from %s", async (_, noted, countedS, clock) => {
  const body = Buffer.alloc(602);
  body.write(noted, 320);
  body.set(uint(2000 * countedS, 8), 338);
  for (const place of ["before", "after"])
    expect((await read(wav(SIGNAL, { [place]: [chunk("bext", body)] }))).clock).toEqual(clock);
});

test.each([{}, { after: [LOUD] }, { stated: 0 }, { stated: 1e9 }, { magic: "RF64" }])(
  "a file tells its length before it is read (%#)",
  async (form) => {
    expect((await read(wav(SIGNAL, form))).frameCount).toBe(3001);
    expect((await read(pipeOf(wav(SIGNAL, form)))).frameCount).toBeUndefined();
  },
);

const patched = (at, value) => wav(SIGNAL).fill(uint(value, 2), at, at + 2);

test.each([
  ["an empty file", Buffer.alloc(0), {}, /^sample: it is empty/],
  ["MP3 inside", wav(SIGNAL, { tag: 0x55 }), {}, /holds MP3.*ffmpeg -i sample /],
  ["µ-law", wav(SIGNAL, { tag: 7, encoding: "u8" }), {}, /holds µ-law.*sox sample -e signed-integer/],
  ["a low rate", wav(SIGNAL, { rate: 499 }), {}, /499 Hz, outside 500 Hz to 1 MHz/],
  ["a high rate", wav(SIGNAL, { rate: 1_000_001 }), {}, /1000001 Hz, outside/],
  ["65 channels", wav(Array(65).fill([0])), {}, /65 channels/],
  ["no channels", patched(22, 0), {}, /0 channels/],
  ["sizes that disagree", patched(32, 6), {}, /do not agree/],
  ["a header without samples", wav(SIGNAL).subarray(0, 38), {}, /ends at byte 36/],
  ["FLAC", Buffer.from("fLaC\0\0\0\x22 and so on"), {}, /FLAC audio.*sox/],
  ["a workbook", Buffer.from("PK\x03\x04 and so on"), {}, /workbook.*CSV/],
  ["samples without --raw", encode(SIGNAL), {}, /--raw s16le --rate HZ/],
  ["--raw without a rate", encode(SIGNAL), { raw: "s16le" }, /--rate HZ/],
  ["--raw on a WAV", wav(SIGNAL), { raw: "s16le", rateHz: 2000 }, /leave out --raw/],
])("%s is refused", async (_, bytes, options, message) => {
  await expect(read(bytes, options)).rejects.toMatchObject({
    name: "InputError",
    message: expect.stringMatching(message),
  });
});
