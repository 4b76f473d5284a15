import { describe, expect, it } from "vitest";
import { createProfile, DEFAULT_PROFILE } from "../../src/profile/profile.js";
import { measureResponse } from "../../src/tune/response.js";
import { between, eventsOf, near, onEachBuild, signalsOf } from "../decoder/run.js";

// Changes to the filter, its pass band, and bands with their limits: from and to in Hz, least and most gain in dB.
// 250 A of mains is 32 dB above the weakest code, and should end up 40 dB below it. A chopper's 5 A should end below 0.1 A.
const CARRIER = [72, 78, -1, 0.5];
const MAINS = [
  [49.8, 50.2, -Infinity, -72],
  [99.8, 100.2, -Infinity, -72],
];
const stopBands = (gainDb) => [
  [0, 50, -Infinity, gainDb],
  [100, 620, -Infinity, gainDb],
];
const notchAt = (hertz) => [hertz - 0.06, hertz + 0.06, -Infinity, -18];
const FILTERS = [
  [{}, [near(67.5, 1), near(84, 0.5)], [CARRIER, ...MAINS, ...stopBands(-40), notchAt(66.67)]],
  [{ notchesHz: [] }, [near(66, 0.3), near(84, 0.3)], [CARRIER, ...MAINS, ...stopBands(-40)]],
  [
    { notchesHz: [], bandwidthHz: 12 },
    [near(69, 0.3), near(81, 0.3)],
    [[72, 78, -1, 0.5], ...MAINS, ...stopBands(-40)],
  ],
  [{ notchesHz: [], bandwidthHz: 26 }, [near(62, 0.3), near(88, 0.3)], [CARRIER, ...MAINS, ...stopBands(-40)]],
  [{ notchesHz: [], stopbandDb: 60 }, [near(66, 0.3), near(84, 0.3)], [CARRIER, ...MAINS, ...stopBands(-60)]],
  [{ notchesHz: [81] }, [near(66, 0.5), near(83.5, 1)], [CARRIER, ...MAINS, notchAt(81)]],
  [
    { notchesHz: [], nullsHz: [16.7, 60] },
    [near(66, 0.3), near(84, 0.3)],
    [CARRIER, [59.8, 60.2, -Infinity, -72], [16.5, 16.9, -Infinity, -72]],
  ],
];

describe("the carrier filter", () => {
  it.each(FILTERS)("keeps within its bands with the changes %j", (filter, passbandHz, bands) => {
    const response = measureResponse(createProfile({ filter }));
    expect.soft(response.passbandHz).toEqual(passbandHz);
    for (const [fromHz, toHz, minDb, maxDb] of bands) {
      const gainsDb = response.gainsDb.filter((_, at) =>
        between(fromHz, toHz).asymmetricMatch(response.frequenciesHz[at]),
      );
      const limits = between(minDb, maxDb);
      expect(gainsDb).not.toEqual([]);
      expect.soft([Math.min(...gainsDb), Math.max(...gainsDb)], `${fromHz} to ${toHz} Hz`).toEqual([limits, limits]);
    }
  });

  it("takes 34 dB off each chopper line, and rises within the shortest pulse of 55 ms", () => {
    const { lines, riseTimeS } = measureResponse(DEFAULT_PROFILE);
    const choppers = lines.filter(({ name }) => name.includes("chopper"));
    expect(choppers).toMatchObject(
      [66.67, 100, 300, 315, 400, 450].map((frequencyHz) => ({ frequencyHz, attenuationDb: between(34, 120) })),
    );
    expect(riseTimeS).toEqual(between(0.02, 0.055));
  });
});

onEachBuild(({ build }) => {
  /** The most that a steady line of 100 A leaves in the left phasor, once the filter has settled. */
  function gainDb(sampleRateHz, frequencyHz) {
    let peakA = 0;
    const onCycle = ({ timeS, leftRe, leftIm }) => {
      if (timeS > 0.2) peakA = Math.max(peakA, Math.hypot(leftRe, leftIm));
    };
    eventsOf(signalsOf({ sampleRateHz, durationS: 0.5, traction: [{ frequencyHz, levelA: 100 }] }), { build, onCycle });
    return 20 * Math.log10(peakA / 100);
  }

  it.each([500, 1000, 1601, 8000, 11025, 44100, 48000, 192000])(
    "passes the carrier and stops traction lines at a sample rate of %i Hz",
    (rate) => {
      expect(gainDb(rate, 75)).toEqual(near(0, 0.1));
      for (const hertz of [49.8, 50, 50.2, 100]) expect.soft(gainDb(rate, hertz), `${hertz} Hz`).toBeLessThan(-72);
      for (const hertz of [300, 315, 400, 450, 600].filter((line) => line < rate / 2)) {
        expect.soft(gainDb(rate, hertz), `${hertz} Hz`).toBeLessThan(-60);
      }
    },
  );
});
