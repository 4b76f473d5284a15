import { expect, it } from "vitest";
import { SIDES } from "../../src/common/track.js";
import { acquireKernels } from "../../src/decoder/kernels.js";
import { createPipeline } from "../../src/decoder/pipeline.js";
import { collect } from "../../src/decoder/result.js";
import { between, codeAt, codesOf, near, onEachBuild, signalsOf } from "./run.js";

const BOTH_TONES = { sections: [{ code: 120, durationS: 10 }], testSignals: { toneA: 2, slowToneA: 1 } };
const UNBROKEN = [{ code: null }, { code: 120 }];

onEachBuild(({ build, run, check, decodeSignals }) => {
  it("reports no fault of healthy inputs, under any code, with both tones or none", () => {
    const sections = [75, 96, 120, 147, 180, 220, 270].map((code) => ({ code, durationS: 8, highA: 25, gapS: 1 }));
    const traction = [{ frequencyHz: 50, levelA: 250, wanderHz: 0.2 }];
    // Code 220 has a side band of 0.4 A at 144.7 Hz, so the slow tone has to be well above 1 A.
    expect(check({ sections, traction, testSignals: { toneA: 2, slowToneA: 2 } }).faults).toEqual([]);
    expect(check({ sections, traction }).faults).toEqual([]);
  });

  it.each(SIDES)("reports the loss of the 145 Hz tone on the %s in about 1 s, and keeps the code", (rails) => {
    const cancelled = { frequencyHz: 145, levelA: -1, phaseDeg: 0, rails, startS: 5 };
    const scenario = { ...BOTH_TONES, traction: [cancelled] };
    expect(run(scenario)).toMatchObject({
      segments: UNBROKEN,
      faults: [{ kind: "slow-tone", channel: rails, blocking: false, startS: between(5.5, 6.5), endS: 10 }],
    });
    expect(run(scenario, { slowTone: { levelA: "off" } }).faults).toEqual([]);
  });

  it.each(SIDES)("blocks the code about 60 s after the DC of the %s coil goes, if its level is stated", (rails) => {
    const scenario = {
      sampleRateHz: 500,
      sections: [{ code: 120, durationS: 80 }],
      testSignals: { dcA: 10 },
      traction: [{ frequencyHz: 0, levelA: -10, rails, startS: 10 }],
    };
    const stated = { diagnostics: { dcLevelA: 10 } };
    const fault = { channel: rails, value: near(0, 0.5), limit: 6 };
    expect(run(scenario, stated)).toMatchObject({
      segments: [...UNBROKEN, { code: null, startS: near(70, 2), endS: 80 }],
      faults: [{ kind: "missing-coil", blocking: true, startS: near(70, 2), ...fault }],
    });
    expect(run(scenario, stated).segments[2].reasons[0]).toMatchObject({ name: "missing-coil", ...fault });
    expect(run(scenario)).toMatchObject({ segments: UNBROKEN, faults: [] });
    expect(run({ ...scenario, traction: [] }, stated)).toMatchObject({ segments: UNBROKEN, faults: [] });
  });

  // From 6.8 to 7.3 ms the two tones cannot tell a skew from none.
  it.each([0.75, 1, 2, 3, 5, 6.5, 6.625])("reports a skew of %d ms between the channels", (skewMs) => {
    for (const channel of SIDES) {
      const { faults } = run({ ...BOTH_TONES, faults: [{ kind: "delayed", channel, delayS: skewMs / 1000 }] });
      expect(faults).toMatchObject([{ kind: "skew", blocking: false, unit: "ms", startS: between(0, 4), endS: 10 }]);
      const sign = channel === "right" ? 1 : -1;
      if (skewMs <= 3) expect(faults[0]).toMatchObject({ value: near(sign * skewMs, 0.15), limit: sign * 0.5 });
    }
  });

  it.each([0.125, 0.25, 0.375])("takes a skew of %d ms for healthy", (skewMs) => {
    for (const channel of SIDES) {
      const result = run({ ...BOTH_TONES, faults: [{ kind: "delayed", channel, delayS: skewMs / 1000 }] });
      expect(result).toMatchObject({ segments: UNBROKEN, faults: [] });
    }
  });

  it.each([Number.NaN, Infinity, -Infinity])("drops the code at a sample of %d, and recovers", (value) => {
    for (const sampleRateHz of [1000, 16000]) {
      SIDES.forEach((channel, at) => {
        const signals = signalsOf({ sampleRateHz, sections: [{ code: 120, durationS: 8 }] });
        signals.channelData[at][4 * sampleRateHz] = value;
        const result = decodeSignals(signals);
        expect(result).toMatchObject({
          segments: [...UNBROKEN, { code: null, startS: between(4, 4.03) }, { code: 120, startS: between(4.8, 7) }],
          faults: [{ kind: "missing-samples", channel, blocking: true, startS: near(4, 0.03), endS: near(4, 0.1) }],
        });
        expect(result.segments[2].reasons).toContainEqual(
          expect.objectContaining({ name: "missing-samples", channel }),
        );
      });
    }
  });

  it("gives no code and a reason where every sample is missing, and recovers from a huge one", () => {
    const sections = [{ code: 120, durationS: 12 }];
    expect(run({ sections, faults: [{ kind: "missing", channel: "both" }] }).segments).toMatchObject([
      { code: null, reasons: [{ name: "missing-samples", channel: "both", durationS: near(12, 0.02) }] },
    ]);
    for (const value of [1e6, 1e20, 3e38]) {
      const signals = signalsOf({ sections });
      signals.channelData[0][3000] = value;
      const result = decodeSignals(signals);
      expect.soft([new Set(codesOf(result)), codeAt(result, 11.9)], `${value} A`).toEqual([new Set([120]), 120]);
    }
  });

  it.each([0, 1])("blocks the code when the sum path shows that the state of rail %i is corrupt", (channel) => {
    const { channelData } = signalsOf({ sections: [{ code: 120, durationS: 12 }] });
    const kernels = acquireKernels(build);
    const pipeline = createPipeline({ sampleRateHz: 1000 }, kernels);
    const taps = new Float32Array(kernels.exports.memory.buffer, kernels.exports.carrierTaps(channel), 1);
    const [sound] = taps;
    const push = (fromS, toS) => pipeline.push(...channelData.map((all) => all.subarray(1000 * fromS, 1000 * toS)));
    const events = push(0, 4);
    // Too little for the vote to notice.
    taps[0] += 0.1;
    events.push(...push(4, 7));
    taps[0] = sound;
    const { segments, faults } = collect([...events, ...push(7, 12), ...pipeline.end()], 1000);
    const figures = { channel: "both", value: between(0.5, 5), limit: near(0.5, 0.01) };
    expect(faults).toMatchObject([{ kind: "sum-path", blocking: true, startS: between(4, 4.5), ...figures }]);
    expect(segments).toMatchObject([...UNBROKEN, { startS: faults[0].startS }, { code: 120, startS: between(7, 11) }]);
    expect(segments[2].reasons[0]).toMatchObject({ name: "sum-path", ...figures });
  });
});
