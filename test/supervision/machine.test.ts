// A title begins with the clauses of RIS annex 1, chapter 2, that it holds the unit to.
import { describe, expect, test } from "vitest";
import { during, LOST, LOWERED, leaving, run, steps } from "./run.js";

const LOCOMOTIVE = { train: { type: "locomotive" } };
const OUT = leaving();
const shown = (code, settings) => run({ codes: [[0, code]], speedKmh: 0, durationS: 1, settings }).signals;

describe("cab signal", () => {
  test("6.1, 4.7.2, 4.7.4: each code has its signal", () => {
    expect([null, 270, 220, 180, 147, 120, 96].flatMap((code) => shown(code))).toEqual([
      ...[40, 40, 60, 80, 80, 130].map((kmh) => `yellow ${kmh}`),
      "green",
    ]);
  });

  test("4.7.1: it is green where the code reaches the train's own maximum", () => {
    const train = { maxSpeedKmh: 130 };
    expect([96, 120, 180].flatMap((code) => shown(code, { train }))).toEqual(["green", "green", "yellow 80"]);
  });

  test("4.7.3: the train's own maximum is supervised, with one signal for all codes that reach it", () => {
    const fast = { codes: [96, 120].map((code, at) => [3 * at, code]), settings: { train: { maxSpeedKmh: 100 } } };
    const result = run({ ...fast, speedKmh: 106 });
    expect(result.brake).toMatchObject({ timeS: 5, limitKmh: 100, text: expect.stringContaining("its own maximum") });
    expect([result.times("gong"), run({ ...fast, speedKmh: 105 }).brake]).toEqual([[], undefined]);
  });

  test("the speed levels come from the profile", () => {
    const fast = { codes: [[0, 96]], speedKmh: 160 };
    expect(run(fast).brake).toBeDefined();
    expect(run({ ...fast, settings: { speedsKmh: { code96: 160 } } }).brake).toBeUndefined();
  });

  test("6.3: the gong sounds at each change of signal, not of code", () => {
    const codes = [120, 180, 147, null, 270, 96].map((code, index) => [index * 5, code]);
    expect(run({ codes, speedKmh: 30 }).times("gong")).toEqual([5, 15, 25]);
  });

  test("6.1: reversing is limited to 40 km/h, known by the direction or by a negative speed", () => {
    for (const log of [{ speedKmh: 46, direction: -1 }, { speedKmh: -46 }]) {
      expect(run(log).brake).toMatchObject({ timeS: 5, limitKmh: 40, text: expect.stringContaining("reversing") });
    }
    expect(run({ speedKmh: 45, direction: -1 }).brake).toBeUndefined();
  });

  test("1.1: the speed that is shown is the one that is supervised", () => {
    expect(run({ speedKmh: 137.5 }).brake).toMatchObject({ speedKmh: 137.5, cause: "overspeed" });
  });

  test("6.2: the white lamp shows that the driver brakes, while the speed is supervised", () => {
    const result = run({ codes: OUT, speedKmh: 100, brake: during([2, 4], [30, 35]) });
    expect(result.lamps).toEqual(["2.03 white on", "4.03 white off", "16.03 blue on"]);
  });
});

describe("constant", () => {
  test("7.1, 7.3: the bell rings above the margin, and the brake comes 5 s later", () => {
    for (const [settings, allowedKmh] of [
      [{}, 135],
      [LOCOMOTIVE, 133],
      [{ train: { marginKmh: 1 } }, 131],
    ]) {
      const result = run({ settings, speedKmh: steps(allowedKmh, [10, allowedKmh + 0.1]) });
      expect(result.times("bell-on")).toEqual([10]);
      expect(result.brake).toMatchObject({ timeS: 15, cause: "overspeed" });
    }
  });

  test("overspeed must be unbroken, but one wrong cycle does not break it", () => {
    expect(run({ speedKmh: steps(140, [4.9, 130], [5, 140]) }).brake.timeS).toBe(10);
    expect(run({ speedKmh: steps(140, [4.9, 130], [4.91, 140]), rowS: 0.01, durationS: 6 }).brake.timeS).toBe(5);
    expect(run({ speedKmh: steps(140, [5, 130]) }).brake).toBeUndefined();
  });

  test("7.2: braking down to the margin gives the release bell, and coasting down does not", () => {
    const result = run({ speedKmh: steps(140, [20, 135]), brake: during([3, 21]) });
    expect([result.times("bell-off"), result.times("release-bell"), result.brake]).toEqual([
      [3.03],
      [20.03],
      undefined,
    ]);
    const coasting = run({ speedKmh: steps(140, [3, 130]) });
    expect([coasting.times("bell-off"), coasting.times("release-bell")]).toEqual([[3.03], []]);
  });

  test("7.4: a change of signal leads to braking only above the new limit and margin", () => {
    expect(run({ codes: LOWERED, speedKmh: 65 }).times("braking")).toEqual([]);
    expect(run({ codes: LOWERED, speedKmh: 65.1 }).times("braking")).toEqual([10]);
    expect(run({ codes: LOWERED, speedKmh: steps(65, [10.1, 66]) }).times("braking")).toEqual([]);
  });

  test("a change of state resets the timers", () => {
    const result = run({ codes: LOWERED, speedKmh: steps(130, [6, 140]) });
    expect([result.times("bell-on"), result.brake.timeS]).toEqual([[6, 10.5], 16.35]);
  });
});

describe("braking", () => {
  test("8.1, 8.4: a lost or lower code gives the gong, the bell and the brake, timed from the track", () => {
    for (const [codes, brakeS, change] of [
      [LOST, 12.6, "Code 120 was lost at 10.00 s"],
      [LOWERED, 16.35, "Code 120 was lowered to code 220 at 10.00 s"],
    ]) {
      const result = run({ codes, speedKmh: 120 });
      expect([result.times("gong"), result.times("bell-on")]).toEqual([[10], [10.5]]);
      expect(result.brake).toMatchObject({ timeS: brakeS, cause: "no-braking" });
      for (const fact of [change, "120 km/h", "the bell began at 10.50 s"]) expect(result.brake.text).toContain(fact);
    }
  });

  const heldUntil = (endS) => run({ codes: [LOST[0], [endS, null]], speedKmh: 120 });
  test("the decoder's hold does not move the brake", () => {
    expect([9.3, 10.4, 10.6].map((endS) => heldUntil(endS).brake.timeS)).toEqual([12.6, 12.6, 12.6]);
  });

  test("8.2: the bell rings 1.7 s before the brake, however late the loss shows", () => {
    const result = heldUntil(11.5);
    expect([result.times("bell-on"), result.brake.timeS]).toEqual([[11.8], 13.5]);
  });

  test("a profile can fix the times from the gong", () => {
    const settings = { supervision: { codeLostS: 2.35, codeLoweredS: 5.8 } };
    expect([LOST, LOWERED].map((codes) => run({ codes, settings, speedKmh: 120 }).brake.timeS)).toEqual([12.35, 15.8]);
  });

  test("8.3, 8.5: a driver who brakes at once hears no bell, then the release bell, and is back in constant", () => {
    const result = run({ codes: LOST, speedKmh: steps(120, [40, 45]), brake: during([10.2, 41]) });
    expect([result.times("bell-on"), result.times("release-bell"), result.brake]).toEqual([[], [40.03], undefined]);
    expect(result.times("constant")).toEqual([0, 40.03]);
  });

  test("a driver who stops braking too soon gets the bell again, and the brake 1.7 s later", () => {
    const result = run({ codes: LOST, speedKmh: 120, brake: during([11, 20]) });
    expect([result.times("bell-on"), result.brake.timeS]).toEqual([[10.5, 20.03], 21.73]);
  });

  test("8.6: a locomotive may release 12 km/h above the limit, and has 20 s to lose the rest", () => {
    const result = run({ settings: LOCOMOTIVE, codes: LOST, speedKmh: steps(120, [20, 52]), brake: during([10, 21]) });
    expect([result.times("release-bell"), result.times("constant")]).toEqual([[20.03], [0, 40.03]]);
    expect(result.brake).toMatchObject({ timeS: 45.04, cause: "overspeed" });
  });

  test("a code that returns in time ends it", () => {
    const result = run({ codes: [...LOST, [12.6, 120]], speedKmh: 120 });
    expect([result.times("bell-off"), result.times("constant"), result.brake]).toEqual([[12.6], [0, 12.63], undefined]);
  });

  test("8.4: a border before a lower code leaves the time for a lower code, and a longer loss does not", () => {
    const lower = (firstEdgeS) => run({ codes: [...LOST, [firstEdgeS + 1.2, 180, [firstEdgeS, 60]]], speedKmh: 120 });
    expect(lower(9.4).brake).toMatchObject({ timeS: 16.72, text: expect.stringContaining("lowered to code 180") });
    expect(lower(11).brake.timeS).toBe(12.6);
  });

  test("a further change brings the brake forward, and never puts it off", () => {
    const then = (lastEdgeS, ...more) =>
      run({ codes: [LOWERED[0], [10, 220, [8.7, lastEdgeS]], ...more], speedKmh: 120 }).brake.timeS;
    expect(then(10, [12, null])).toBe(14.65);
    expect(then(14, [16, null])).toBe(16.35);
    expect(then(10, [12, null], [12.6, 180, [11.4, 60]])).toBe(16.35);
  });

  test("a driver who obeyed one change gets the full time for the next", () => {
    const codes = [LOWERED[0], [10, 180, [8.7, 29]], [30, 220, [29, 60]]];
    expect(run({ codes, speedKmh: 120, brake: during([11, 30.1]) }).brake.timeS).toBe(36.75);
  });
});

describe("intervention", () => {
  const stops = { codes: LOST, speedKmh: steps(120, [30, 1], [40, 0]) };

  test("5.1, 5.3, 5.4: the brake and the red lamp stay on until the driver unlocks at standstill", () => {
    expect(run(stops).finalState).toBe("intervention");
    const result = run({ ...stops, unlock: during([20, 21], [35, 36], [45, 46]) });
    expect([result.times("brake-released"), result.finalState]).toEqual([[45.03], "constant"]);
    expect([result.lamps, result.brake.lamps]).toEqual([["12.6 red on", "45.03 red off"], ["red"]]);
  });

  test("needs the button for three cycles", () => {
    expect(run({ ...stops, rowS: 0.01, unlock: during([45, 45.02]) }).finalState).toBe("intervention");
  });

  test("1.3: an intervention outlasts leaving the cab, a better code, code 75 and braking", () => {
    const codes = [...LOST, [14, 96], [16, 75]];
    expect(run({ ...stops, codes, brake: during([13, 60]), cab: during([0, 25]) }).finalState).toBe("intervention");
  });

  test("1.2: switching off ends an intervention, at standstill only", () => {
    const result = run({ ...stops, power: during([0, 20]) });
    expect(["switch-off-ignored", "brake-released", "switched-off"].map(result.times)).toEqual([
      [20],
      [40.03],
      [40.03],
    ]);
  });
});

describe("out of service", () => {
  test("6.4, 4.1, 4.3: unbroken code 75 gives five gongs, and then nothing is shown or supervised", () => {
    const result = run({ codes: OUT, speedKmh: steps(120, [16.1, 200]) });
    expect([result.times("out-of-service"), result.signals]).toEqual([[16.03], ["yellow 130", "BD"]]);
    expect(result.times("gong")).toEqual([16.03, 16.83, 17.63, 18.43, 19.23]);
    expect([result.times("bell-on"), result.brake]).toEqual([[], undefined]);
  });

  test("a change of state does not interrupt the five gongs", () => {
    const result = run({ codes: OUT, speedKmh: 30, cab: during([0, 17]) });
    expect([result.times("stand-by"), result.times("gong").length]).toEqual([[17.03], 5]);
  });

  test("the decoder's hold does not count as code 75", () => {
    const result = run({ codes: leaving(14.9), speedKmh: 120 });
    expect([result.times("out-of-service"), result.brake.cause]).toEqual([[], "no-braking"]);
  });

  test("the limit of the code before applies while code 75 is timed", () => {
    expect(run({ codes: OUT, speedKmh: steps(120, [10, 140]) }).brake).toMatchObject({ timeS: 15, limitKmh: 130 });
  });

  test("a border before code 75 keeps that limit, and a longer loss does not", () => {
    const after = (lastEdgeS) => [[0, 120, [0, lastEdgeS]], [lastEdgeS + 1.3, null], ...OUT.slice(1)];
    expect(run({ codes: after(8.5), speedKmh: 120 })).toMatchObject({ brake: undefined, finalState: "out-of-service" });
    expect(run({ codes: after(4), speedKmh: steps(40, [10, 60]) }).brake.limitKmh).toBe(40);
  });

  test("6.5: the BD button works if held 2 s at standstill, braked, with no code or code 75", () => {
    const button = { codes: [[0, null]], durationS: 15, speedKmh: 0, brake: 1, bd: during([10, 13]) };
    const outS = (change) => run({ ...button, ...change }).times("out-of-service");
    expect(
      [
        {},
        {
          codes: [
            [0, null],
            [9, 75],
          ],
        },
      ].flatMap(outS),
    ).toEqual([12.03, 12.03]);
    expect([{ bd: during([10, 11.9]) }, { speedKmh: 2 }, { brake: 0 }, { codes: [[0, 220]] }].flatMap(outS)).toEqual(
      [],
    );
  });

  /** Code 96 is in the track from 30 s, and shows 2.8 s later. */
  const back = (lastEdgeS = 60, more = {}) => [...OUT, [32.8, 96, [30, lastEdgeS], more]];
  const pressed = (pressS) => during([pressS, pressS + 0.2]);

  test("4.4: the attention button ends it, from 5 s before the code begins until 5 s after", () => {
    for (const [pressS, constantS] of [
      [25.1, 32.8],
      [34.9, 34.9],
    ]) {
      const result = run({ codes: back(), speedKmh: 100, attention: pressed(pressS) });
      expect([result.times("constant"), result.brake]).toEqual([[0, constantS], undefined]);
    }
  });

  test("4.2: the blue lamp is lit until the attention button is pressed", () => {
    expect(run({ codes: back(), speedKmh: 100, attention: pressed(28) }).lamps).toEqual([
      "16.03 blue on",
      "28 blue off",
    ]);
  });

  test("4.5: the attention button with no code in 5 s gives the brake, if it is pressed while moving", () => {
    const brake = (codes, speedKmh) => run({ codes, speedKmh, attention: pressed(24.9) }).brake;
    expect(brake(back(), 100)).toMatchObject({ timeS: 29.9, cause: "no-code" });
    expect(brake([...OUT, [28, 75]], 100)).toMatchObject({ timeS: 29.9, cause: "no-code" });
    expect(brake(OUT, steps(0, [26, 10]))).toBeUndefined();
  });

  test("4.6: 5 s of unbroken code in the track, with no attention, gives the brake", () => {
    const brake = (codes) => run({ codes, speedKmh: 100 }).brake;
    expect(brake(back())).toMatchObject({ timeS: 35, cause: "no-attention" });
    expect(brake([...back(33.9), [36.2, null]])).toBeUndefined();
    expect(brake(back(60, { breaks: [{ startS: 33, endS: 34.6 }] })).timeS).toBe(39.6);
    expect(brake([...back(33), [34.5, 180, [33.2, 60]]]).timeS).toBe(35);
    expect(brake([...back(33), [35.6, 180, [34.4, 60]]]).timeS).toBe(39.4);
  });

  test("4.7: at standstill a code ends it, or the attention button held 2 s", () => {
    const constantS = (codes, attention) => run({ codes, speedKmh: 0, attention }).times("constant");
    expect(constantS(back(), 0)).toEqual([0, 32.8]);
    expect([constantS(OUT, during([30, 33])), constantS(OUT, during([30, 31.9]))]).toEqual([[0, 32], [0]]);
  });

  test("code 75 is timed anew after a return to service", () => {
    const result = run({ codes: leaving(50), speedKmh: 0, attention: during([30, 32.1]) });
    expect(result.times("out-of-service")).toEqual([16.03, 38.04]);
  });
});

describe("stand-by and switched off", () => {
  const STATES = [
    ["stand-by", "cab"],
    ["switched-off", "power"],
  ];

  test("2.1, 2.2, 3.1, 3.2: there is no cab signal and no brake", () => {
    for (const [state, column] of STATES) {
      const result = run({ codes: LOST, speedKmh: 150, [column]: 0 });
      expect(result).toMatchObject({ signals: ["dark"], brake: undefined, finalState: state });
      expect([result.times("gong"), result.times("bell-on")]).toEqual([[], []]);
    }
  });

  test("1.2, 1.3, 3.3: each is entered after three cycles, and left for constant at standstill", () => {
    for (const [state, column] of STATES) {
      const log = { speedKmh: 0, [column]: steps(1, [5, 0], [5.02, 1], [10, 0], [20, 1]) };
      const result = run({ ...log, rowS: 0.01, durationS: 21 });
      expect([result.times(state), result.times("constant")]).toEqual([[10.03], [0, 20]]);
    }
  });

  test("a unit that is switched off while moving goes on supervising, and sees the driver brake", () => {
    const moving = { codes: LOST, speedKmh: 120, power: during([0, 5]) };
    expect([run(moving).brake.timeS, run({ ...moving, brake: during([11, 61]) }).brake]).toEqual([12.6, undefined]);
  });

  test("2.3: manning a cab while moving gives constant", () => {
    const result = run({ speedKmh: 30, cab: during([20, 61]) });
    expect([result.times("constant"), result.brake]).toEqual([[20], undefined]);
  });

  test("3.4: switching on with no cab manned gives stand-by", () => {
    expect(run({ speedKmh: 0, cab: 0, power: during([20, 61]) }).times("stand-by")).toEqual([20.03]);
  });

  test("3.5: switching on while moving gives the brake, manned or not", () => {
    for (const cab of [0, 1]) {
      expect(run({ speedKmh: 10, cab, power: during([20, 61]) }).brake).toMatchObject({
        timeS: 20,
        cause: "switched-on-moving",
      });
    }
  });
});
