import fc from "fast-check";
import { expect, test } from "vitest";
import { DEFAULT_PROFILE } from "../../src/profile/profile.js";
import { sourceOf } from "../../src/recording/source.js";
import { wavBytes } from "../../src/recording/wav-writer.js";
import { openCoils } from "../../src/replay/coils.js";
import { prepareReplay } from "../../src/replay/replay.js";
import { findingsOf } from "../../src/report/findings.js";
import { pack, unpack } from "../../src/report/pack.js";
import { captureRun } from "../../src/report/run.js";
import { FLOOR_DB, ROWS, recordSpectrogram } from "../../src/report/spectrogram.js";
import { pointsIn, valueAt } from "../../src/report/trace.js";
import { frameCountOf } from "../../src/synth/layout.js";
import { renderBlocks } from "../../src/synth/render.js";

const SCENARIO = {
  durationS: 12,
  sections: [{ code: 120, durationS: 6, highA: 10, lowA: 1, rightGain: 0.8 }],
  traction: [{ frequencyHz: 300, levelA: 10, rails: "left" }],
  testSignals: { toneA: 2 },
  beacons: [{ startS: 7, durationS: 0.1, frequencyHz: 1445 }],
};

async function capture(options = {}, runOptions = {}) {
  const format = { sampleRateHz: 8000, encoding: "s16le", scaleA: 100 };
  const parts = Array.from(
    wavBytes(format, frameCountOf(SCENARIO), renderBlocks(SCENARIO), () => {}),
    (part) => part.slice(),
  );
  return captureRun(
    await prepareReplay(await openCoils(sourceOf(new Blob(parts), "a.wav"), options), options),
    runOptions,
  );
}

function levelDb(spectrogram, side, timeS, hertz) {
  const { startS, columnS, lowestHz, highestHz } = spectrogram;
  const row = Math.floor((ROWS * Math.log(hertz / lowestHz)) / Math.log(highestHz / lowestHz));
  const at = Math.floor((timeS - startS) / columnS) * ROWS + row;
  return Math.max(...spectrogram[side].subarray(at - 1, at + 2)) + FLOOR_DB;
}

test.each([0, 2])("the traces show the signal at its own time and level, from %s s", async (fromS) => {
  const { traces, spectrogram, startS, endS } = await capture({ fromS });
  const at = (timeS) => ["leftA", "rightA", "phaseDeg", "leftToneA"].map((name) => valueAt(traces[name], timeS));
  expect([startS, endS]).toEqual([fromS, 12]);
  expect(at(4.125)).toEqual([10, 8, 180, 2].map((value) => expect.closeTo(value, 0)));
  expect(at(4.375)).toEqual([expect.closeTo(1, 0), expect.closeTo(0.8, 0), NaN, expect.closeTo(2, 1)]);
  expect(Math.abs(levelDb(spectrogram, "left", 9, 300) - 20)).toBeLessThanOrEqual(1);
  expect(levelDb(spectrogram, "right", 9, 300)).toBe(FLOOR_DB);
  expect([6.5, 7.05, 7.6].map((timeS) => levelDb(spectrogram, "right", timeS, 1445) > -15)).toEqual([
    false,
    true,
    false,
  ]);
});

test("a long spectrogram has a bounded size, and keeps a short tone in its place", () => {
  const recorder = recordSpectrogram(500, 1, 0);
  const left = Float32Array.from({ length: 500 * 2000 }, (_, at) =>
    Math.floor(at / 500) === 700 ? 10 * Math.sin(at) : 0,
  );
  recorder.push(left, new Float32Array(left.length).fill(NaN));
  const spectrogram = recorder.finish();
  expect(spectrogram.left.length).toBeLessThanOrEqual(3000 * ROWS);
  expect([697, 700.5, 704].map((timeS) => levelDb(spectrogram, "left", timeS, 500 / 2 / Math.PI) > 10)).toEqual([
    false,
    true,
    false,
  ]);
});

test("findings give a dropout its reason, and an intervention its span", async () => {
  const timeS = Array.from({ length: 13 }, (_, second) => second);
  const log = { timeS, speedKmh: timeS.map(() => 100), brake: timeS.map(() => 0) };
  const findings = findingsOf(await capture({}, { train: { log, warnings: [] } }));
  expect(findings.map(({ kind }) => kind)).toEqual(["dropout", "code", "beacon", "dropout", "bell", "intervention"]);
  expect(findings[3]).toMatchObject({ title: "Code 120 lost", causeS: expect.closeTo(5.9, 0) });
  expect(findings[3].details[0]).toContain("no 75 Hz current");
  expect(findings[5]).toMatchObject({ startS: findings[4].endS, endS: 12, causeS: findings[3].startS });
});

test("a view of any width keeps a pulse of one cycle, and a gap", () => {
  const values = new Float32Array(360_000).fill(1).fill(NaN, 200_000, 210_000);
  values[123_456] = 9;
  const [times, points] = pointsIn({ startS: 0, values }, { startS: 0, endS: 3600 }, 1000);
  expect(times.length).toBeLessThanOrEqual(2000);
  expect(Math.abs(times[points.indexOf(9)] - 1234.56)).toBeLessThan(3.6);
  expect(points).toContain(null);
  expect(pointsIn({ startS: 0, values }, { startS: 1234.555, endS: 1234.565 }, 1000)[1]).toEqual([1, 9, 1]);
});

test("a report comes back from its page, with every cycle of its traces", async () => {
  const run = await capture();
  const files = { recording: { name: "</script>\n", bytes: Uint8Array.of(10, 0, 255) } };
  const levels = fc.array(fc.oneof(fc.constant(NaN), fc.float({ min: 0, max: 1e9, noNaN: true })), { maxLength: 50 });
  const property = fc.asyncProperty(levels, fc.constantFrom(12, 3600), async (values, endS) => {
    const traces = { leftA: { startS: 0.5, values: Float32Array.from(values) } };
    const packed = await pack({
      formatVersion: 1,
      profile: DEFAULT_PROFILE,
      options: {},
      files,
      run: { ...run, endS, traces },
    });
    expect(packed).toMatch(/^[\w+/=]+$/);
    const back = await unpack(packed);
    expect([back.files, back.profile, back.run.result]).toEqual([files, DEFAULT_PROFILE, run.result]);
    expect(Buffer.compare(back.run.spectrogram.right, run.spectrogram.right)).toBe(0);
    expect(back.run.traces.leftA.values).toHaveLength(values.length);
    for (const [at, value] of values.entries()) {
      if (Number.isNaN(value)) expect(back.run.traces.leftA.values[at]).toBeNaN();
      else expect(Math.abs(back.run.traces.leftA.values[at] - value)).toBeLessThan(0.03 + 0.006 * value);
    }
  });
  await fc.assert(property, { seed: 1, numRuns: 30 });
});
