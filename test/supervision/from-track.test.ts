// The times of the RIS count from the track signal, so these run the decoder too.
import { expect, test } from "vitest";
import { decode, supervise } from "../../src/index.js";
import { createRandom } from "../../src/synth/random.js";
import { render } from "../../src/synth/render.js";

const DURATION_S = 24;

/** The first time of each type of event, counted from the end of the first section. */
function timesAfter(sections, speedKmh, pressS = NaN) {
  const timeS = Array.from({ length: DURATION_S + 1 }, (_, second) => second);
  const column = (value) => timeS.map((time) => +value(time));
  const log = {
    timeS,
    speedKmh: column(() => speedKmh),
    brake: column(() => 0),
    attention: column((time) => time === pressS),
  };
  const { events } = supervise(
    decode(render({ sampleRateHz: 1000, durationS: DURATION_S, noiseA: 0.2, sections })),
    log,
  );
  return Object.fromEntries(events.toReversed().map((event) => [event.type, event.timeS - sections[0].durationS]));
}

/** Sections with any legal duty cycle, that begin and end anywhere in a period. */
function* cases(count) {
  const random = createRandom(5);
  const keying = () => ({ dutyCycle: 0.2 + 0.6 * random(), keyingPhase: random() });
  for (let index = 0; index < count; index++) yield [{ ...keying(), durationS: 6 + random() }, keying()];
}

test.each([
  [96, 140],
  [120, 130],
  [147, 80],
  [180, 80],
  [220, 60],
])("code %s ends: the brake comes after about 4.6 s, and at most 4.8 s", (code, speedKmh) => {
  const brakesS = [...cases(8)].map(([first]) => {
    const after = timesAfter([{ ...first, code }], speedKmh);
    expect(after["emergency-brake"] - after["bell-on"]).toBeGreaterThan(1.699);
    return after["emergency-brake"];
  });
  expect(Math.max(...brakesS)).toBeLessThanOrEqual(4.8);
  expect(Math.abs(brakesS.reduce((sum, value) => sum + value) / brakesS.length - 4.6)).toBeLessThan(0.15);
});

test.each([120, 147, 180, 220, 270])("lower code %s starts: the brake comes within 8.3 s", (code) => {
  for (const [at, [first, second]] of [...cases(6)].entries()) {
    const gapS = 0.7 * (at % 3);
    const after = timesAfter(
      [
        { ...first, code: 96 },
        { ...second, code, gapS, durationS: 15 },
      ],
      140,
    );
    expect(after["emergency-brake"] - gapS).toBeLessThanOrEqual(8.3);
    // A border does not leave the driver only the time for a lost code.
    expect(after["emergency-brake"] - gapS).toBeGreaterThan(6.5);
    expect(after["emergency-brake"] - after["bell-on"]).toBeGreaterThan(1.699);
  }
});

test.each([0, 0.7, 1.4])("code 75 after a border of %s s: out of service after 6 ± 1 s, and no brake", (gapS) => {
  for (const [first, second] of cases(8)) {
    const after = timesAfter(
      [
        { ...first, code: 120 },
        { ...second, code: 75, gapS, durationS: 7 },
      ],
      120,
    );
    expect(Math.abs(after["out-of-service"] - gapS - 6)).toBeLessThanOrEqual(1);
    expect(after["emergency-brake"]).toBeUndefined();
  }
});

test("less than 5 s of code 75 leaves the unit in service", () => {
  for (const [first, second] of cases(8)) {
    const after = timesAfter(
      [
        { ...first, code: 120 },
        { ...second, code: 75, durationS: 4.95 },
      ],
      120,
    );
    expect([after["out-of-service"], after["emergency-brake"] > 0]).toEqual([undefined, true]);
  }
});

test("code 75 that is broken by a border is timed anew", () => {
  const broken = (durationS) => [
    { code: 120, durationS: 6 },
    { code: 75, durationS: 4 },
    { code: 75, gapS: 1.2, durationS },
  ];
  expect(timesAfter(broken(4), 120)["out-of-service"]).toBeUndefined();
  expect(Math.abs(timesAfter(broken(8), 120)["out-of-service"] - 5.2 - 6)).toBeLessThanOrEqual(1);
});

test.each([96, 147, 220])(
  "out of service, code %s starts: the driver has from 5 ± 1 s before it until 5 ± 1 s after",
  (code) => {
    for (const [, keying] of cases(3)) {
      const brakeS = (pressS, durationS = 10) =>
        timesAfter([{ code: 75, durationS: 4 }, { durationS: 7 }, { ...keying, code, durationS }], 30, pressS)[
          "emergency-brake"
        ] - 7;
      expect([brakeS(7), brakeS(15), brakeS(NaN, 3.95)]).toEqual([NaN, NaN, NaN]);
      expect(Math.abs(brakeS() - 5)).toBeLessThanOrEqual(1);
      expect(brakeS(5)).toBeLessThanOrEqual(0);
    }
  },
);
