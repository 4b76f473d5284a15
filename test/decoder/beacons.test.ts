import { expect, it } from "vitest";
import { between, near, onEachBuild } from "./run.js";

const TONES_HZ = [1145, 1445, 1744.5, 2353, 2670.5]; // RIS
const TRACK = { sections: [{ code: 180, durationS: 4, highA: 25 }], testSignals: { toneA: 2 }, noiseA: 0.1 };
const pass = (frequencyHz, rest) => ({ startS: 1, durationS: 0.1, frequencyHz, ...rest });
const everyTone = (rest) => TONES_HZ.map((hertz, at) => pass(hertz, { startS: 0.5 + 0.6 * at, ...rest?.(hertz) }));

onEachBuild(({ run, check }) => {
  it.each([8000, 11025, 44100])("reports each ATBVv tone once, with its time and level, at %i Hz", (sampleRateHz) => {
    for (const durationS of [0.03, 0.4]) {
      for (const share of [0.998, 1, 1.002]) {
        const beacons = everyTone((hertz) => ({ durationS, frequencyHz: share * hertz, levelA: 2 }));
        expect.soft(check({ ...TRACK, sampleRateHz, beacons }, [180]).beacons).toEqual(
          beacons.map(({ startS, frequencyHz }, at) => ({
            startS: near(startS, 0.02),
            endS: near(startS + durationS, 0.02),
            frequencyHz: TONES_HZ[at],
            measuredHz: near(frequencyHz, 0.001 * frequencyHz),
            levelA: near(2, 0.2),
          })),
        );
      }
    }
  });

  it("finds a pass of 30 ms wherever it falls in the 10 ms cycle", () => {
    for (let ms = 0; ms < 10; ms++) {
      const beacons = everyTone(() => ({ durationS: 0.03 })).map((it) => ({ ...it, startS: it.startS + ms / 1000 }));
      expect(run({ ...TRACK, beacons }).beacons.map(({ frequencyHz }) => frequencyHz)).toEqual(TONES_HZ);
    }
  });

  it("tells two passes from one with a dip, and reports one that the end cuts off", () => {
    const beacons = [0.5, 0.62, 1.5, 1.8, 3.95].map((startS) => pass(1445, { startS }));
    expect(run({ ...TRACK, beacons }).beacons).toMatchObject([
      { startS: near(0.5, 0.02), endS: near(0.72, 0.02) },
      { startS: near(1.5, 0.02) },
      { startS: near(1.8, 0.02) },
      { startS: near(3.95, 0.02), endS: between(3.98, 4) },
    ]);
  });

  it.each([
    ["a beacon under the left coil", { beacons: everyTone(() => ({ coil: "left", levelA: 10 })) }],
    ["a tone that is 1 % high", { beacons: everyTone((hertz) => ({ frequencyHz: 1.01 * hertz })) }],
    ["a tone that is 1 % low", { beacons: everyTone((hertz) => ({ frequencyHz: 0.99 * hertz })) }],
    ["a tone of 10 ms", { beacons: everyTone(() => ({ durationS: 0.01, levelA: 5 })) }],
    ["clicks", { impulses: { perMinute: 600, peakA: 400, widthS: 0.0006 } }],
    ["a strong test tone", { testSignals: { toneA: 100 } }],
    [
      "mains harmonics in both coils",
      { traction: [1150, 1450, 1750, 2350].map((frequencyHz) => ({ frequencyHz, levelA: 3 })) },
    ],
    ["loud noise", { noiseA: 5 }],
  ])("takes %s for no beacon", (_, rest) => {
    const real = pass(2353, { startS: 3.6, levelA: 20 });
    const { beacons } = run({ ...TRACK, ...rest, beacons: [...(rest.beacons ?? []), real] });
    expect(beacons).toMatchObject([{ frequencyHz: 2353, startS: near(3.6, 0.02) }]);
  });

  it("takes the tones from the profile", () => {
    const beacons = [pass(1145), pass(900, { startS: 2 })];
    const result = run({ ...TRACK, beacons }, { beacons: { frequenciesHz: [900] } });
    expect(result.beacons).toMatchObject([{ frequencyHz: 900 }]);
  });
});
