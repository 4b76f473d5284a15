import { expect, test } from "vitest";
import { openRun } from "../../src/replay/run.js";
import { wav } from "../recording/forms.js";
import { decodeRun, LEFT, part, RATE, RIGHT, stamp, text } from "./runs.js";

const whole = await decodeRun({ parts: [part("all.wav", 0, 30)] });
const timeline = ({ segments }) => segments.map(({ startS, endS, code }) => [startS, endS, code]);
const order = ({ input }) => input.parts.map(({ file }) => file);

function csv(name, fromS, toS, time) {
  const rows = Array.from({ length: (toS - fromS) * RATE }, (_, row) => {
    const at = fromS * RATE + row;
    return `${time(at / RATE)},${LEFT[at].toFixed(3)},${RIGHT[at].toFixed(3)}\n`;
  });
  return text(name, `time,left (A),right (A)\n${rows.join("")}`);
}
const timeOfDay = (timeS) => new Date(Math.round((86395 + timeS) * 1000)).toISOString().slice(11, 23);

test.each([
  [
    "their clocks",
    [part("a", 10.1, 30, "2026-03-02 14:00:10.1"), part("b", 0, 10.1, "2026-03-02 14:00:00")],
    ["b", "a"],
  ],
  [
    "dates across midnight",
    [part("a", 10, 30, "2026-03-03 00:00:05"), part("b", 0, 10, "2026-03-02 23:59:55")],
    ["b", "a"],
  ],
  ["times across midnight", [csv("a", 10, 30, timeOfDay), csv("b", 0, 10, timeOfDay)], ["b", "a"]],
  ["a time column that runs on", [csv("a", 10, 30, String), csv("b", 0, 10, String)], ["b", "a"]],
  ["their names", [part("r10", 10, 30, undefined, { encoding: "s24le" }), part("r9", 0, 10)], ["r9", "r10"]],
])("files join by %s, and the decoder goes on at the joint", async (_, parts, names) => {
  const result = await decodeRun({ parts });
  expect(order(result)).toEqual(names);
  expect(timeline(result).map(([, , code]) => code)).toEqual([null, 120]);
  expect(timeline(result)).toEqual(timeline(whole));
  expect(result.faults).toEqual([]);
});

test("a clock in whole seconds leaves no gap", async () => {
  const parts = [part("a", 0, 10.4, "2026-03-02 14:00:00"), part("b", 10.4, 30, "2026-03-02 14:00:11")];
  expect((await decodeRun({ parts })).durationS).toBeCloseTo(30.6);
  for (const { blocks } of parts) {
    // Without the count of samples since midnight, only the time in whole seconds is left.
    for await (const bytes of blocks(0))
      bytes.fill(0, ...[338, 346].map((at) => Buffer.from(bytes).indexOf("bext") + 8 + at));
  }
  expect(timeline(await decodeRun({ parts }))).toEqual(timeline(whole));
});

test.each([0, 12, 22])("the time between files is missing samples, also from %i s on", async (fromS) => {
  const start = "2026-03-02T14:00:00";
  const result = await decodeRun({ parts: [part("a", 0, 10, start), part("b", 20, 30, stamp(start, 20))] }, { fromS });
  expect(result.input.parts[1].startS).toBe(20);
  expect(result.segments.at(-1)).toMatchObject({ code: 120, endS: 30, endClockS: 50430 });
  expect(result.segments.at(-1).startS).toBeGreaterThan(20.8);
  const gaps = result.faults.map(({ kind, channel, startS, endS }) => [
    kind,
    channel,
    Math.round(startS),
    Math.round(endS),
  ]);
  expect(gaps).toEqual(
    fromS < 20 ? ["left", "right"].map((side) => ["missing-samples", side, Math.max(10, fromS), 20]) : [],
  );
});

test.each([
  ["overlap", part("b", 9, 20, "14:00:09"), /^b starts at 14:00:09, 1 s before a ends: they overlap/],
  ["lie hours apart", part("b", 10, 20, "21:00:10"), /7 hours after a ends/],
  ["differ in rate", part("b", 10, 20, "14:00:10", { sampleRateHz: 2000 }), /different rates, 1000 Hz and 2000 Hz/],
  ["differ in scale", part("b", 10, 20, "14:00:10", { scaleA: 25 }), /different scales/],
  ["differ in channels", text("b", wav([LEFT], { rate: RATE })), /different numbers of channels, 2 and 1/],
  ["include a pipe", { ...part("b", 10, 20), size: null }, /a pipe cannot be joined/],
])("files that %s are refused", async (_, other, message) => {
  await expect(openRun({ parts: [part("a", 0, 10, "14:00:00"), other] })).rejects.toThrow(message);
});

test("the files of two coils must start together", async () => {
  const pair = (clock) =>
    decodeRun({ parts: [part("l", 0, 5, "14:00:00")], right: [part("r", 0, 5, clock)] }, { channels: [1, 2] });
  expect((await pair("14:00:00")).segments.at(-1).code).toBe(120);
  await expect(pair("14:00:20")).rejects.toThrow(/start 20 s apart/);
});
