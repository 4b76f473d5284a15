import { describe, expect } from "vitest";
import { createPipeline } from "../../src/decoder/pipeline.js";
import { collect } from "../../src/decoder/result.js";
import { createProfile } from "../../src/profile/profile.js";
import { truthOf } from "../../src/synth/expect.js";
import { render } from "../../src/synth/render.js";
import { compareWithTruth } from "../../src/synth/truth.js";

/** Every event of some samples, pushed at once. */
export function eventsOf({ sampleRate, channelData }, options) {
  const pipeline = createPipeline({ sampleRateHz: sampleRate, ...options });
  return [...pipeline.push(...channelData), ...pipeline.end()];
}

/** A scenario's samples. The rate is 1000 Hz unless it has a tone that needs more. */
export function signalsOf(scenario) {
  return render({ sampleRateHz: scenario.testSignals || scenario.beacons ? 8000 : 1000, ...scenario });
}

/** The codes that showed, in order. A code that drops and comes back is there twice. */
export const codesOf = ({ segments }) => segments.flatMap(({ code }) => code ?? []);

export const codeAt = ({ segments }, timeS) => segments.find(({ endS }) => timeS < endS).code;

export const firstCoded = ({ segments }) => segments.find(({ code }) => code !== null);

/** Matches a number from `min` to `max`. */
export const between = (min, max) => ({
  $$typeof: Symbol.for("jest.asymmetricMatcher"),
  asymmetricMatch: (value) => value >= min && value <= max,
  toAsymmetricMatcher: () => `${min} to ${max}`,
});

export const near = (value, tolerance) => between(value - tolerance, value + tolerance);

/** Defines the same tests for the SIMD and the scalar kernels. `changes` are changes to the profile. */
export function onEachBuild(define) {
  describe.each(["simd", "scalar"])("%s", (build) => {
    const decodeSignals = (signals, options) => collect(eventsOf(signals, { build, ...options }), signals.sampleRate);

    /** Whatever the scenario, the segments leave no gap, and each one without a code says why. */
    function run(scenario, changes) {
      const result = decodeSignals(signalsOf(scenario), { profile: changes && createProfile(changes) });
      const { segments } = result;
      const hasGap = (segment, at) => segment.startS !== (segments[at - 1]?.endS ?? 0);
      const lacksReason = ({ code, reasons }) => code === null && reasons.length === 0;
      expect([...segments.filter(hasGap), ...segments.filter(lacksReason)], JSON.stringify(scenario)).toEqual([]);
      return result;
    }

    /** The result meets the scenario's ground truth, and shows exactly `codes` if they are given. */
    function check(scenario, codes, changes) {
      const result = run(scenario, changes);
      const differences = compareWithTruth(result, truthOf(scenario)).map(({ text }) => text);
      const found = { differences, codes: codes && codesOf(result) };
      expect.soft(found, JSON.stringify(scenario)).toEqual({ differences: [], codes });
      return result;
    }

    define({ build, decodeSignals, run, check });
  });
}
