import { expect, it } from "vitest";
import { createPipeline } from "../../src/decoder/pipeline.js";
import { collect } from "../../src/decoder/result.js";
import { near, onEachBuild, signalsOf } from "./run.js";

const TEN_MINUTES = {
  sampleRateHz: 500,
  durationS: 600,
  sections: [{ gapS: 5, code: 96, durationS: 30, highA: 6.5, carrierHz: 76 }],
  traction: [{ frequencyHz: 50, levelA: 250, rails: "left" }],
};

onEachBuild(({ build }) => {
  it("has not drifted after 24 hours of signal", () => {
    const { channelData } = signalsOf(TEN_MINUTES);
    const pipeline = createPipeline({ sampleRateHz: 500, build });
    const events = Array.from({ length: 144 }, () => pipeline.push(...channelData)).flat();
    const { segments, faults, durationS } = collect([...events, ...pipeline.end()], 500);
    const coded = segments.filter(({ code }) => code !== null);
    expect({ faults, durationS, count: coded.length }).toEqual({ faults: [], durationS: 86_400, count: 144 });
    expect(coded[143]).toMatchObject({
      code: 96,
      startS: near(coded[0].startS + 143 * 600, 0.011),
      evidence: { startS: near(143 * 600 + 5, 0.02), endS: near(143 * 600 + 35 - 30 / 96, 0.02) },
      measured: { ratePerMin: near(96, 0.1), carrierHz: near(76, 0.05), phaseDeg: near(180, 1) },
    });
    expect(coded[143].measured.left.highA).toEqual(near(coded[0].measured.left.highA, 0.011));
  });
});
