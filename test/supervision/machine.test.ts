import { describe, expect, test } from "vitest";
import { during, run, steps } from "./run.js";

const LOST = [
  [0, 120],
  [10, null],
];
const LOWERED = [
  [0, 120],
  [10, 220],
];
const LOCOMOTIVE = { train: { type: "locomotive" } };

describe("cab signal", () => {
  test.each([
    [null, "yellow 40"],
    [270, "yellow 40"],
    [220, "yellow 60"],
    [180, "yellow 80"],
    [147, "yellow 80"],
    [120, "yellow 130"],
    [96, "green"],
  ])("code %s shows %s", (code, signal) => {
    expect(run({ codes: [[0, code]], speedKmh: 0, durationS: 1 }).signals).toEqual([signal]);
  });

  test("is green where the code reaches the train's own maximum", () => {
    expect(run({ speedKmh: 0, settings: { train: { maxSpeedKmh: 130 } } }).signals).toEqual(["green"]);
  });

  test("takes its speed levels from the profile", () => {
    const fast = { codes: [[0, 96]], speedKmh: 160 };
    expect(run(fast).brake).toBeDefined();
    expect(run({ ...fast, settings: { speedsKmh: { code96: 160 } } }).brake).toBeUndefined();
  });

  test("sounds the gong at each change of signal, not of code", () => {
    const codes = [120, 180, 147, null, 270, 96].map((code, index) => [index * 5, code]);
    expect(run({ codes, speedKmh: 30 }).times("gong")).toEqual([5, 15, 25]);
  });

  test.each([
    ["the direction", { speedKmh: 46, direction: -1 }],
    ["a negative speed", { speedKmh: -46 }],
  ])("limits reversing, known by %s, to 40 km/h", (_, log) => {
    expect(run(log).brake).toMatchObject({ timeS: 5, limitKmh: 40, text: expect.stringContaining("reversing") });
    expect(run({ speedKmh: 45, direction: -1 }).brake).toBeUndefined();
  });

  test("already shows a code that is there when the recording begins", () => {
    const found = (firstEdgeS) => [
      [0, null],
      [firstEdgeS + 1.6, 120, [firstEdgeS, 60]],
    ];
    expect(run({ codes: found(0.3), speedKmh: 120 })).toMatchObject({ signals: ["yellow 130"], brake: undefined });
    expect(run({ codes: found(4), speedKmh: 120 }).brake.timeS).toBe(5);
  });
});

describe("constant", () => {
  test.each([
    ["multiple unit", {}, 135],
    ["locomotive", LOCOMOTIVE, 133],
    ["train with its own margin", { train: { marginKmh: 1 } }, 131],
  ])("a %s gets the bell above its margin, and the brake 5 s later", (_, settings, allowedKmh) => {
    const result = run({ settings, speedKmh: steps(allowedKmh, [10, allowedKmh + 0.1]) });
    expect(result.times("bell-on")).toEqual([10]);
    expect(result.brake).toMatchObject({ timeS: 15, cause: "overspeed" });
  });

  test("overspeed must be unbroken", () => {
    const result = run({ speedKmh: steps(140, [4.9, 130], [5, 140]) });
    expect(result.times("emergency-brake")).toEqual([10]);
  });

  test("braking silences the bell, and braking down to the margin gives the release bell", () => {
    const result = run({ speedKmh: steps(140, [20, 135]), brake: during([3, 21]) });
    expect([result.times("bell-off"), result.times("release-bell"), result.brake]).toEqual([[3.03], [20], undefined]);
  });

  test("coasting down gives no release bell", () => {
    const result = run({ speedKmh: steps(140, [3, 130]) });
    expect([result.times("bell-off"), result.times("release-bell")]).toEqual([[3], []]);
  });

  test("goes to braking only when the signal changes above the new limit and margin", () => {
    expect(run({ codes: LOWERED, speedKmh: 65 }).times("braking")).toEqual([]);
    expect(run({ codes: LOWERED, speedKmh: 65.1 }).times("braking")).toEqual([10]);
  });

  test("a change of state resets the timers", () => {
    const result = run({ codes: LOWERED, speedKmh: steps(130, [6, 140]) });
    expect(result.times("bell-on")).toEqual([6, 10.5]);
    expect(result.brake.timeS).toBeGreaterThan(12.2);
  });
});

describe("braking", () => {
  test.each([
    ["lost", LOST, 12.35, "Code 120 was lost at 10.00 s"],
    ["lowered", LOWERED, 15.8, "Code 120 was lowered to code 220 at 10.00 s"],
  ])("a %s code gives the gong, the bell and the brake", (_, codes, brakeS, change) => {
    const result = run({ codes, speedKmh: 120 });
    expect([result.times("gong"), result.times("bell-on")]).toEqual([[10], [10.5]]);
    expect(result.brake).toMatchObject({ timeS: brakeS, cause: "no-braking" });
    for (const fact of [change, "120 km/h", "the bell began at 10.50 s"]) expect(result.brake.text).toContain(fact);
  });

  test("the bell rings 1.7 s before the brake, however short the time allowed", () => {
    const result = run({ codes: LOST, speedKmh: 120, settings: { supervision: { codeLostS: 1 } } });
    expect(result.brake.timeS).toBe(12.2);
  });

  test("a driver who brakes at once hears no bell, then the release bell", () => {
    const result = run({ codes: LOST, speedKmh: steps(120, [40, 45]), brake: during([10.2, 41]) });
    expect([result.times("bell-on"), result.times("release-bell"), result.brake]).toEqual([[], [40], undefined]);
    expect(result.times("constant")).toEqual([0, 40.03]);
  });

  test("a driver who stops braking too soon gets the bell again, and the brake 1.7 s later", () => {
    const result = run({ codes: LOST, speedKmh: 120, brake: during([11, 20]) });
    expect([result.times("bell-on"), result.brake.timeS]).toEqual([[10.5, 20.03], 21.73]);
  });

  test("a locomotive may release 12 km/h above the limit, and has 20 s to lose the rest", () => {
    const result = run({ settings: LOCOMOTIVE, codes: LOST, speedKmh: steps(120, [20, 52]), brake: during([10, 21]) });
    expect([result.times("release-bell"), result.times("constant")]).toEqual([[20], [0, 40.03]]);
    expect(result.brake).toMatchObject({ timeS: 45.04, cause: "overspeed" });
  });

  test("a code that returns in time ends it", () => {
    const result = run({ codes: [...LOST, [12, 120]], speedKmh: 120 });
    expect([result.times("bell-off"), result.times("constant"), result.brake]).toEqual([[12], [0, 12.03], undefined]);
  });

  test("a further change brings the brake forward, and never puts it off", () => {
    expect(run({ codes: [...LOWERED, [11, null]], speedKmh: 120 }).brake.timeS).toBe(13.35);
    expect(run({ codes: [...LOST, [12, 220]], speedKmh: 120 }).brake.timeS).toBe(12.35);
  });

  test("a driver who obeyed one change gets the full time for the next", () => {
    const codes = [
      [0, 120],
      [10, 180],
      [30, 220],
    ];
    expect(run({ codes, speedKmh: 120, brake: during([11, 30.1]) }).brake.timeS).toBe(35.8);
  });
});

describe("intervention", () => {
  const stops = { codes: LOST, speedKmh: steps(120, [30, 1], [40, 0]) };

  test("ends only at standstill, by the unlock button", () => {
    expect(run(stops).finalState).toBe("intervention");
    const result = run({ ...stops, unlock: during([20, 21], [35, 36], [45, 46]) });
    expect([result.times("brake-released"), result.finalState]).toEqual([[45.03], "constant"]);
  });

  test("needs the button for three cycles", () => {
    expect(run({ ...stops, unlock: during([45, 45.02]) }).finalState).toBe("intervention");
  });

  test("outlasts a better code, code 75, braking and leaving the cab", () => {
    const codes = [...LOST, [14, 96], [16, 75]];
    expect(run({ ...stops, codes, brake: during([13, 60]), cab: during([0, 25]) }).finalState).toBe("intervention");
  });
});

describe("out of service", () => {
  const entry = (lastEdgeS) => [
    [0, 120],
    [12.5, 75, [10, lastEdgeS]],
    [lastEdgeS + 2.36, null],
  ];
  const OUT = entry(17);

  test("follows 6 ± 1 s of code 75, and then nothing is supervised", () => {
    const result = run({ codes: OUT, speedKmh: steps(120, [16, 200]) });
    expect([result.times("out-of-service"), result.signals]).toEqual([[15.83], ["yellow 130", "BD"]]);
    expect([result.times("bell-on"), result.brake]).toEqual([[], undefined]);
  });

  test("the decoder's hold does not count as code 75", () => {
    const result = run({ codes: entry(14.9), speedKmh: 120 });
    expect([result.times("out-of-service"), result.brake.cause]).toEqual([[], "no-braking"]);
  });

  test("the limit of the code before applies while code 75 is timed", () => {
    expect(run({ codes: OUT, speedKmh: steps(120, [10, 140]) }).brake).toMatchObject({ timeS: 15, limitKmh: 130 });
  });

  test("a hold that runs out while code 75 is being decoded does not brake the train", () => {
    const after = (lostS) => run({ codes: [[0, 120], [lostS, null], ...OUT.slice(1)], speedKmh: 120 });
    expect(after(11.5)).toMatchObject({ brake: undefined, finalState: "out-of-service" });
    expect(run({ codes: [[0, 120], [5, null], ...OUT.slice(1)], speedKmh: steps(40, [10, 60]) }).brake.limitKmh).toBe(
      40,
    );
  });

  const button = { codes: [[0, null]], speedKmh: 0, brake: 1, bd: during([10, 13]) };
  test("follows the BD button held 2 s at standstill, braked, with no code or code 75", () => {
    expect(run(button).times("out-of-service")).toEqual([12.03]);
    expect(
      run({
        ...button,
        codes: [
          [0, null],
          [9, 75],
        ],
      }).times("out-of-service"),
    ).toEqual([12.03]);
  });

  test.each([
    ["too briefly", { bd: during([10, 11.9]) }],
    ["while moving", { speedKmh: 2 }],
    ["unbraked", { brake: 0 }],
    ["with a code", { codes: [[0, 220]] }],
  ])("does not follow the BD button held %s", (_, change) => {
    expect(run({ ...button, ...change }).times("out-of-service")).toEqual([]);
  });

  const back = [...OUT, [30, 120]];
  test.each([
    [25.1, 30],
    [34.9, 34.9],
  ])("ends with the attention button at %s s and a code at 30 s", (pressS, constantS) => {
    const result = run({ codes: back, speedKmh: 100, attention: during([pressS, pressS + 0.2]) });
    expect([result.times("constant"), result.brake]).toEqual([[0, constantS], undefined]);
  });

  test("a code without the attention button gives the brake after 5 s", () => {
    expect(run({ codes: back, speedKmh: 100 }).brake).toMatchObject({ timeS: 35, cause: "no-attention" });
  });

  test("the attention button without a code gives the brake after 5 s", () => {
    const result = run({ codes: [...OUT, [30, 75]], speedKmh: 100, attention: during([29, 29.2]) });
    expect(result.brake).toMatchObject({ timeS: 34, cause: "no-code" });
  });

  test("at standstill a code is enough, or the attention button held 2 s", () => {
    expect(run({ codes: back, speedKmh: 0 }).times("constant")).toEqual([0, 30]);
    expect(run({ codes: OUT, speedKmh: 0, attention: during([30, 33]) }).times("constant")).toEqual([0, 32]);
  });

  test("code 75 is timed anew after a return to service", () => {
    const result = run({ codes: entry(50), speedKmh: 0, attention: during([30, 32.1]) });
    expect(result.times("out-of-service")).toEqual([15.83, 37.84]);
  });
});

describe.each([
  ["stand-by", "cab"],
  ["switched-off", "power"],
])("%s", (state, column) => {
  test("has no cab signal and no brake", () => {
    const result = run({ codes: LOST, speedKmh: 150, [column]: 0 });
    expect(result).toMatchObject({ signals: ["dark"], brake: undefined, finalState: state });
    expect([result.times("gong"), result.times("bell-on")]).toEqual([[], []]);
  });

  test("is entered after three cycles, and left for constant at standstill", () => {
    const result = run({ speedKmh: 0, [column]: steps(1, [5, 0], [5.02, 1], [10, 0], [20, 1]) });
    expect([result.times(state), result.times("constant")]).toEqual([[10.03], [0, 20]]);
  });

  test("switching on while moving gives the brake", () => {
    expect(run({ speedKmh: 10, [column]: during([20, 61]) }).brake).toMatchObject({
      timeS: 20,
      cause: "switched-on-moving",
    });
  });
});
