import { describe, expect, it } from "vitest";
import { pulses } from "../../src/synth/keying.js";
import { render } from "../../src/synth/render.js";

const RATE = 8000;

/** Amperes RMS and degrees of one frequency in a stretch, by plain correlation with a sine. */
function measure(samples, hertz, fromS, toS) {
  let [re, im] = [0, 0];
  for (let at = fromS * RATE; at < toS * RATE; at++) {
    re += samples[Math.round(at)] * Math.sin((2 * Math.PI * hertz * at) / RATE);
    im += samples[Math.round(at)] * Math.cos((2 * Math.PI * hertz * at) / RATE);
  }
  return {
    levelA: (Math.SQRT2 * Math.hypot(re, im)) / ((toS - fromS) * RATE),
    deg: (Math.atan2(im, re) * 180) / Math.PI,
  };
}
const rms = (samples) => Math.sqrt(samples.reduce((sum, value) => sum + value * value, 0) / samples.length);
const worst = (samples, expected) =>
  samples.reduce((most, value, at) => Math.max(most, Math.abs(value - expected(at / RATE, at))), 0);
const sine = (amperes, hertz, timeS) => Math.SQRT2 * amperes * Math.sin(2 * Math.PI * hertz * timeS);

describe("the track current", () => {
  it("is the keyed sine of the specification, opposite in the two coils", () => {
    const section = { durationS: 20, code: 120, highA: 12, lowA: 2, dutyCycle: 0.25, carrierHz: 73.3 };
    const [left, right] = render({ sections: [section] }).channelData;
    const expected = (timeS, at) => sine(at % 4000 < 1000 ? 12 : 2, 73.3, timeS);
    expect(left.length).toBe(20 * RATE);
    expect(worst(left, expected)).toBeLessThan(1e-4);
    expect(worst(right, (timeS, at) => -expected(timeS, at))).toBeLessThan(1e-4);
  });

  it("is silent in a border, then turns and restarts its keying", () => {
    const next = { durationS: 2, code: 75, gapS: 1, turnDeg: 180, keyingPhase: 0.5 };
    const [left] = render({ sections: [{ durationS: 1, highA: 10 }, next] }).channelData;
    expect(rms(left.subarray(RATE, 2.4 * RATE))).toBe(0);
    expect(measure(left, 75, 0, 1).deg).toBeCloseTo(0, 2);
    expect(Math.abs(measure(left, 75, 2.4, 2.8).deg)).toBeCloseTo(180, 2);
  });

  it("climbs along a section, and differs between the rails", () => {
    const section = { durationS: 10, highA: [5, 25], rightGain: 0.5, rightTurnDeg: 30 };
    const [left, right] = render({ sections: [section] }).channelData;
    expect(measure(left, 75, 0, 1).levelA).toBeCloseTo(6, 2);
    expect(measure(left, 75, 9, 10).levelA).toBeCloseTo(24, 2);
    expect(measure(right, 75, 9, 10).levelA).toBeCloseTo(12, 2);
    expect(measure(right, 75, 9, 10).deg).toBeCloseTo(-150, 1);
  });

  it("jitters within its bound, and bounces", () => {
    const keying = { startS: 0, endS: 100, ratePerMin: 120, seed: 5 };
    const shifts = pulses({ ...keying, jitterS: 0.01 }, 0.4, 99.9).map(({ startS }, n) => startS - 0.5 * (n + 1));
    expect(Math.max(...shifts.map(Math.abs))).toBeLessThanOrEqual(0.01);
    expect(rms(shifts)).toBeCloseTo(0.01 / Math.sqrt(3), 3);
    expect(pulses({ ...keying, bounceS: 0.005 })).toHaveLength(4 * 200);
  });
});

describe("disturbances", () => {
  it("reach the rails that they name, for the time that they name", () => {
    const [left, right] = render({
      durationS: 2,
      traction: [
        { frequencyHz: 50, levelA: 250, rails: "left" },
        { frequencyHz: 0, levelA: -40, rails: "right", startS: 1 },
      ],
      strays: [{ levelA: 3, ratePerMin: 60 }],
      testSignals: { toneA: 2, slowToneA: 1 },
      beacons: [{ startS: 0.2, durationS: 0.2, frequencyHz: 1445, levelA: 4 }],
    }).channelData;
    const levels = (...where) => [left, right].map((coil) => +measure(coil, ...where).levelA.toFixed(1));
    expect(levels(50, 0, 1)).toEqual([250, 0]);
    expect(levels(75, 0, 0.4)).toEqual([3, 3]);
    expect(levels(75, 0.6, 1)).toEqual([0, 0]);
    expect(levels(6400 / 3, 0, 0.6)).toEqual([2, 2]);
    expect(levels(145, 0, 0.4)).toEqual([1, 1]);
    expect(levels(1445, 0.2, 0.4)).toEqual([0, 4]);
    expect(right.subarray(RATE).reduce((sum, value) => sum + value) / RATE).toBeCloseTo(-40, 1);
  });

  it("wander as far as asked, with no jump in phase", () => {
    const [left] = render({ durationS: 12, traction: [{ frequencyHz: 50, levelA: 100, wanderHz: 0.2 }] }).channelData;
    const crossings = [...left.keys()]
      .filter((at) => left[at - 1] < 0 && left[at] >= 0)
      .map((at) => (at - left[at] / (left[at] - left[at - 1])) / RATE);
    const hertz = crossings.slice(1).map((timeS, n) => 1 / (timeS - crossings[n]));
    expect(Math.min(...hertz)).toBeCloseTo(49.8, 2);
    expect(Math.max(...hertz)).toBeCloseTo(50.2, 2);
  });

  it("include white noise that follows the seed and differs between the coils", () => {
    const noisy = (seed) => render({ durationS: 10, noiseA: 3, seed }).channelData;
    const [left, right] = noisy(1);
    expect(rms(left)).toBeCloseTo(3, 1);
    for (const other of [right, left.subarray(1), left.subarray(4096), noisy(2)[0]]) {
      expect(rms(other.map((value, at) => value - left[at]))).toBeCloseTo(3 * Math.SQRT2, 1);
    }
    expect(worst(noisy(1)[0], (_, at) => left[at])).toBe(0);
  });

  it("include impulses and sway", () => {
    const [left, right] = render({ durationS: 30, impulses: { perMinute: 60, peakA: 80 } }).channelData;
    const busy = left.map((value, at) => Math.abs(value) + Math.abs(right[at])).filter((value) => value > 0);
    expect(busy.length / RATE).toBeCloseTo(30 * 0.01, 2);
    expect(Math.max(...busy)).toSatisfy((peakA) => peakA > 60 && peakA <= 80);
    const swaying = render({ sections: [{ durationS: 3, highA: 10 }], sway: { depth: 0.2, frequencyHz: 1 } });
    const gain = (timeS) => 1 - 0.2 * Math.sin(2 * Math.PI * timeS);
    expect(worst(swaying.channelData[1], (timeS) => -gain(timeS) * sine(10, 75, timeS))).toBeLessThan(1e-4);
  });
});

describe("an input fault changes its own channel, for its own time", () => {
  const carrier = (timeS) => -sine(10, 75, timeS);
  const tone = (timeS) => sine(2, 6400 / 3, timeS);
  const healthy = (timeS) => carrier(timeS) + tone(timeS) + 5;
  it.each([
    [{ kind: "added", levelA: 4 }, (t) => healthy(t) - sine(4, 75, t)],
    [{ kind: "replaced", levelA: 4, frequencyHz: 80 }, (t) => -sine(4, 80, t)],
    [{ kind: "chopped", ratePerMin: 120, gain: 0.1 }, (t) => healthy(t) * (t % 0.5 < 0.25 ? 1 : 0.1)],
    [{ kind: "scaled", gain: 3 }, (t) => 3 * healthy(t)],
    [{ kind: "tone-scaled", gain: 0.25 }, (t) => healthy(t) - 0.75 * tone(t)],
    [{ kind: "inverted" }, (t) => -healthy(t)],
    [{ kind: "delayed", delayS: 0.701 }, (t) => healthy(t - 0.701)],
    [{ kind: "stuck", valueA: 7 }, () => 7],
    [{ kind: "saturated", limitA: 6 }, (t) => Math.max(-6, Math.min(6, healthy(t)))],
    [{ kind: "disconnected" }, tone],
  ])("%j", (fault, faulty) => {
    const [left, right] = render({
      sections: [{ durationS: 3, highA: 10 }],
      testSignals: { toneA: 2, dcA: 5 },
      faults: [{ ...fault, channel: "right", startS: 1, endS: 2 }],
    }).channelData;
    expect(worst(left, (t) => healthy(t) - 2 * carrier(t))).toBeLessThan(1e-4);
    expect(worst(right, (t) => (t >= 1 && t < 2 ? faulty(t) : healthy(t)))).toBeLessThan(1e-4);
  });

  it("missing", () => {
    const { channelData } = render({ durationS: 1, faults: [{ kind: "missing", channel: "both", startS: 0.75 }] });
    expect(channelData.map((coil) => coil.findIndex(Number.isNaN))).toEqual([6000, 6000]);
  });
});
