import { expect, test } from "vitest";
import { sourceOf } from "../../src/recording/source.js";
import { BATCH_FORMATTERS } from "../../src/replay/output/batch.js";
import { FORMATTERS } from "../../src/replay/output/formats.js";
import { replayAll, replayOf } from "../../src/replay/replay.js";
import { openRun } from "../../src/replay/run.js";
import { render } from "../../src/synth/render.js";
import { wav } from "../recording/forms.js";

const sections = [
  { code: 120, durationS: 5 },
  { code: 96, durationS: 6, gapS: 1.4 },
  { code: 96, durationS: 7.6, leftGain: 0.3 },
];
const LOG = "time,km\n0,41\n5,41.1\n10,41.2\n15,41.3\n20,41.4\n";

async function decoded(sections, options, log) {
  const coils = render({ sampleRateHz: 1000, noiseA: 0.05, sections }).channelData.map((coil) =>
    coil.map((it) => it / 50),
  );
  const sources = {
    parts: [sourceOf(wav(coils, { rate: 1000 }), "run.wav")],
    log: log && sourceOf(new TextEncoder().encode(log), "gps.csv"),
  };
  return replayAll(await replayOf(await openRun(sources, options)));
}

const rowsOf = (csv) => {
  const [heading, ...rows] = csv
    .trim()
    .split("\n")
    .map((line) => [...`${line},`.matchAll(/("[^"]*"|[^,]*),/g)].map(([, cell]) => cell));
  return rows.map((row) => Object.fromEntries(heading.map((name, at) => [name, row[at]])));
};

const result = await decoded(sections, { scaleA: 50, clock: "23:59:50" }, LOG);

test("text counts the loss but not the border, and places it across midnight", () => {
  const text = FORMATTERS.text(result);
  expect(text).toMatch(/first sample at 23:59:50\.0, with the log gps\.csv\n.*\n1 loss of code/);
  expect(text).toMatch(/none +40 +code-change: a section border from code 120 to 96/);
  expect(text).toMatch(/^00:00:0[34]\.\d +41\.2\d\d +41\.400 .*none +40 +weak-signal: 3 A in the left rail/m);
});

test("csv has the cause, both rails' levels and the place, in columns after the released ones", () => {
  const csv = FORMATTERS.csv(result);
  expect(csv.split(",").slice(22, 26)).toEqual(["version", "formatVersion", "cause", "side"]);
  expect(rowsOf(csv)[4]).toMatchObject({
    ...{ code: "", cause: "weak-signal", side: "left", value: "3", limit: "6.5", leftHighA: "3", rightHighA: "10" },
    ...{ endS: "20", endClock: "00:00:10.0", endKm: "41.4", text: expect.stringMatching(/^"weak-signal: /) },
    settings: expect.stringContaining("--clock 23:59:50 --train gps.csv"),
  });
});

test("labels lead with the cause and end with the place", () => {
  expect(FORMATTERS.labels(result)).toMatch(/\tno code: weak-signal: .* \(00:00:0\d\.\d, km 41\.2\d\d to 41\.400\)\n/);
});

test("a batch counts losses and names their causes", () => {
  expect(BATCH_FORMATTERS.text([result])).toMatch(/run\.wav .* % +1 +0 +120 96 +weak-signal, left\n/);
});

test("every format shows the stretches that depend on an estimated scale", async () => {
  const unscaled = await decoded(
    [
      { code: 120, durationS: 12, highA: 14 },
      { code: 180, durationS: 10, highA: 5 },
    ],
    {},
  );
  expect(unscaled.scaleDoubts).not.toEqual([]);
  for (const text of [FORMATTERS.text, FORMATTERS.csv, FORMATTERS.labels].map((format) => format(unscaled))) {
    expect(text).toMatch(/at the estimated scale, but .* that the recording allows/);
  }
  expect(BATCH_FORMATTERS.jsonl([unscaled])).toContain('"type":"scale-doubt"');
});
