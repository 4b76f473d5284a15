import { describe, expect, test } from "vitest";
import { isLoss } from "../../src/causes/cause.js";
import { createDecoder, createProfile, decode } from "../../src/index.js";
import { between, eventsOf, near, signalsOf } from "../decoder/run.js";

const healthy = { code: 120, durationS: 6, highA: 8 };
const during = { startS: 6, endS: 12 };
/** Healthy, then 6 s with changes, then healthy again. */
const track = (changes, rest) => ({ sections: [healthy, { ...healthy, ...changes }, healthy], noiseA: 0.05, ...rest });
const gapsOf = (scenario, options) => decode(signalsOf(scenario), options).segments.filter(({ code }) => code === null);
const causeOf = (scenario, options) => gapsOf(scenario, options)[1].cause;

describe("a cause gives what was measured beside the limit", () => {
  test.each([
    [{ leftGain: 0.4 }, { name: "weak-signal", side: "left", value: near(3.2, 0.1), limit: 6.5, unit: "A" }],
    [{ lowA: 6.5 }, { name: "weak-signal", side: "both", value: near(1.5, 0.1), limit: 3.5 }],
    [{ highA: 0 }, { name: "no-current", value: near(0, 0.1), limit: 6.5 }],
    [{ code: undefined }, { name: "steady-carrier", levelA: near(8, 0.1) }],
    [{ ratePerMin: 163 }, { name: "keying", value: near(163, 1), limit: 150, unit: "/min" }],
    [{ dutyCycle: 0.9 }, { name: "keying", value: near(0.9, 0.02), limit: 0.8 }],
    [{ carrierHz: 81 }, { name: "keying", value: near(81, 0.2), limit: 78, unit: "Hz" }],
    [{ rightTurnDeg: 120 }, { name: "phase", value: near(120, 3), unit: "°" }],
  ])("%o", (changes, due) => {
    expect(causeOf(track(changes))).toMatchObject(due);
  });

  test.each([
    [66.7, 15, "a chopper may give 5 A"],
    [79, 12, "an inverter may give 2 A"],
    [88, 60, "a motor may give 3 A"],
  ])("a line at %d Hz has its level in the rail, not what the filter leaves", (frequencyHz, levelA, limit) => {
    // The code may be lost during only a part of the swing.
    const line = { frequencyHz, levelA, wanderHz: 0.6, rails: "right", startS: 6, endS: 17 };
    const cause = causeOf(track({ durationS: 11 }, { traction: [line] }));
    expect(cause).toMatchObject({ frequencyHz: near(frequencyHz, line.wanderHz), levelA: near(levelA, 0.1 * levelA) });
    expect(cause.text).toBe(`${cause.levelA} A at ${cause.frequencyHz} Hz in the right rail; ${limit} (RIS)`);
  });
});

test("a cause has both rails' levels, and the time at which the signal was wrong", () => {
  const [, { startS, cause }] = gapsOf(track({ rightGain: 0.4, lowA: 1 }));
  expect(startS).toBeGreaterThan(7);
  expect(cause).toMatchObject({
    startS: near(6, 0.5),
    endS: near(12, 0.5),
    left: { highA: near(8, 0.1), lowA: near(1, 0.1) },
    right: { highA: near(3.2, 0.1), lowA: near(0.4, 0.1) },
  });
});

test("only segments without code have a cause, and neither the start nor a border is a loss", () => {
  const sections = [healthy, { code: 96, durationS: 7, gapS: 1.4 }, { durationS: 4 }];
  const { segments } = decode(signalsOf({ sections }));
  expect(segments.map(({ cause }) => cause?.name ?? cause)).toEqual(["start", null, "code-change", null, "no-current"]);
  expect(segments.map(isLoss)).toEqual([false, false, false, false, true]);
});

test("a current that ends just before the recording does is no border", () => {
  expect(causeOf({ sections: [healthy, { durationS: 2.4 }] }).name).toBe("no-current");
});

test("a border that is too long is a loss", () => {
  expect(causeOf({ sections: [healthy, { code: 180, durationS: 5, gapS: 2.6 }] }).name).toBe("no-current");
});

test.each([
  [{ gapS: 1.3 }, "start"],
  [{ gapS: 5 }, "no-current"],
  [{ leftGain: 0.3 }, "weak-signal"],
])("a recording that begins with %o begins with %s", (changes, name) => {
  expect(gapsOf({ sections: [{ ...healthy, ...changes }, healthy] })[0].cause.name).toBe(name);
});

test.each([0.01, 0.5, 1.5])("a recording of %d s has only just begun", (durationS) => {
  expect(gapsOf({ sections: [{ ...healthy, durationS }] })).toMatchObject([{ cause: { name: "start" } }]);
});

test("a legal code that the profile refuses has no physical cause", () => {
  const profile = createProfile({ rail: { minHighA: 20 } });
  expect(gapsOf({ sections: [{ ...healthy, durationS: 15 }] }, { profile })).toMatchObject([
    { cause: { name: "unknown" } },
  ]);
});

test("noise that trips the test tone's monitor is interference, and a tone that fails is not", () => {
  const withTone = (fault) =>
    causeOf(track({}, { testSignals: { toneA: 2 }, faults: [{ channel: "left", ...during, ...fault }] }));
  expect(withTone({ kind: "added", noiseA: 120 })).toMatchObject({ name: "interference", side: "left" });
  expect(withTone({ kind: "tone-scaled", gain: 0 })).toMatchObject({ name: "input-fault", side: "left" });
});

test("an input that clips below full scale is named, not the rail that it makes look weak", () => {
  const traction = [{ frequencyHz: 50, levelA: 250, rails: "right" }];
  const faults = [{ kind: "saturated", channel: "right", limitA: 100, startS: 0 }];
  const [{ cause }] = gapsOf(track({}, { sampleRateHz: 8000, traction, faults }));
  expect(cause).toMatchObject({ name: "input-fault", side: "right", text: expect.stringContaining("clips") });
});

describe("a long stretch", () => {
  const sections = [healthy, { ...healthy, durationS: 20, leftGain: 0.3 }, { durationS: 150 }];
  const signals = signalsOf({ sections, sampleRateHz: 500, noiseA: 0.05 });

  test("tells its cause while it goes on, and ends with the one that lasted longest", () => {
    const events = eventsOf(signals);
    expect(events.filter(({ type }) => type === "cause")).toMatchObject([
      { timeS: between(8, 16), cause: { name: "weak-signal", side: "left" } },
      { cause: { name: "no-current" } },
    ]);
    expect(events.findLast(({ type }) => type === "segment").cause).toMatchObject({
      name: "no-current",
      startS: near(26, 0.6),
      endS: near(176, 1),
    });
  });

  test("has the same causes however it is cut into pieces", () => {
    const decoder = createDecoder({ sampleRateHz: 500 });
    const events = [];
    for (let at = 0; at < signals.channelData[0].length; at += 137) {
      events.push(...structuredClone(decoder.push(...signals.channelData.map((coil) => coil.subarray(at, at + 137)))));
    }
    expect([...events, ...decoder.end()]).toEqual(eventsOf(signals));
  });
});

test("causes have no say in the decoding", () => {
  const signals = signalsOf(track({}, { traction: [{ frequencyHz: 72, levelA: 20, rails: "left", ...during }] }));
  const [withCauses, without] = [false, true].map((skipCauses) =>
    eventsOf(signals, { skipCauses }).flatMap(({ cause: _, ...event }) => (event.type === "cause" ? [] : event)),
  );
  expect(withCauses).toEqual(without);
});
