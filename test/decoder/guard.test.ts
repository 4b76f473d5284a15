import { describe, expect, it } from "vitest";
import { guard } from "../../src/decoder/guard.js";
import { noMeasurement } from "../../src/decoder/measurement.js";
import { collect } from "../../src/decoder/result.js";
import { Timeline } from "../../src/decoder/timeline.js";
import { DEFAULT_PROFILE } from "../../src/profile/profile.js";
import { codesOf, near, onEachBuild, signalsOf } from "./run.js";

describe("the guard", () => {
  // The input began at 10 s, and it is now 20 s.
  it.each([
    ["0.79 s of evidence", 19, 19.79, 0.8, 0.79, 0.8],
    ["evidence from before the input began", 5, 10.5, 0.8, 0.5, 0.8],
    ["evidence from the future", 19.5, 25, 0.8, 0.5, 0.8],
    ["evidence that ends before it starts", 19, 17, 0.8, -2, 0.8],
    ["less than the profile asks", 18, 19.5, 2, 1.5, 2],
    ["less than 0.8 s, whatever the profile asks", 19, 19.5, 0.1, 0.5, 0.8],
  ])("refuses %s", (_, startS, endS, minDecodeS, value, limit) => {
    expect(guard({ startS, endS }, 10, 20, minDecodeS)).toEqual({ value: near(value, 1e-9), limit });
  });

  it("refuses evidence that is no number", () => {
    expect(guard({ startS: Number.NaN, endS: 20 }, 10, 20, 0.8)).not.toBeNull();
    expect(guard({ startS: 10, endS: 20 }, 10, 20, Number.NaN)).not.toBeNull();
  });

  it("lets 0.8 s of evidence through", () => {
    expect(guard({ startS: 0, endS: 0.8 }, 0, 0.8, 0.8)).toBeNull();
  });
});

describe("the timeline", () => {
  /** Each code is confirmed at the end of its evidence. */
  function segmentsOf(...confirmations) {
    const events = [];
    const timeline = new Timeline(DEFAULT_PROFILE, 0, (event) => events.push(event));
    for (const [code, startS, endS] of confirmations) timeline.confirm(endS, code, { startS, endS }, noMeasurement());
    timeline.end(10);
    return collect(events, 1000).segments;
  }

  it("withholds a premature code, and names the guard", () => {
    expect(segmentsOf([220, 1, 1.5], [220, 1, 2])).toMatchObject([
      { code: null, endS: 2, reasons: [{ name: "guard", channel: "both", value: 0.5, limit: 0.8, unit: "s" }] },
      { code: 220, endS: 10 },
    ]);
  });

  it("counts no evidence while a fault blocks, nor from before it", () => {
    const events = [];
    const timeline = new Timeline(DEFAULT_PROFILE, 0, (event) => events.push(event));
    const confirm = (endS) => timeline.confirm(endS, 220, { startS: 0, endS }, noMeasurement());
    timeline.startFault(1, "test-tone", "left", 0, 1);
    confirm(3);
    timeline.endFault(3.1, "test-tone", "left");
    timeline.startFault(4, "missing-samples", "left", 0, 0);
    timeline.endFault(4.1, "missing-samples", "left");
    confirm(4.5);
    confirm(5);
    expect(events.filter(({ type }) => type === "code")).toMatchObject([{ timeS: 5, code: 220 }]);
  });

  it("shows neither code when a premature one follows another", () => {
    expect(segmentsOf([220, 0, 2], [75, 3, 3.7])).toMatchObject([
      { code: null },
      { code: 220 },
      { code: null, startS: 3.7, reasons: [{ name: "guard" }] },
    ]);
  });
});

onEachBuild(({ decodeSignals }) => {
  it("stops a premature code that the kernels let through", () => {
    // No validated profile has this figure. Only the guard keeps its own 0.8 s.
    const profile = { ...DEFAULT_PROFILE, timing: { ...DEFAULT_PROFILE.timing, minDecodeS: 0.1 } };
    const burst = (code, durationS) => signalsOf({ durationS: 5, sections: [{ gapS: 1, code, durationS }] });
    const { segments } = decodeSignals(burst(270, 0.79), { profile });
    expect(segments).toMatchObject([{ code: null }]);
    expect(segments[0].reasons.map(({ name }) => name)).toContain("guard");
    expect(codesOf(decodeSignals(burst(180, 2), { profile }))).toEqual([180]);
  });
});
