import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { chooseTaps } from "../../src/replay/channels.js";
import { render } from "../../src/synth/render.js";
import { interleave, mat4, mat5, npy, numbers, segment } from "./binary-forms.js";
import { distance, lines, pipeOf, read, wav, waves } from "./forms.js";

const FRAMES = 600;
const SIGNAL = waves(FRAMES);
const [LEFT, RIGHT] = SIGNAL;
const TIMES = LEFT.map((_, at) => at / 2000);
const counts = (values) => values.map((value) => Math.round(32768 * value));
const WAVEFORM = { wf_increment: 0.0005, unit_string: "V" };
const coils = (from = 0, to = FRAMES, more = {}, signal = SIGNAL) =>
  ["Left", "Right"].map((name, at) => ({ name, values: signal[at].slice(from, to), properties: WAVEFORM, ...more }));
const inSegments = (size, write) =>
  Buffer.concat(Array.from({ length: FRAMES / size }, (_, at) => write(at * size, (at + 1) * size)));
/** Counts of half the signal less 0.1, then the two scales that undo that. */
const DAQMX = {
  ...WAVEFORM,
  NI_Number_Of_Scales: 3,
  NI_Scaling_Status: "unscaled",
  "NI_Scale[1]_Scale_Type": "Polynomial",
  "NI_Scale[1]_Polynomial_Coefficients_Size": 3,
  "NI_Scale[1]_Polynomial_Coefficients[0]": 0.1,
  "NI_Scale[1]_Polynomial_Coefficients[1]": 1 / 32768,
  "NI_Scale[1]_Polynomial_Coefficients[2]": 0,
  "NI_Scale[1]_Polynomial_Input_Source": 0,
  "NI_Scale[2]_Scale_Type": "Linear",
  "NI_Scale[2]_Linear_Slope": 2,
  "NI_Scale[2]_Linear_Y_Intercept": 0,
  "NI_Scale[2]_Linear_Input_Source": 1,
};
const VECTORS = { left: { values: LEFT }, right: { values: RIGHT }, fs: 2000 };
const COLUMNS = [...LEFT, ...RIGHT];

const FORMS = {
  "TDMS in one segment": segment(coils()),
  "TDMS, big-endian": segment(coils(), { big: true }),
  "TDMS in chunks": segment(coils(), { chunks: 6 }),
  "TDMS, interleaved, with bare segments": inSegments(100, (from, to) =>
    segment(coils(from, to), { interleaved: true, bare: from > 0 }),
  ),
  "TDMS with indexes that carry over": inSegments(200, (from, to) =>
    segment(coils(from, to, from > 0 ? { index: "same", properties: {} } : {}), { keepList: from > 0 }),
  ),
  "TDMS with a segment for each channel": inSegments(300, (from, to) =>
    Buffer.concat(coils(from, to).map((it) => segment([it]))),
  ),
  "TDMS with a group for each channel": segment(coils().map((it) => ({ ...it, group: it.name, name: "ai0" }))),
  "TDMS of 16-bit integers": segment(coils(0, FRAMES, { type: "i2" }, SIGNAL.map(counts))),
  "TDMS in millivolts": segment(
    coils(
      0,
      FRAMES,
      { properties: { ...WAVEFORM, unit_string: "mV" } },
      SIGNAL.map((it) => it.map((v) => 1000 * v)),
    ),
  ),
  "TDMS of DAQmx counts": segment(
    coils(
      0,
      FRAMES,
      { type: "i2", properties: DAQMX },
      SIGNAL.map((it) => counts(it.map((v) => v / 2 - 0.1))),
    ),
    { daqmx: true },
  ),
  "TDMS with a channel of times": segment([{ name: "Time", values: TIMES }, ...coils(0, FRAMES, { properties: {} })]),
  "MAT 4, as PicoScope writes it": mat4({
    A: { values: LEFT, stored: "f4" },
    B: { values: RIGHT, stored: "f4" },
    Tstart: -1,
    Tinterval: 0.0005,
  }),
  "MAT 4, big-endian": mat4(VECTORS, true),
  "MAT 5 with vectors": mat5(VECTORS),
  "MAT 5, big-endian and compressed": mat5(VECTORS, { big: true, compressed: true }),
  "MAT 5 with columns": mat5({ data: { values: COLUMNS, shape: [FRAMES, 2] }, Fs: { values: [2000], stored: "i2" } }),
  "MAT 5 with rows, compressed": mat5(
    { dt: 0.0005, data: { values: interleave(SIGNAL), shape: [2, FRAMES], type: "f4" } },
    { compressed: true },
  ),
  "MAT 5 of 16-bit integers": mat5({ y: { values: counts(COLUMNS), shape: [FRAMES, 2], type: "i2" }, fs: 2000 }),
  "MAT 5 with a structure": mat5(
    { run: { fields: { time: { values: TIMES }, left: VECTORS.left, right: VECTORS.right } } },
    { compressed: true },
  ),
  "MAT 5 with times in the matrix": mat5({
    data: { values: [...TIMES, ...COLUMNS], shape: [FRAMES, 3] },
    gains: { values: [1, 2] },
  }),
  "NumPy with a time column": npy("'<f8'", [FRAMES, 3], numbers("f8", interleave([TIMES, ...SIGNAL]))),
  "NumPy, big-endian, in Fortran order": npy("'>f8'", [FRAMES, 3], numbers("f8", [...TIMES, ...COLUMNS], true), true),
  "NumPy with rows": npy("'<f8'", [3, FRAMES], numbers("f8", [...TIMES, ...COLUMNS])),
  "NumPy records": npy(
    "[('t', '<f8'), ('left', '<f8'), ('right', '<f8')]",
    [FRAMES],
    numbers("f8", interleave([TIMES, ...SIGNAL])),
  ),
  "gzip of a WAV": gzipSync(wav(SIGNAL)),
  "gzip of text": gzipSync(lines(["t,a,b"], SIGNAL).join("\n")),
  "gzip of TDMS": gzipSync(segment(coils())),
  "gzip of MAT": gzipSync(mat5(VECTORS, { compressed: true })),
};

test.each(Object.entries(FORMS))("%s gives the samples and the rate, from any frame on", async (_, bytes) => {
  for (const [content, first] of [
    [bytes, 0],
    [bytes, 251],
    [pipeOf(bytes, 777), 0],
  ]) {
    const { samples, sampleRateHz, warnings, frameCount = FRAMES } = await read(content, {}, first);
    expect([sampleRateHz, warnings, frameCount]).toEqual([2000, [], FRAMES]);
    expect(
      distance(
        samples,
        SIGNAL.map((it) => it.slice(first)),
      ),
    ).toBeLessThan(1e-4);
  }
});

test("channels that lie too far apart for one pass are read with a pass each", async () => {
  const long = [1, -1].map((sign) => new Int16Array(600_000).map((_, at) => sign * (at % 30011)));
  const { samples } = await read(segment(coils(0, Infinity, { type: "i2" }, long)), {}, 5);
  expect(
    samples.map((it, side) => it.length === 599_995 && it.every((value, at) => 32768 * value === long[side][at + 5])),
  ).toEqual([true, true]);
});

test("doubles that are stored as integers keep their values", async () => {
  const { samples } = await read(mat5({ x: { values: [1, 2, 200], stored: "u1" } }), { rateHz: 1000 });
  expect([...samples[0]]).toEqual([1, 2, 200]);
});

test.each([false, true])("TDMS states names, units and the clock (big-endian: %s)", async (big) => {
  const properties = { ...WAVEFORM, wf_start_time: new Date("2026-03-02T14:31:20.250Z") };
  expect(await read(segment(coils(0, FRAMES, { properties }), { big }))).toMatchObject({
    channels: [
      { name: "Left", unit: "V" },
      { name: "Right", unit: "V" },
    ],
    clock: { timeS: 52280.25, day: 20514, utc: true },
    frameCount: FRAMES,
  });
});

test("a group at another rate is left out, and named", async () => {
  const slow = { name: "Speed", group: "Train", values: TIMES, properties: { wf_increment: 0.1 } };
  const { samples, warnings } = await read(segment([slow, ...coils()]));
  expect(distance(samples, SIGNAL)).toBeLessThan(1e-6);
  expect(warnings).toEqual([expect.stringMatching(/another rate.*"Speed"/)]);
});

test("a spare channel that ends early does not end the coils", async () => {
  const { samples, warnings } = await read(
    segment([...coils(), { name: "Spare", values: LEFT.slice(0, 10), properties: WAVEFORM }]),
  );
  expect(distance(samples, [...SIGNAL, LEFT.slice().fill(Number.NaN, 10)])).toBeLessThan(1e-6);
  expect(warnings).toEqual([expect.stringMatching(/differ in length/)]);
});

test("a jump in a vector of times is a gap", async () => {
  const without = (values) => ({ values: [...values].toSpliced(300, 50) });
  const { samples, warnings } = await read(mat5({ t: without(TIMES), a: without(LEFT), b: without(RIGHT) }));
  expect(
    distance(
      samples,
      SIGNAL.map((it) => it.slice().fill(Number.NaN, 300, 350)),
    ),
  ).toBeLessThan(1e-6);
  expect(warnings).toEqual([expect.stringMatching(/^sample 301: 0.025 s/)]);
});

test("a copy of the samples is passed over for the second coil", async () => {
  const [left, right] = render({
    sampleRateHz: 2000,
    noiseA: 0.05,
    sections: [{ code: 120, durationS: 2 }],
  }).channelData;
  const tapsOf = async (channels) => {
    const recording = { ...(await read(wav(channels, { encoding: "f32le" }))), warnings: new Set() };
    return Object.values(chooseTaps(recording, recording, undefined)).map(({ channel }) => channel);
  };
  expect(await tapsOf([left, left.map((it) => -0.9 * it), right])).toEqual([0, 2]);
  expect(await tapsOf([left, right, left])).toEqual([0, 1]);
});

const latin = (text) => Buffer.from(text.padEnd(600, "\0"), "latin1");

test.each([
  ["a MAT file without a rate", mat5({ a: VECTORS.left }), /--rate HZ/],
  ["a MAT file without vectors", mat5({ fs: 2000 }), /no row of real numbers/],
  ["complex numbers", npy("'<c8'", [9], Buffer.alloc(72)), /"<c8", not of real numbers/],
  ["three dimensions", npy("'<f4'", [2, 3, 4], Buffer.alloc(96)), /shape \(2, 3, 4\)/],
  [
    "a thermocouple",
    segment(coils(0, FRAMES, { properties: { "NI_Scale[0]_Scale_Type": "Thermocouple" } })),
    /neither linear nor/,
  ],
  [
    "a change of rate",
    Buffer.concat([
      ...Array(16).fill(segment(coils(0, 9))),
      segment(coils(0, 9, { properties: { wf_increment: 0.001 } })),
    ]),
    /changes its rate/,
  ],
  [
    "times that start again",
    mat5({ t: { values: TIMES.map((it) => it % 0.2) }, a: VECTORS.left }),
    /sample 401: time runs backwards/,
  ],
  ["damaged gzip", gzipSync(wav(SIGNAL)).fill(0xff, 12, 40), /compressed data is damaged/],
  ["MAT 7.3", latin("MATLAB 7.3 MAT-file"), /7\.3.*HDF5.*-v7/],
  ["HDF5", latin("\x89HDF\r\n"), /HDF5.*h5py/],
  ["MDF", latin("MDF     4.10    "), /MDF.*export/],
  ["COMTRADE", Buffer.from("Gouda,1,1999\r\n2,2A,0D\r\n1,L,,,V,1,0,0,-9,9,1,1,P\r\n"), /COMTRADE.*awk/],
  ["AAC", latin("\xff\xf1\x50"), /AAC.*ffmpeg -i sample/],
  ["a header that is not known", latin("AG10\x01\x02"), /header of a format that is not read; (?!.*--raw)/],
])("%s is refused", async (_, bytes, message) => {
  await expect(read(bytes)).rejects.toMatchObject({ name: "InputError", message: expect.stringMatching(message) });
});

test("--raw is refused for a file with a header", async () => {
  await expect(read(segment(coils()), { raw: "s16le", rateHz: 2000 })).rejects.toThrow(/TDMS.*leave out --raw/);
});

describe.each(Object.entries(FORMS))("%s", (name, bytes) => {
  /** What is read, or null for a refusal. Anything else that is thrown fails the test. */
  const attempt = (content) =>
    read(content).catch((error) => {
      if (error.name !== "InputError") throw error;
      expect(error.message).toMatch(/^sample: \P{Cc}+; \P{Cc}+$/u);
      return null;
    });
  const places = fc.oneof(fc.nat(Math.min(400, bytes.length - 1)), fc.nat(bytes.length - 1));
  const runs = {
    seed: 75,
    numRuns: Number(process.env.FUZZ_RUNS ?? (/gzip|compressed|structure/.test(name) ? 5 : 12)),
  };

  test("cut at any byte, is refused or gives true samples", async () => {
    const property = fc.asyncProperty(places, async (length) => {
      const { samples = [] } = (await attempt(bytes.subarray(0, length))) ?? {};
      // Text may be cut within its last number.
      const whole = samples.map((it) => it.slice(0, name.includes("text") ? -1 : undefined));
      if (whole.length > 0)
        expect(
          distance(
            whole,
            whole.map((it, at) => SIGNAL[at].slice(0, it.length)),
          ),
        ).toBeLessThan(1e-4);
    });
    await fc.assert(property, runs);
  });

  test("corrupted at any bytes, is refused or gives no more than it can hold", async () => {
    const values = fc.oneof(fc.nat(255), fc.constantFrom(0, 1, 0x7f, 255));
    const changes = fc.array(fc.tuple(places, values, fc.constantFrom(1, 1, 4, 8)), { minLength: 1, maxLength: 3 });
    const property = fc.asyncProperty(changes, async (list) => {
      const copy = Buffer.from(bytes);
      for (const [at, value, count] of list) copy.fill(value, at, Math.min(copy.length, at + count));
      const { samples = [] } = (await attempt(copy)) ?? {};
      expect(samples[0]?.filter(Number.isFinite).length ?? 0).toBeLessThan(30 * FRAMES);
    });
    await fc.assert(property, runs);
  });
});

test.each([
  "TDMS in chunks",
  "TDMS, interleaved, with bare segments",
  "NumPy with rows",
  "MAT 5 with times in the matrix",
  "gzip of text",
])("%s that is cut short keeps what it has, and says so", async (name) => {
  const { samples, warnings } = await read(FORMS[name].subarray(0, -300));
  expect(samples[0].length).toBeGreaterThan(0.8 * FRAMES);
  expect(warnings.join()).toMatch(/cut short/);
});
