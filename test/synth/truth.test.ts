import { describe, expect, it } from "vitest";
import { truthOf } from "../../src/synth/expect.js";
import { compareWithTruth, formatTruth, parseTruth } from "../../src/synth/truth.js";

const windows = (scenario) => truthOf(scenario).windows.map(({ endS, allowed }) => [+endS.toFixed(2), ...allowed]);
const allowedAt = (scenario, timeS) => truthOf(scenario).windows.find(({ endS }) => endS > timeS).allowed;
const code120 = { durationS: 8, code: 120 };

describe("the ground truth", () => {
  it("has the minimum decoding time, the deadline and the hold", () => {
    expect(windows({ durationS: 14, sections: [{ ...code120, gapS: 1 }] })).toEqual([
      [1.8, null],
      [3.3, null, 120],
      [10.3, 120],
      [11.4, null, 120],
      [14, null],
    ]);
  });

  it("holds longer only where both rails go on pulsing", () => {
    const after = (more) => allowedAt({ durationS: 14, sections: [code120], ...more }, 11);
    expect(after({ sections: [code120, { durationS: 6, ratePerMin: 163 }] })).toEqual([null, 120]);
    expect(after({ faults: [{ kind: "added", channel: "left", levelA: 10, ratePerMin: 120 }] })).toEqual([null]);
  });

  it("never drops the same code at a legal border", () => {
    const across = (gapS, code = 120) => ({
      sections: [
        { durationS: 8, code },
        { durationS: 8, code, gapS },
      ],
    });
    expect(windows(across(1.4)).at(-2)).toEqual([2.3, null, 120]);
    expect(allowedAt(across(1.6), 9.5)).toEqual([null, 120]);
  });

  it("allows the old code, the new one or none at a change", () => {
    const change = { sections: [code120, { durationS: 8, code: 220, gapS: 1 }] };
    expect([8.5, 10, 11].map((timeS) => allowedAt(change, timeS))).toEqual([[null, 120], [null, 120, 220], [220]]);
  });

  it.each([
    { durationS: 0.79, code: 270 },
    { ratePerMin: 133.5, code: undefined },
    { highA: 3.5 },
    { rightGain: 0 },
    { rightGain: -1 },
    { rightTurnDeg: -90 },
    { dutyCycle: 0.1 },
    { carrierHz: 50 },
  ])("allows no code for %j", (change) => {
    expect(windows({ durationS: 8, sections: [{ ...code120, ...change }] })).toEqual([[8, null]]);
  });

  it.each([{ highA: 5 }, { lowA: 4 }, { dutyCycle: 0.85 }, { rightTurnDeg: 60 }])("leaves %j open", (change) => {
    expect(allowedAt({ sections: [{ ...code120, ...change }] }, 6)).toEqual([null, 120]);
  });

  it("lets a faulty channel make up for its own rail, never for the healthy one", () => {
    const amplified = (channel) => ({
      sections: [{ ...code120, rightGain: 0.3 }],
      faults: [{ kind: "scaled", channel, gain: 3 }],
    });
    expect(allowedAt(amplified("right"), 6)).toEqual([null, 120]);
    expect(allowedAt(amplified("left"), 6)).toEqual([null]);
  });

  it("drops the code 0.8 s after the test tone fails, and wants it back afterwards", () => {
    const fault = { kind: "tone-scaled", channel: "left", gain: 0.5, startS: 5, endS: 8 };
    const scenario = { sections: [{ durationS: 20, code: 120 }], testSignals: { toneA: 2 }, faults: [fault] };
    expect(windows(scenario).slice(2)).toEqual([
      [5, 120],
      [5.8, null, 120],
      [8, null],
      [12.3, null, 120],
      [20, 120],
    ]);
    expect(truthOf(scenario).faults).toEqual([{ kind: "test-tone", channel: "left", earliestS: 5, latestS: 5.8 }]);
  });
});

describe("the judge", () => {
  const truth = truthOf({
    durationS: 14,
    sections: [code120],
    beacons: [{ startS: 3, durationS: 1, frequencyHz: 1447 }],
  });
  const output = (...changes) => ({
    segments: changes.map(([startS, code], at) => ({ startS, code, endS: changes[at + 1]?.[0] ?? 14 })),
  });
  const judged = (observed, against = truth) =>
    compareWithTruth(observed, against).map((it) => `${it.kind} ${it.text}`);
  const good = output([0, null], [2, 120], [10, null]);

  it("passes a right decode", () => {
    expect(judged({ ...good, beacons: [{ startS: 3.02, endS: 4, frequencyHz: 1445 }] })).toEqual([]);
  });

  it("tells unsafe from missed", () => {
    expect(judged(output([0, null]))).toEqual(["missed 2.30–9.30 s: no code, expected code 120"]);
    expect(judged(output([0, null], [0.79, 120], [10.5, null]))).toEqual([
      "unsafe 0.79–0.80 s: code 120, expected no code",
      "unsafe 10.40–10.50 s: code 120, expected no code",
    ]);
    expect(judged(output([0, null], [2, 96], [10, null]))).toEqual([
      "unsafe 2.00–10.00 s: code 96, expected no code or code 120",
    ]);
  });

  it("wants each beacon and each fault", () => {
    expect(judged({ ...good, beacons: [{ startS: 3, endS: 4, frequencyHz: 1145 }] })).toEqual([
      "missed 3.00 s: no 1445 Hz beacon is reported",
      "extra 3.00–4.00 s: a 1145 Hz beacon that is not there",
    ]);
    const faulty = { ...truth, faults: [{ kind: "test-tone", channel: "left", earliestS: 11, latestS: 11.8 }] };
    const misses = (channel, startS) =>
      judged({ ...good, faults: [{ kind: "test-tone", channel, startS, endS: 14 }] }, faulty);
    expect([misses("left", 11.5), misses("left", 11.9), misses("right", 11.5)].map((it) => it.length)).toEqual([
      0, 1, 1,
    ]);
  });

  it("reads back what is written", () => {
    expect(parseTruth(formatTruth(truth))).toEqual(truth);
  });

  it.each([
    ["{", /not valid JSON/],
    ["null", /no list of "windows"/],
    ['{"formatVersion":2,"windows":[]}', /formatVersion 1 only/],
    ['{"formatVersion":1,"windows":[null]}', /windows\[0\].startS must be a number/],
    ['{"formatVersion":1,"windows":[{"startS":0,"endS":1,"allowed":[100]}]}', /allowed must list/],
    ['{"formatVersion":1,"windows":[{"startS":2,"endS":1,"allowed":[96]}]}', /out of order/],
  ])("refuses %s", (text, message) => {
    expect(() => parseTruth(text)).toThrow(message);
  });
});
