import fc from "fast-check";
import { expect, it } from "vitest";
import { InputError } from "../../src/common/errors.js";
import * as decoding from "../../src/profile/decoding.js";
import { DEFAULT_PROFILE, SETTINGS, withValues } from "../../src/profile/profile.js";
import { codesOf, onEachBuild, signalsOf } from "../decoder/run.js";

const ENDS = [...SETTINGS]
  .filter(([key]) => key.split(".")[0] in decoding)
  .flatMap(([key, { range, words = [], default: standard }]) => {
    const values = Array.isArray(standard) ? [[], ...range.map((end) => Array(8).fill(end))] : [...range, ...words];
    return values.map((value) => [key, value]);
  });

const drive = (sampleRateHz) =>
  signalsOf({
    sampleRateHz,
    sections: [{ gapS: 0.5, code: 220, durationS: 3.5 }],
    testSignals: sampleRateHz > 5000 ? { toneA: 2, slowToneA: 2 } : {},
    noiseA: 0.3,
  });

/** Some ends are refused together with other settings. */
function allowed(values) {
  try {
    return withValues(DEFAULT_PROFILE, values);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

onEachBuild(({ decodeSignals }) => {
  /** It may be deaf, but it ends, its figures are numbers, and no code comes early. Returns the codes. */
  function survives(signals, values) {
    const profile = allowed(values);
    if (!profile) return [];
    const result = decodeSignals(signals, { profile });
    const flaws = result.segments.filter(({ code, startS }) => code !== null && startS < 0.5 + 0.8);
    JSON.stringify(result, (key, value) => {
      if (typeof value === "number" && !Number.isFinite(value)) flaws.push(key);
      return value;
    });
    expect.soft({ flaws, durationS: result.durationS }, JSON.stringify(values)).toEqual({ flaws: [], durationS: 4 });
    return codesOf(result);
  }

  it.each([500, 8000])("survives each setting at each end of its range, at %i Hz", (sampleRateHz) => {
    const signals = drive(sampleRateHz);
    const codes = ENDS.flatMap(([key, value]) => survives(signals, { [key]: value }));
    expect(new Set(codes)).toEqual(new Set([220]));
    expect(codes.length).toBeGreaterThan(ENDS.length / 2);
  });

  it.each([500, 1599, 14399])("survives many settings at their ends at once, at %i Hz", (sampleRateHz) => {
    const signals = drive(sampleRateHz);
    const mixes = fc.sample(fc.shuffledSubarray(ENDS, { minLength: 10, maxLength: 60 }), { seed: 120, numRuns: 60 });
    expect(mixes.flatMap((mix) => survives(signals, Object.fromEntries(mix)))).toContain(220);
  });

  it("survives the longest filter that the profile allows", () => {
    const longest = {
      "filter.bandwidthHz": 18,
      "filter.nullsHz": [60],
      "filter.stopbandDb": 70,
      "filter.nullWidthHz": 2,
    };
    for (const values of [longest, { ...longest, "filter.bandwidthHz": 4 }]) {
      expect(allowed(values)).toBeDefined();
      for (const sampleRateHz of [500, 1599, 1e6]) survives(drive(sampleRateHz), values);
    }
  });
});
