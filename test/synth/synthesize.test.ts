import { expect, it } from "vitest";
import { decode } from "../../src/decoder/decode.js";
import { truthOf } from "../../src/synth/expect.js";
import { coverOf, without } from "../../src/synth/spans.js";
import { synthesize } from "../../src/synth/synthesize.js";
import { compareWithTruth } from "../../src/synth/truth.js";

it("turns a scenario, or its text, into samples that decode takes and their truth", async () => {
  const signal = await synthesize({ sampleRateHz: 1000, sections: [{ code: 120, durationS: 5 }] });
  expect(signal.truth.windows.at(-1)).toEqual({ startS: 2.3, endS: 5, allowed: [120] });
  expect(compareWithTruth(decode(signal), signal.truth)).toEqual([]);
  expect(await synthesize("sampleRateHz: 1000\nsections: [{ code: 120, durationS: 5 }]")).toEqual(signal);
});

it("refuses a mistake by its place, and what would not fit in memory", async () => {
  await expect(synthesize({ sections: [{ code: 121, durationS: 5 }] })).rejects.toThrow(/sections\[0\].code/);
  await expect(synthesize({ durationS: 500_000 })).rejects.toThrow(/atbeg generate/);
});

it("shares a stray code by its gains, and mirrors a channel", async () => {
  const strays = [{ levelA: 3, rightGain: 0.5 }];
  const faults = [{ kind: "mirrored", channel: "right", startS: 1 }];
  const [left, right] = (await synthesize({ sampleRateHz: 1000, durationS: 2, strays, faults })).channelData;
  expect([right[503] / left[503], right[1503] / left[1503]]).toEqual([0.5, -1]);
});

it("allows the longer hold only where both channels carry pulses", () => {
  const strays = [{ levelA: 3, ratePerMin: 220, rails: "left" }];
  const holdS = (faults) => {
    const { windows } = truthOf({ durationS: 10, sections: [{ code: 120, durationS: 5 }], strays, faults });
    return windows.at(-1).startS - 5;
  };
  expect([holdS([]), holdS([{ kind: "mirrored", channel: "right" }])]).toEqual([expect.closeTo(2.4), 3.5]);
});

it("cuts holes that overlap or reach beyond a span out of it", () => {
  const spans = (...pairs) => pairs.map(([startS, endS]) => ({ startS, endS }));
  const holes = coverOf(spans([8, Infinity], [3, 5], [0, 2], [4, 6]));
  expect(without({ startS: 1, endS: 9 }, holes)).toEqual(spans([2, 3], [6, 8]));
});
