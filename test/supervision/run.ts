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

/**
 * Supervises a made-up decode. `codes` lists [shown from, code, evidence?]; each other key is a column of the log,
 * as a constant or a function of time.
 */
export function run({ codes = [[0, 120]], beacons = [], durationS = 60, rowS = 0.01, settings = {}, ...columns }) {
  const profile = createProfile(settings);
  const segments = codes.map(([startS, code, evidence], index) => {
    const endS = codes[index + 1]?.[0] ?? durationS;
    const [firstS, lastS] = evidence ?? [startS, endS];
    const pulses = code && { startS: firstS, endS: lastS };
    return {
      startS,
      endS,
      code,
      speedKmh: speedOf(profile, code),
      measured: null,
      evidence: pulses,
      breaks: [],
      reasons: [],
    };
  });
  const timeS = Array.from({ length: Math.round(durationS / rowS) + 1 }, (_, row) => row * rowS);
  const log = { timeS };
  for (const [name, value] of Object.entries({ brake: 0, ...columns })) {
    log[name] = timeS.map((time) => (typeof value === "function" ? value(time) : value));
  }
  const passes = beacons.map(([endS, frequencyHz]) => ({ startS: endS - 0.03, endS, frequencyHz }));
  const result = supervise({ segments, beacons: passes }, log, { profile });
  const all = (type) => result.events.filter((event) => event.type === type);
  return {
    ...result,
    all,
    times: (type) => all(type).map((event) => event.timeS),
    signals: all("cab-signal").map((event) => event.text),
    brake: all("emergency-brake")[0],
    finalState: result.events.at(-1).state,
  };
}
