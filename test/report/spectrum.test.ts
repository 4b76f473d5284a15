import { expect, test } from "vitest";
import { peaksOf, spectrumOf } from "../../src/report/span-spectrum.js";
import { recordSpectrogram } from "../../src/report/spectrogram.js";
import { captureOf, partsOf } from "./recordings.js";

const peaksIn = (spectrogram, side, startS, endS) =>
  peaksOf(spectrumOf(spectrogram, { startS, endS }), side)
    .map(({ frequencyHz, levelA }) => [frequencyHz, levelA])
    .sort(([a], [b]) => a - b);

/** Levels are stored in whole dB, and rows above 160 Hz are 2.5 % wide. */
const line = (hertz, levelA) => [
  expect.toSatisfy((found) => Math.abs(found - hertz) < (hertz < 160 ? 0.2 : 0.02 * hertz)),
  expect.toSatisfy((found) => Math.abs(20 * Math.log10(found / levelA)) < 1.5),
];

test.each([2000, 44_100])(
  "a span's spectrum tells 66.7 Hz from the carrier, in its own rail, at %s Hz",
  async (sampleRateHz) => {
    const [wav] = partsOf({
      sampleRateHz,
      sections: [{ code: 180, durationS: 9, highA: 10, lowA: 0 }],
      traction: [
        { frequencyHz: 66.7, levelA: 4, rails: "left", startS: 4 },
        { frequencyHz: 150, levelA: 8, rails: "right" },
        { frequencyHz: 700, levelA: 2, rails: "right" },
      ],
    });
    const { spectrogram } = await captureOf(wav);
    // A carrier that is on for half of the time has half of its level.
    expect(peaksIn(spectrogram, "left", 1, 3)).toEqual([line(75, 5)]);
    expect(peaksIn(spectrogram, "left", 5, 8)).toEqual([line(66.7, 4), line(75, 5)]);
    expect(peaksIn(spectrogram, "right", 5, 8)).toEqual([line(75, 5), line(150, 8), line(700, 2)]);
  },
);

test.each([0, 4000])(
  "a long spectrogram has a bounded size and keeps a tone in its place, expecting %s s",
  (expectedS) => {
    const stream = { rateHz: 500, gainAt: () => 1 };
    const recorder = recordSpectrogram({ low: stream, middle: stream }, 0, expectedS);
    for (let second = 0; second < 4000; second++) {
      const tone = (_, at) => 10 * Math.SQRT2 * Math.sin((2 * Math.PI * 200 * at) / 500);
      const left = second === 3700 || second === 3701 ? new Float32Array(500).map(tone) : new Float32Array(500);
      // The missing coil must not take the other's spectrum with it.
      recorder.push("middle", left, new Float32Array(500).fill(NaN));
    }
    const spectrogram = recorder.finish();
    const { left, edgesHz } = spectrogram.middle;
    expect(left.length).toBeLessThanOrEqual(3000 * (edgesHz.length - 1));
    const strongest = (side, timeS) => Math.max(...spectrumOf(spectrogram, { startS: timeS, endS: timeS })[side]);
    expect([3696, 3701, 3706].map((timeS) => strongest("left", timeS) > 18)).toEqual([false, true, false]);
    expect(strongest("right", 3701)).toBeCloseTo(-30);
  },
);
