import { describe, expect, test } from "vitest";
import { render } from "../../src/synth/render.js";
import { WiringWatch } from "../../src/wiring/watch.js";
import { encode } from "../recording/forms.js";

const SCALE_A = 200;
const coils = (sampleRateHz, rest = {}, section = {}) =>
  render({
    sampleRateHz,
    noiseA: 0.05,
    sections: [{ code: 220, durationS: 5, highA: 10, ...section }],
    ...rest,
  }).channelData.map((channel) => channel.map((amperes) => amperes / SCALE_A));
/** Noise of 1 RMS, the same at each call. */
const hiss = (at) => Math.sqrt(12) * (((at * at * Math.SQRT2 + at * Math.PI) % 1) - 0.5);
const limited = (samples, limitA) => samples.map((it) => Math.max(-limitA, Math.min(limitA, it * SCALE_A)) / SCALE_A);

function watched(channels, rateHz, encoding = "f32le", piece = Infinity) {
  const watch = new WiringWatch(rateHz, 0, { encoding, channelCount: 2, left: 0, right: 1 });
  const bytes = encode(channels, encoding);
  const size = Math.min(bytes.length, (piece * bytes.length) / channels[0].length);
  for (let at = 0; at < bytes.length; at += size) {
    const block = bytes.subarray(at, at + size);
    watch.pushBytes(block, (block.length * channels[0].length) / bytes.length);
  }
  return { texts: watch.end().map(({ text }) => text), watch };
}

describe.each([500, 1000, 2000, 6400])("at %d Hz", (rateHz) => {
  const [left, right] = coils(rateHz);
  const clean = coils(rateHz, { noiseA: 0 });
  const traction = [50, 100, 150, 200].map((frequencyHz) => ({ frequencyHz, levelA: frequencyHz === 50 ? 80 : 9 }));

  test.each([
    ["two coils", [left, right]],
    ["two coils in phase", [left, right.map((it) => -it)]],
    ["two coils without any noise", clean],
    ["two coils under traction current", coils(rateHz, { traction })],
    ["traction current alone", coils(rateHz, { traction }, { highA: 0 })],
    ["a steady carrier without noise", coils(rateHz, { noiseA: 0 }, { lowA: 10 })],
    ["a test tone alone", coils(rateHz, rateHz > 5000 ? { testSignals: { toneA: 2 } } : {}, { highA: 0 })],
    ["a dead channel", [left, left.map(() => 0)]],
  ])("%s give no warning", (_, channels) => {
    for (const encoding of ["f32le", "s16le", "u8"].slice(0, channels[1] === right ? 3 : 2)) {
      expect(watched(channels, rateHz, encoding).texts).toEqual([]);
    }
  });

  test.each([
    ["the same samples", (it) => it, /identical/],
    ["inverted", (it) => -it, /inverted copy/],
    ["at another gain and offset", (it) => 0.7 * it + 0.01, /near copy/],
    ["inverted, with a little noise of its own", (it, at) => -it + (0.005 * hiss(at)) / SCALE_A, /inverted copy/],
  ])("a copy is named: %s", (_, copy, text) => {
    expect(watched([left, left.map(copy)], rateHz).texts).toEqual([expect.stringMatching(text)]);
  });

  test("clipping below full scale is named with its level", () => {
    expect(watched([left, limited(right, 10)], rateHz, "s16le").texts).toEqual([
      expect.stringMatching(/^the right channel goes no further than 0.05,.*clipping/),
    ]);
  });
});

test("an amplifier that saturates before the noise is added clips too", () => {
  const [left, right] = coils(8000);
  const saturated = limited(left, 5).map((it, at) => it + (0.05 * hiss(at)) / SCALE_A);
  expect(watched([saturated, right], 8000).texts).toEqual([expect.stringMatching(/^the left channel goes no further/)]);
});

test("full scale is clipping, but floats beyond it are not", () => {
  const [left, right] = coils(2000).map((channel) => channel.map((it) => 15 * it));
  expect(watched([left, right], 2000, "s16le").texts).toHaveLength(2);
  expect(watched([left, right], 2000, "f32le").texts).toEqual([]);
});

test("the span of clipping is known, however the input is cut", () => {
  const [left, right] = coils(2000, {}, { durationS: 12 });
  const loud = limited(
    left.map((it, at) => (at >= 8000 && at < 16000 ? 3 * it : it)),
    20,
  );
  const [whole, cut] = [Infinity, 7].map((piece) => watched([loud, right], 2000, "s16le", piece).watch);
  expect(whole.clippedSpans("left")).toEqual([{ startS: expect.closeTo(4.3, 0), endS: expect.closeTo(8, 0) }]);
  expect(cut.clippedSpans("left")).toEqual(whole.clippedSpans("left"));
  expect(whole.clippedSpans("right")).toEqual([]);
});
