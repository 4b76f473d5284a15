// Logs as trains write them: begun in the middle of a run, with columns missing, and with the real unit's cab signal.
import { describe, expect, test } from "vitest";
import { formatSupervision } from "../../src/supervision/format.js";
import { during, LOST, LOWERED, leaving, run, steps } from "./run.js";

const NONE = [[0, null]];
const levels = { left: { highA: 9 }, right: { highA: 3.1 } };
const WEAK = { name: "weak-signal", side: "right", text: "the right rail has 3.1 A", ...levels };

describe("the state at the start", () => {
  test("a code that is in the track from the start is already shown", () => {
    const found = (firstEdgeS) => [...NONE, [firstEdgeS + 1.6, 120, [firstEdgeS, 60]]];
    expect(run({ codes: found(0.3), speedKmh: 120 })).toMatchObject({ signals: ["yellow 130"], brake: undefined });
    expect(run({ codes: found(4), speedKmh: 120 }).brake.timeS).toBe(5);
  });

  test.each([
    ["the track has code 75", { codes: [...NONE, [3, 75, [0.5, 60]]], speedKmh: 100 }],
    ["keeps its speed", { codes: NONE, speedKmh: 100 }],
    ["presses the attention button", { codes: [...NONE, [8, 96]], speedKmh: 100, attention: during([7, 7.2]) }],
    ["the last code was 75", { codes: leaving(), speedKmh: steps(NaN, [30, 100]) }],
  ])("is out of service where: %s", (sign, log) => {
    const { start, brake } = run(log);
    expect([start, brake]).toEqual([
      { state: "out-of-service", assumed: true, text: expect.stringContaining(sign) },
      undefined,
    ]);
  });

  test.each([
    ["the train is slowed", { codes: NONE, speedKmh: steps(100, [9, 90]) }],
    ["the track has a weak code", { codes: [[0, null, null, { cause: WEAK }]], speedKmh: 100 }],
    ["the user says so", { codes: NONE, speedKmh: 100, options: { startState: "constant" } }],
    ["the recorder says so", { codes: NONE, speedKmh: 100, cabSignal: 40 }],
  ])("is in service where %s", (_, log) => {
    expect(run(log)).toMatchObject({ start: { state: "constant" }, brake: { timeS: 5 } });
  });

  test("under code 75 and in service, the limit is the recorder's", () => {
    const result = run({ codes: [[0, 75]], speedKmh: 70, cabSignal: steps(80, [5, -1]) });
    expect(result).toMatchObject({ signals: ["yellow 80", "BD"], brake: undefined, differences: [] });
  });

  test("an unknown state is refused", () => {
    expect(() => run({ speedKmh: 0, options: { startState: "BD" } })).toThrow(/constant or out-of-service, not "BD"/);
  });
});

describe("what the log lacks", () => {
  test("with no brake column, nothing is claimed about the driver", () => {
    const result = run({ codes: LOST, speedKmh: 120, brake: undefined });
    expect(result.brake).toMatchObject({ timeS: 12.6, conditional: true });
    expect(result.brake.text).toContain("the brake would come at 12.60 s unless the driver braked");
    expect(formatSupervision(result)).not.toMatch(/did not brake|not braking|^Emergency/m);
    expect(result.warnings[0]).toContain("no brake column");
    expect(run({ codes: LOST, speedKmh: 120 }).brake).not.toHaveProperty("conditional");
  });

  test("nor with no attention column", () => {
    const brake = (attention) => run({ codes: [...leaving(), [30, 96]], speedKmh: 100, attention }).brake;
    expect(brake(undefined)).toMatchObject({
      conditional: true,
      text: expect.stringContaining("unless the driver pressed"),
    });
    expect(brake(0).text).toContain("was not pressed");
  });

  const codes = [...LOST, [40, 120]];
  const stopsAndGoes = { codes, speedKmh: steps(120, [15, 60], [20, 0], [45, 100]) };
  test("with no unlock column, the brake ends when the train moves off", () => {
    const result = run({ ...stopsAndGoes, unlock: undefined });
    expect([result.times("brake-released"), result.finalState]).toEqual([[45], "constant"]);
    expect(result.warnings.at(-1)).toMatch(/moved off again .* 12.60 s; the log has no "unlock" column/);
  });

  test("or, for a train that never stopped, when it is within its limit again", () => {
    const result = run({ codes, speedKmh: 100, unlock: undefined });
    expect([result.times("brake-released"), result.warnings.at(-1)]).toEqual([[40], expect.stringContaining("ran on")]);
  });

  test("but not while the train is being stopped", () => {
    const result = run({
      codes: [...LOST, [14, 120]],
      speedKmh: (timeS) => Math.max(0, Math.min(120, 160 - 3 * timeS)),
      unlock: undefined,
    });
    expect([result.finalState, result.warnings.length]).toEqual(["intervention", 1]);
  });

  test("an unlock column with no press keeps the brake on, with a warning", () => {
    const result = run(stopsAndGoes);
    expect([result.finalState, result.warnings.at(-1)]).toEqual(["intervention", expect.stringContaining("no unlock")]);
  });
});

test("what was wrong with the signal leads the story of a brake", () => {
  const { brake } = run({ codes: [LOST[0], [10, null, null, { cause: WEAK }]], speedKmh: 120 });
  expect(brake.text).toMatch(
    /^No code \(weak-signal\): the right rail has 3.1 A\. Code 120 was lost at 10.00 s \(last pulse at 7.90 s\)/,
  );
  expect(brake.codeCause).toBe(WEAK);
});

describe("the recorder", () => {
  const spans = (log) => run({ speedKmh: 30, ...log }).differences.map(({ startS, endS }) => [startS, endS]);

  test("is compared only if the log has it", () => {
    expect(run({ speedKmh: 30 })).not.toHaveProperty("differences");
  });

  test("may make a change 2.5 s apart, and no more", () => {
    const changedAt = (timeS) => spans({ codes: LOWERED, cabSignal: steps(130, [timeS, 60]) });
    expect([7.4, 7.5, 12.5, 12.6].map(changedAt)).toEqual([[[7.4, 10]], [], [], [[10, 12.6]]]);
    expect(spans({ codes: LOWERED, cabSignal: steps(130, [9.5, 40], [11, 60]) })).toEqual([]);
  });

  test("a loss that only one of them has is listed, however short", () => {
    expect(spans({ cabSignal: steps(130, [8, 40], [8.5, 130]) })).toEqual([[8, 8.5]]);
    expect(spans({ codes: [...LOST, [11, 120]], cabSignal: 130 })).toEqual([[10, 11]]);
  });

  test("knows BD, and both ways to note green", () => {
    expect(spans({ codes: leaving(), cabSignal: steps(130, [16.5, -1]) })).toEqual([]);
    expect(spans({ codes: leaving(), cabSignal: steps(130, [19.4, 40]) })).toEqual([[16.03, 60]]);
    const settings = { train: { maxSpeedKmh: 100 } };
    expect([100, 130, 80].map((cabSignal) => spans({ settings, cabSignal }).length)).toEqual([0, 0, 1]);
  });

  test.each([
    [0.4, "points to the unit"],
    [0.03, "points to the signal"],
  ])("a margin of %s just before the difference %s", (margin, verdict) => {
    const at = (timeS, margin) => ({
      timeS,
      code: 120,
      rejection: margin < 0 ? {} : null,
      margin,
      marginName: "high-level",
      measured: levels,
    });
    const assessments = [at(2, 0.01), at(6, margin), at(7, -0.01), at(9, 0.5), at(20, 0.01)];
    expect(
      run({ speedKmh: 30, cabSignal: steps(130, [8, 40], [14, 130]), options: { assessments } }).differences,
    ).toEqual([
      {
        startS: 8,
        endS: 14,
        recorded: "40 km/h",
        replayed: "130 km/h",
        signal: { margin, marginName: "high-level", leftA: 9, rightA: 3.1 },
        text: expect.stringContaining(verdict),
      },
    ]);
  });

  test("a gap that the replay bridged points to the signal", () => {
    const codes = [[0, 120, null, { breaks: [{ startS: 6, endS: 8 }] }]];
    const { differences } = run({ codes, speedKmh: 30, cabSignal: steps(130, [8, 40], [10, 130]) });
    expect(differences[0].text).toContain("a gap from 6.00 to 8.00 s, which points to the signal");
  });

  test("where the replay has no code, the cause is given", () => {
    const { differences } = run({ codes: [LOST[0], [10, null, null, { cause: WEAK }]], speedKmh: 30, cabSignal: 130 });
    expect(differences[0].text).toMatch(/right rail has 3.1 A.*a code that the replay does not accept/);
  });
});
