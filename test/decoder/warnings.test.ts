import { expect, it } from "vitest";
import { eventsOf, onEachBuild, signalsOf } from "./run.js";

const SCALE_A = 20;

/** Samples from -1 to 1, as a recorder gives them. */
function recorded({ section, ...rest }) {
  const scenario = { sections: [{ code: 120, durationS: 4, ...section }], testSignals: { toneA: 1 }, ...rest };
  const { sampleRate, channelData } = signalsOf(scenario);
  return {
    sampleRate,
    channelData: channelData.map((it) => it.map((value) => Math.max(-1, Math.min(1, value / SCALE_A)))),
  };
}

onEachBuild(({ build }) => {
  it.each([
    ["a healthy recording", {}, {}],
    ["a track without current", { section: { highA: 0 }, noiseA: 0.05 }, {}],
    ["no test tone", { testSignals: {} }, { "not-monitored": /2133.3 Hz .* neither coil/ }],
    ["a rate too low for the highest beacon", { sampleRateHz: 5000 }, { "not-monitored": /ATBVv .* too low/ }],
    ["clipping on the left", { section: { leftGain: 1.6 } }, { clipping: /left/ }],
    ["clipping on the right", { section: { rightGain: 1.6 } }, { clipping: /right/ }],
    ["a dead left channel", { section: { leftGain: 0 }, noiseA: 0.05 }, { "dead-channel": /left/ }],
    ["a dead right channel", { faults: [{ kind: "stuck", channel: "right" }] }, { "dead-channel": /right/ }],
    ["a coil wired the other way", { section: { rightGain: -0.9 } }, { "in-phase": /--invert/ }],
    ["one coil twice", { section: { rightGain: -1 } }, { "identical-channels": /identical/ }],
  ])("gives the warnings that are due, once each, for %s", (_, scenario, due) => {
    const warnings = eventsOf(recorded(scenario), { build, scaleA: SCALE_A }).filter(({ type }) => type === "warning");
    expect(warnings.map(({ kind }) => kind).sort()).toEqual(Object.keys(due).sort());
    for (const { kind, text } of warnings) expect(text).toMatch(due[kind]);
  });

  it("warns that a low sample rate cannot carry the test tone", () => {
    const events = eventsOf(signalsOf({ durationS: 1 }), { build });
    expect(events).toContainEqual({
      type: "warning",
      kind: "not-monitored",
      text: expect.stringMatching(/2133.3 Hz .* too low/),
    });
  });
});
