import { expect, test } from "vitest";
import { LOST, run, steps } from "./run.js";

/** The clean run shows 40 km/h from 10 s, and brakes at 12.6 s. */
const withFaults = (faults, more) => run({ codes: LOST, speedKmh: 120, durationS: 20, options: { faults }, ...more });
const brake = { target: "brake-command", startS: 12.6, endS: 12.65 };
const cab = { target: "cab-signal", startS: 10, endS: 10.01 };

test.each([
  ["a lost brake command", [{ ...brake, kind: "lost" }], "CAT4", 0.1, 0],
  ["a corrupt one", [{ ...brake, kind: "corrupt" }], "CAT4", 0.1, 0],
  ["the message before it, repeated", [{ ...brake, kind: "repeated" }], "CAT4", 0.1, 0],
  ["late ones", [{ ...brake, kind: "late", endS: 20, delayS: 0.7 }], "CAT4", 0.7, 0],
  ["all of them lost, detected", [{ ...brake, kind: "lost", endS: 20, detected: true }], "CAT4", 2, 0],
  ["lost for 3 s, undetected", [{ ...brake, kind: "lost", endS: 15.6 }], "CAT4", 3, 0],
  ["lost for longer", [{ ...brake, kind: "lost", endS: 15.7 }], "CAT3", 3.1, 0],
  ["a lost cab signal, detected", [{ ...cab, kind: "lost", detected: true }], null, 0, 2],
  ["the same, undetected", [{ ...cab, kind: "lost" }], "CAT5", 0, 10.01],
  ["a cab signal that is corrupted downward", [{ ...cab, kind: "corrupt", valueKmh: 10 }], null, 0, 0],
  [
    "both messages lost briefly",
    [
      { ...cab, kind: "late" },
      { ...brake, kind: "lost" },
    ],
    "CAT2",
    0.1,
    1,
  ],
  [
    "both lost for good",
    [
      { ...cab, kind: "lost" },
      { ...brake, kind: "lost", endS: 21 },
    ],
    "CAT1",
    7.41,
    10.01,
  ],
  [
    "the same with an error of 7 km/h",
    [
      { ...cab, kind: "corrupt", valueKmh: 47 },
      { ...brake, kind: "lost", endS: 21 },
    ],
    "CAT2",
    7.41,
    10.01,
  ],
  ["a corrupt stored state", [{ target: "state", kind: "corrupt", startS: 11, endS: 11.01 }], "CAT1", 9.01, 9.01],
  [
    "a wrong calculation at the gong",
    [{ target: "calculation", kind: "corrupt", startS: 10, endS: 10.02 }],
    null,
    0,
    0,
  ],
])("%s", (_, faults, category, permissiveS, tooHighS) => {
  expect(withFaults(faults).hazard).toMatchObject({ category, permissiveS, tooHighS });
});

test("the timeline has the fault, and what ETCS did", () => {
  const result = withFaults([{ ...brake, kind: "lost" }]);
  expect([result.times("unit-fault"), result.brake.timeS]).toEqual([[12.6], 12.6]);
  expect(result.all("etcs").map(({ timeS, text }) => [timeS, text])).toEqual([
    [10, "the display shows 40 km/h"],
    [12.7, "the emergency brake is applied"],
  ]);
  expect(withFaults([])).not.toHaveProperty("hazard");
});

test("speeds that stop coming brake the train, and an old one that is repeated undetected does not", () => {
  const speeding = (fault) =>
    withFaults([{ target: "speed", startS: 2, ...fault }], { codes: [[0, 120]], speedKmh: steps(120, [3, 140]) });
  for (const detected of [true, false]) {
    expect(speeding({ kind: "lost", detected }).brake).toMatchObject({ timeS: 3.9, cause: "no-speed" });
  }
  expect(speeding({ kind: "repeated" })).toMatchObject({ brake: undefined, hazard: { category: "CAT3" } });
});

test("a missed ATBVv brake is CAT4, however long", () => {
  const settings = { atbvv: { at30mHz: [1445], decelerationMps2: 1, releaseSpeedKmh: 10 } };
  const { hazard } = withFaults([{ target: "brake-command", kind: "lost" }], {
    speedKmh: 36,
    beacons: [[5, 1445]],
    settings,
  });
  expect(hazard).toMatchObject({ category: "CAT4", permissiveS: 15.01 });
});

test("only a message can be lost, late, repeated or detected", () => {
  expect(() => withFaults([{ target: "state", kind: "late" }])).toThrow(/state fault is in the unit itself/);
});
