import { expect, test } from "vitest";
import { lampSpans } from "../../src/report/cab.js";
import { findingIn, findingsOf, summaryOf } from "../../src/report/findings.js";
import { captureOf, partsOf } from "./recordings.js";

const [WAV] = partsOf({
  sampleRateHz: 1000,
  sections: [
    { code: 96, durationS: 8, highA: 10 },
    { code: 120, durationS: 8, highA: 10, gapS: 1.4 },
    { code: 120, durationS: 10, highA: 10, rightGain: 0.3 },
  ],
});
const logOf = (cabSignalAt) =>
  `time,speed,brake,cabSignal\n${Array.from({ length: 29 }, (_, second) => `${second},100,0,${cabSignalAt(second)}\n`).join("")}`;

test("a loss leads with its cause; the start and a legal change of code are no loss", async () => {
  const capture = await captureOf(WAV);
  const findings = findingsOf(capture);
  expect(findings[0]).toMatchObject({ kind: "gap", title: "Start of the recording" });
  expect(findings.filter(({ kind }) => kind === "loss")).toMatchObject([
    {
      title: "Weak signal, right rail",
      effect: "Code 120 lost",
      origin: { startS: expect.toSatisfy((s) => Math.abs(s - 17.4) < 1) },
    },
  ]);
  expect(summaryOf(capture, findings)).toMatch(/^\d+\s% with a code · 1\sloss of code$/);
});

test("a view is about the loss in it, or else about the code in its middle", async () => {
  const findings = findingsOf(await captureOf(WAV));
  const titles = [
    [3, 7],
    [12, 16],
    [3, 18.5],
  ].map(([startS, endS]) => findingIn(findings, { startS, endS }).title);
  expect(titles).toEqual(["Code 96, 140 km/h", "Code 120, 130 km/h", "Weak signal, right rail"]);
});

test("a brake goes back to the loss and lights the red lamp, and a recorder that differs is listed", async () => {
  const log = logOf((second) => (second < 11 ? (second >= 4 && second < 7 ? 40 : 140) : second < 20 ? 130 : 40));
  const capture = await captureOf(WAV, { log });
  const findings = findingsOf(capture);
  const [loss, brake, difference] = ["loss", "intervention", "difference"].map((wanted) =>
    findings.find(({ kind }) => kind === wanted),
  );
  expect(brake).toMatchObject({ origin: { startS: expect.closeTo(loss.startS, 0) }, endS: expect.closeTo(27.4, 1) });
  expect(lampSpans(capture.supervision)).toContainEqual({ lamp: "red", startS: brake.startS, endS: brake.endS });
  expect(difference).toMatchObject({
    startS: 4,
    endS: 7,
    text: expect.stringMatching(/recorder shows 40 km\/h.*margin/),
  });
});

test("a log without the driver's brake shows only a possible brake", async () => {
  const capture = await captureOf(WAV, {
    log: logOf(() => "")
      .replace(",brake,cabSignal", "")
      .replaceAll(",0,", ""),
  });
  const findings = findingsOf(capture);
  expect(findings.map(({ title }) => title)).toContain("Possible emergency brake");
  expect(summaryOf(capture, findings)).toContain("possible emergency brake");
});

test("without a scale, a section that may be too weak is listed; with one, it is not", async () => {
  const sections = [10, 3, 10].map((highA) => ({ code: 120, durationS: 8, highA }));
  // Without its header, the file does not state its scale.
  const raw = partsOf({ sampleRateHz: 1000, sections })[0].subarray(-24 * 4000);
  const doubts = async (options) =>
    findingsOf(await captureOf(raw, { raw: "s16le", rateHz: 1000, ...options })).filter(
      ({ kind }) => kind === "scale-doubt",
    );
  expect((await doubts({})).filter(({ startS, endS }) => startS < 13 && endS > 13)).toMatchObject([
    { text: expect.stringMatching(/no code.*--scale/) },
  ]);
  expect(await doubts({ scaleA: 100 })).toEqual([]);
});
