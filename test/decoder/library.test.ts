import { runInNewContext } from "node:vm";
import { buildSync } from "esbuild";
import { expect, it } from "vitest";
import * as library from "../../dist/index.js";
import * as forNode from "../../dist/node.js";
import { codesOf, signalsOf } from "./run.js";

const { createDecoder, createProfile, decode, InputError } = library;
const signals = signalsOf({ sections: [{ code: 147, durationS: 4 }] });
const [left, right] = signals.channelData;

it("exports what is promised, and the Node entry all of it", () => {
  expect(Object.keys(library).sort()).toEqual([
    "InputError",
    "createDecoder",
    "createProfile",
    "decode",
    "supervise",
    "synthesize",
  ]);
  expect({ ...forNode }).toEqual({
    ...library,
    decodeFile: expect.any(Function),
    streamFile: expect.any(Function),
    superviseFile: expect.any(Function),
  });
});

it.each([
  ["with SIMD", ""],
  ["without SIMD", "WebAssembly.validate = () => false;"],
])("decodes in a runtime %s that has none of Node's modules and globals", (_, prelude) => {
  // For a browser, esbuild refuses any import of a Node module.
  const options = { bundle: true, platform: "browser", globalName: "atbeg", write: false };
  const [{ text }] = buildSync({ entryPoints: ["dist/index.js"], ...options }).outputFiles;
  expect(codesOf(runInNewContext(`${prelude}${text}; atbeg.decode(signals)`, { atob, signals }))).toEqual([147]);
});

it("decodes typed and plain arrays alike, in one call or as a stream", () => {
  const result = decode(signals);
  expect(result).toMatchObject({ formatVersion: 1, sampleRateHz: 1000, durationS: 4, segments: [{}, { code: 147 }] });
  expect(JSON.parse(JSON.stringify(result))).toEqual(result);
  expect(decode({ sampleRate: 1000, channelData: [[...left], Float64Array.from(right)] })).toEqual(result);
  const decoder = createDecoder({ sampleRateHz: 1000 });
  const change = { type: "code", timeS: result.segments[1].startS, code: 147, speedKmh: 80 };
  expect(decoder.push(left, right)).toContainEqual(change);
  expect(decoder.end()).toContainEqual({ type: "segment", ...result.segments[1] });
  expect(decoder.end()).toEqual([]);
});

it("applies the scale and the profile", () => {
  expect(codesOf(decode(signals, { scaleA: 0.3 }))).toEqual([]);
  expect(codesOf(decode(signals, { scaleA: 0.3, profile: createProfile({ rail: { minHighA: 2 } }) }))).toEqual([147]);
});

it("gives no segments for no samples", () => {
  expect(decode({ sampleRate: 1000, channelData: [[], []] })).toMatchObject({ durationS: 0, segments: [] });
});

function pushAfterEnd() {
  const decoder = createDecoder({ sampleRateHz: 1000 });
  decoder.end();
  decoder.push(left, right);
}

it.each([
  ...[499, 1_000_001, Number.NaN, "8000", undefined].map((sampleRateHz) => [
    `a sample rate of ${sampleRateHz}`,
    () => createDecoder({ sampleRateHz }),
    /sample rate must be/,
  ]),
  ...[0, -1, Infinity, "1"].map((scaleA) => [`a scale of ${scaleA}`, () => decode(signals, { scaleA }), /scale must/]),
  ["a start that is no number", () => decode(signals, { startS: Number.NaN }), /startS/],
  ["an unknown side", () => decode(signals, { invert: "both" }), /invert/],
  ["one channel", () => decode({ sampleRate: 1000, channelData: [left] }), /two channels/],
  ["no channels", () => decode({ sampleRate: 1000 }), /two channels/],
  ["coils of different lengths", () => decode({ sampleRate: 1000, channelData: [left, [0]] }), /4000 .* left, 1 right/],
  ["a profile made by hand", () => decode(signals, { profile: { timing: { minDecodeS: 0.1 } } }), /minDecodeS/],
  ["samples after the end", pushAfterEnd, /has ended/],
  ["no options", () => createDecoder(), /sample rate/],
  ["no signals", () => decode(), /two channels/],
  ["interleaved samples", () => decode({ sampleRate: 1000, channelData: left }), /array of their own/],
  ["one coil only", () => createDecoder({ sampleRateHz: 1000 }).push(left), /array of their own/],
])("refuses %s with an InputError", (_, call, message) => {
  expect(call).toThrow(InputError);
  expect(call).toThrow(message);
});
