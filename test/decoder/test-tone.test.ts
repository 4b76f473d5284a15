import { expect, it } from "vitest";
import { CODES, SIDES } from "../../src/common/track.js";
import { between, codeAt, codesOf, firstCoded, near, onEachBuild } from "./run.js";

const mode = (levelA) => ({ testTone: { levelA } });
const withTone = (faults, section = { code: 120 }) => ({
  sections: [{ durationS: 10, ...section }],
  testSignals: { toneA: 2 },
  faults,
});
const toneScaled = (gain, span, channel = "left") => ({ kind: "tone-scaled", channel, gain, ...span });
const NOT_MONITORED = expect.stringMatching(/2133.3 Hz test tone was not monitored/);

onEachBuild(({ run, check }) => {
  it.each(["auto", 2])("takes a test tone within 15 per cent for healthy, at --test-tone %s", (levelA) => {
    for (const gain of [0.85, 1, 1.15]) {
      const result = check(withTone([toneScaled(gain, { startS: 3 })]), [120], mode(levelA));
      expect(result).toMatchObject({ faults: [], warnings: [], segments: [{}, { endS: 10 }] });
    }
  });

  it.each(["auto", 2])("drops a held code within 0.8 s of a test-tone fault, at --test-tone %s", (levelA) => {
    for (const channel of SIDES) {
      for (const gain of [0, 0.59, 1.41]) {
        const result = check(withTone([toneScaled(gain, { startS: 3, endS: 5 }, channel)]), [120, 120], mode(levelA));
        const limit = gain < 1 ? between(1.2, 1.7) : between(2.3, 2.8);
        const figures = { channel, value: near(2 * gain, 0.1), limit, unit: "A" };
        expect(result.faults).toMatchObject([
          { kind: "test-tone", blocking: true, startS: between(3, 3.8), endS: between(5, 7), ...figures },
        ]);
        expect(result.segments[2]).toMatchObject({ code: null, startS: between(3, 3.8), endS: between(5.8, 9) });
        expect(result.segments[2].reasons[0]).toMatchObject({ name: "test-tone", ...figures });
      }
    }
  });

  it("ignores the test tone at --test-tone off", () => {
    const result = run(withTone([toneScaled(0, { startS: 3 })]), mode("off"));
    expect(result).toMatchObject({ faults: [], warnings: [], segments: [{ code: null }, { code: 120 }] });
  });

  it("decodes without a test tone at auto, and says so, but not at a stated level", () => {
    const scenario = { sampleRateHz: 8000, sections: [{ code: 220, durationS: 5 }] };
    expect(check(scenario, [220])).toMatchObject({ faults: [], warnings: [NOT_MONITORED] });
    const required = run(scenario, mode(2));
    expect(codesOf(required)).toEqual([]);
    expect(required.faults).toMatchObject(SIDES.map((channel) => ({ channel, startS: between(0, 0.8), endS: 5 })));
  });

  it("requires the test tone of both coils once one shows it", () => {
    for (const channel of SIDES) {
      const result = run(withTone([toneScaled(0, {}, channel)], { code: 96 }));
      expect(result).toMatchObject({ segments: [{ code: null }], faults: [{ kind: "test-tone", channel }] });
    }
  });

  it("keeps a held code through one burst of 0.3 s on the test tone", () => {
    for (const channel of [...SIDES, "both"]) {
      for (const gain of [0, 5]) {
        const result = run(withTone([toneScaled(gain, { startS: 4.005, endS: 4.305 }, channel)]));
        expect(result).toMatchObject({ faults: [], segments: [{ code: null }, { code: 120 }] });
      }
    }
  });

  it("gives a new code only from evidence with a healthy test tone", () => {
    const section = { gapS: 2, code: 220, durationS: 5 };
    expect(firstCoded(run(withTone([], section))).startS).toEqual(between(2.8, 3.4));
    const result = run(withTone([toneScaled(0, { startS: 2.5, endS: 2.7 })], section));
    expect(result).toMatchObject({ faults: [], segments: [{ code: null }, { code: 220, startS: between(3.5, 4.5) }] });
  });

  it.each(["auto", 2])("makes no code when both inputs chop a steady carrier, at --test-tone %s", (levelA) => {
    for (const ratePerMin of CODES) {
      for (const [dutyCycle, startS] of [
        [0.2, 0],
        [0.5, 2],
        [0.8, 2],
      ]) {
        const fault = { kind: "chopped", channel: "both", ratePerMin, dutyCycle, startS };
        const scenario = withTone([fault], { highA: 10, durationS: 7 });
        expect.soft(check(scenario, [], mode(levelA)).faults[0]).toMatchObject({ kind: "test-tone", endS: 7 });
        // Nothing but the tone tells this from a code.
        if (dutyCycle === 0.5) expect(codesOf(run(scenario, mode("off")))).toEqual([ratePerMin]);
      }
    }
  });

  it.each([
    [147, 2],
    [220, 3],
  ])("makes no code 75 when both inputs pass of code %i one pulse in %i", (code, every) => {
    const startS = (6 * every * 60) / code;
    const fault = { kind: "chopped", channel: "both", ratePerMin: code / every, dutyCycle: 0.75 / every, startS };
    const scenario = withTone([fault], { code, dutyCycle: 0.7, durationS: 12 });
    expect(codeAt(check(scenario, [code]), 11)).toBeNull();
    expect(codesOf(run(scenario, mode("off")))).toEqual([code, 75]);
  });
});
