import { expect, test } from "vitest";
import { render } from "../../src/synth/render.js";
import { wav } from "../recording/forms.js";
import { decodeRun, text } from "./runs.js";

function recording(levelsA, [leftA, rightA] = [50, 50]) {
  const sections = levelsA.map((highA, at) => ({ code: at % 2 ? 180 : 120, durationS: 10, highA, lowA: 0 }));
  const [left, right] = render({ sampleRateHz: 1000, noiseA: 0.05, sections }).channelData;
  return {
    parts: [text("a.wav", wav([left.map((it) => it / leftA), right.map((it) => it / rightA)], { rate: 1000 }))],
  };
}

test("an estimated scale names the stretch that another possible scale would change", async () => {
  const { scaleDoubts, settings, warnings } = await decodeRun(recording([7, 3, 7]));
  const [lowA, highA] = settings.scaleRangeA;
  expect([lowA / ((50 * 6.5) / 7), highA / ((50 * 25) / 7)]).toEqual([expect.closeTo(1, 1), expect.closeTo(1, 1)]);
  expect(scaleDoubts).toMatchObject([{ lowCode: null, highCode: 180 }]);
  expect(scaleDoubts[0].startS).toBeGreaterThan(10);
  expect(scaleDoubts[0].endS - scaleDoubts[0].startS).toBeGreaterThan(6);
  expect(scaleDoubts[0].endS).toBeLessThan(23);
  expect(warnings).toContainEqual(expect.stringMatching(/allows any scale from .* to \d+\.?\d* s has/));
});

test("there is no such stretch where the levels are alike, or the scale is known", async () => {
  expect((await decodeRun(recording([10, 11, 10]))).scaleDoubts).toEqual([]);
  expect(await decodeRun(recording([7, 3, 7]), { scaleA: 50 })).not.toHaveProperty("scaleDoubts");
});

test("each coil may have its own scale", async () => {
  const sources = recording([10], [50, 200]);
  const { measured } = (await decodeRun(sources, { scaleA: 50, rightScaleA: 200 })).segments.at(-1);
  expect([measured.left.highA / 10, measured.right.highA / 10]).toEqual([expect.closeTo(1, 1), expect.closeTo(1, 1)]);
  expect((await decodeRun(sources, { scaleA: 50 })).segments.map(({ code }) => code)).toEqual([null]);
});
