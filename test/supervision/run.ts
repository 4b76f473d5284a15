import { createProfile, speedOf } from "../../src/profile/profile.js";
import { supervise } from "../../src/supervision/supervise.js";

/** A value that changes at given times: steps(a, [10, b]) is a until 10 s, then b. */
export const steps =
  (first, ...changes) =>
  (timeS) =>
    changes.findLast(([fromS]) => timeS >= fromS - 1e-9)?.[1] ?? first;

/** 1 during each [from, to), else 0. */
export const during =
  (...spans) =>
  (timeS) =>
    +spans.some(([fromS, toS]) => timeS >= fromS - 1e-9 && timeS < toS - 1e-9);

/** Code 120 leaves the track at 8 s: its last edge comes a little earlier, and it is held until 10 s. */
export const LOST = [
  [0, 120, [0, 7.9]],
  [10, null],
];

/** Code 220 takes over in the track at 8.6 s, and shows at 10 s. */
export const LOWERED = [
  [0, 120, [0, 8.6]],
  [10, 220, [8.7, 60]],
];

/** Code 75 from 10 s until its last edge, and then no code. */
export const leaving = (lastEdgeS = 17) => [
  [0, 120, [0, 10]],
  [12.5, 75, [10, lastEdgeS]],
  [lastEdgeS + 2.36, null],
];

/**
 * Supervises a made-up decode. `codes` lists [shown from, code, evidence?, more keys of the segment?]; each other key
 * is a column of the log, as a constant or a function of time. An undefined column is left out.
 */
export function run({ codes = [[0, 120]], beacons = [], durationS = 60, rowS = 0.1, settings, options, ...columns }) {
  const profile = createProfile(settings);
  const segments = codes.map(([startS, code, evidence, more], index) => {
    const endS = codes[index + 1]?.[0] ?? durationS;
    const [firstS, lastS] = evidence ?? [startS, endS];
    const pulses = code && { startS: firstS, endS: lastS };
    const speedKmh = speedOf(profile, code);
    return { startS, endS, code, speedKmh, measured: null, evidence: pulses, breaks: [], reasons: [], ...more };
  });
  const timeS = Array.from({ length: Math.round(durationS / rowS) + 1 }, (_, row) => row * rowS);
  const log = { timeS };
  for (const [name, value] of Object.entries({ brake: 0, unlock: 0, attention: 0, ...columns })) {
    if (value !== undefined) log[name] = timeS.map((time) => (typeof value === "function" ? value(time) : value));
  }
  const passes = beacons.map(([endS, frequencyHz]) => ({ startS: endS - 0.03, endS, frequencyHz }));
  const result = supervise({ segments, beacons: passes }, log, { profile, ...options });
  const all = (type) => result.events.filter((event) => event.type === type);
  return {
    ...result,
    all,
    times: (type) => all(type).map((event) => event.timeS),
    lamps: result.events.filter(({ lamp }) => lamp).map(({ type, lamp, timeS }) => `${timeS} ${lamp} ${type.slice(5)}`),
    signals: all("cab-signal").map((event) => event.text),
    brake: all("emergency-brake")[0],
    finalState: result.events.at(-1).state,
  };
}
