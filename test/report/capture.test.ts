import fc from "fast-check";
import { expect, test } from "vitest";
import { createProfile, DEFAULT_PROFILE } from "../../src/profile/profile.js";
import { openRun } from "../../src/replay/run.js";
import { captureRun } from "../../src/report/capture.js";
import { pack, unpack } from "../../src/report/pack.js";
import { pointsIn, valueAt } from "../../src/report/trace.js";
import { captureOf, partsOf } from "./recordings.js";

const SCENARIO = { durationS: 8, sections: [{ code: 120, durationS: 6, highA: 10, lowA: 1, rightGain: 0.8 }] };
const [WAV] = partsOf({ ...SCENARIO, testSignals: { toneA: 2 } });

test.each([0, 2])("the traces show the signal at its own time and level, from %s s", async (fromS) => {
  const { traces, startS, endS } = await captureOf(WAV, { fromS });
  const at = (timeS) => ["leftA", "rightA", "phaseDeg", "leftToneA"].map((name) => valueAt(traces[name], timeS));
  expect([startS, endS]).toEqual([fromS, 8]);
  expect(at(4.125)).toEqual([10, 8, 180, 2].map((value) => expect.closeTo(value, 0)));
  expect(at(4.375)).toEqual([expect.closeTo(1, 0), expect.closeTo(0.8, 0), NaN, expect.closeTo(2, 1)]);
});

test("a trace with nothing to show is left out, but not that of a test tone that is due", async () => {
  const [noisy] = partsOf({ ...SCENARIO, noiseA: 3 });
  const profile = createProfile({ testTone: { levelA: 2 } });
  expect((await captureOf(noisy)).traces.leftToneA).toBeUndefined();
  expect((await captureOf(noisy, { profile })).traces.leftToneA).toBeDefined();
  expect((await captureOf(WAV, { fromS: 6.5 })).traces.phaseDeg).toBeUndefined();
});

test("more than 12 hours are refused before anything is decoded, and a part of them is not", async () => {
  const size = 13 * 3600 * 500 * 2;
  let bytesRead = 0;
  const block = new Uint8Array(2 ** 20).fill(128);
  async function* blocks(offset) {
    for (let at = offset; at < size; at += block.length) {
      bytesRead += block.length;
      yield block.subarray(0, size - at);
    }
  }
  const open = (options) =>
    openRun({ parts: [{ name: "long.raw", size, blocks }] }, { raw: "u8", rateHz: 500, ...options });
  await expect(captureRun(await open({}))).rejects.toThrow("long.raw: a page holds up to 12 hours");
  expect(bytesRead).toBeLessThan(size / 10);
  expect(await captureRun(await open({ fromS: 45_000, toS: 45_002, scaleA: 1 }))).toMatchObject({ endS: 45_002 });

  // The same for a format that does not state its length. A decode would fail on its scale.
  const run = await open({ scaleA: -1 });
  const unstated = { ...run.left, frameCount: undefined };
  await expect(captureRun({ ...run, left: unstated, right: unstated }, { bytes: size })).rejects.toThrow("12 hours");
});

test("a view of any width keeps a pulse of one cycle, and a gap", () => {
  const values = new Float32Array(360_000).fill(1).fill(NaN, 200_000, 210_000);
  values[123_456] = 9;
  const trace = { startS: 0, perSecond: 100, values };
  const [times, points] = pointsIn(trace, { startS: 0, endS: 3600 }, 1000);
  expect(times.length).toBeLessThanOrEqual(2000);
  expect(Math.abs(times[points.indexOf(9)] - 1234.56)).toBeLessThan(3.6);
  expect(points).toContain(null);
  expect(pointsIn(trace, { startS: 1234.555, endS: 1234.565 }, 1000)[1]).toEqual([1, 9, 1]);
});

test("a report comes back from its page, with every cycle of its traces", async () => {
  const capture = await captureOf(WAV, { toS: 3 });
  const files = [{ role: "recording", name: "</script>\n", bytes: Uint8Array.of(10, 0, 255) }];
  const levels = fc.array(fc.oneof(fc.constant(NaN), fc.float({ min: 0, max: 1e9, noNaN: true })), { maxLength: 50 });
  const property = fc.asyncProperty(levels, fc.constantFrom(12, 3600), async (values, endS) => {
    const traces = { leftA: { startS: 0.5, perSecond: 100, values: Float32Array.from(values) } };
    const report = {
      formatVersion: 2,
      profile: DEFAULT_PROFILE,
      options: {},
      files,
      capture: { ...capture, endS, traces },
    };
    const packed = await pack(report);
    expect(packed).toMatch(/^[\w+/=]+$/);
    const back = await unpack(packed);
    expect([back.files, back.profile, back.capture.result]).toEqual([files, DEFAULT_PROFILE, capture.result]);
    expect(Buffer.compare(back.capture.spectrogram.middle.right, capture.spectrogram.middle.right)).toBe(0);
    expect(back.capture.traces.leftA).toMatchObject({ startS: 0.5, perSecond: 100, values: { length: values.length } });
    for (const [at, value] of values.entries()) {
      if (Number.isNaN(value)) expect(back.capture.traces.leftA.values[at]).toBeNaN();
      else expect(Math.abs(back.capture.traces.leftA.values[at] - value)).toBeLessThan(0.03 + 0.006 * value);
    }
  });
  await fc.assert(property, { seed: 1, numRuns: 20 });
});
