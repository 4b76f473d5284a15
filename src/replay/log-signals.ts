// What a train log's columns may be called, and the units and values that each takes.
import { InputError } from "../common/errors.js";
import { quoted, quotedList } from "../common/text.js";
import { knownUnit } from "../recording/table/units.js";
import { bare, CAB_SIGNAL_BD, type Signal, SPEED_UNITS } from "./train-log.js";

/** A message lists no more of a log's headings. */
export const LISTED_HEADINGS = 12;

/** Each signal's headings, the usual one first. Case, spaces and punctuation do not count. */
const HEADINGS: Record<Signal, string[]> = {
  timeS: ["time", "t", "timestamp", "datetime", "clock", "utc", "gpstime", "tijd", "tijdstip", "datumtijd"],
  speedKmh: ["speed", "v", "velocity", "km/h", "snelheid"],
  brake: ["brake", "braking", "rem"],
  brakeInverse: ["brake_n"],
  brake2: ["brake2"],
  brake2Inverse: ["brake2_n"],
  pressure1Bar: ["pressure1"],
  pressure2Bar: ["pressure2"],
  direction: ["direction", "richting"],
  cab: ["cab"],
  power: ["power"],
  attention: ["attention"],
  unlock: ["unlock"],
  bd: ["bd"],
  cabSignal: ["cabSignal", "cabinesein"],
  km: ["km", "kilometre", "kilometer", "kilometrering", "chainage", "position", "positie"],
  lat: ["lat", "latitude", "breedtegraad"],
  lon: ["lon", "long", "lng", "longitude", "lengtegraad"],
};
const SIGNALS = Object.keys(HEADINGS) as Signal[];
const PARTNERS: Partial<Record<Signal, Signal>> = {
  brakeInverse: "brake",
  brake2Inverse: "brake2",
  pressure2Bar: "pressure1Bar",
  lat: "lon",
  lon: "lat",
};

/** The units that a quantity is read in, for a message, and what turns each spelling into the signal's own unit. */
type Units = [usable: string, factors: Record<string, number>];
const PRESSURES: Units = ["bar or kPa", { bar: 1, mbar: 0.001, kpa: 0.01 }];
const DEGREES: Units = ["degrees", { deg: 1, degrees: 1, n: 1, e: 1, wgs84: 1 }];
const UNITS: Partial<Record<Signal, Units>> = {
  timeS: ["s", { s: 1, ms: 0.001, utc: 1, local: 1 }],
  speedKmh: ["km/h, m/s or mph", SPEED_UNITS],
  pressure1Bar: PRESSURES,
  pressure2Bar: PRESSURES,
  cabSignal: ["km/h", { kmh: 1, kmu: 1 }],
  km: ["km or m", { km: 1, m: 0.001 }],
  lat: DEGREES,
  lon: DEGREES,
};

/** Cells that stand for numbers. */
export const WORDS = {
  ...{ true: 1, on: 1, yes: 1, waar: 1, forward: 1 },
  ...{ false: 0, off: 0, no: 0, onwaar: 0, neutral: 0 },
  ...{ reverse: -1, bd: CAB_SIGNAL_BD },
};

/** The signal that a heading names, and the unit that it states: "speed_kmh", "Time (ms)". */
export function matchOf(heading: string): { signal: Signal; unit: string; isUsual: boolean } | undefined {
  const [, before = heading, bracketed] = /^([^[(]*)[[(](.*)[\])]$/.exec(heading) ?? [];
  const name = bare(before);
  for (const signal of SIGNALS) {
    for (const [rank, start] of HEADINGS[signal].map(bare).entries()) {
      const suffix = name.slice(start.length);
      const isUnit = Object.hasOwn(UNITS[signal]?.[1] ?? {}, suffix) || (signal === "timeS" && secondsIn(suffix));
      if (name.startsWith(start) && (suffix === "" || isUnit)) {
        return { signal, unit: bracketed ?? suffix, isUsual: rank === 0 };
      }
    }
  }
  return undefined;
}

function secondsIn(unit: string): number | undefined {
  const known = knownUnit(unit);
  return known?.unit === "s" ? known.factor : undefined;
}

/** Each column's signal, if it has one. A column with the usual heading goes before one with another. */
export function signalsOf(headings: readonly string[]): (Signal | undefined)[] {
  const matches = headings.map(matchOf);
  const signals = matches.map((match) =>
    match?.isUsual || !matches.some((other) => other?.isUsual && other.signal === match?.signal)
      ? match?.signal
      : undefined,
  );
  const twice = signals.find((signal, at) => signal && signals.indexOf(signal) < at);
  if (twice) throw new InputError(`it has two "${HEADINGS[twice][0]}" columns; rename one`);
  const needed: Signal[] = ["timeS", ...signals.flatMap((signal) => (signal && PARTNERS[signal]) ?? [])];
  const missing = needed.find((signal) => !signals.includes(signal));
  if (!missing) return signals;
  throw new InputError(
    `the train log needs a "${HEADINGS[missing][0]}" column, but its columns are ${quotedList(headings, LISTED_HEADINGS)}`,
  );
}

/** What turns a column's values into the signal's own unit. */
export function factorOf(signal: Signal, heading: string, unitBelow: string): number {
  const unit = matchOf(heading)?.unit || unitBelow.replace(/^[[(](.*)[\])]$/, "$1");
  const units = UNITS[signal];
  if (!units || bare(unit) === "") return 1;
  const [usable, factors] = units;
  const factor = (signal === "timeS" && secondsIn(unit)) || (Object.hasOwn(factors, bare(unit)) && factors[bare(unit)]);
  if (factor) return factor;
  throw new InputError(`column ${quoted(heading)} is in ${quoted(unit)}; save it in ${usable}`);
}

export function textInColumn(signal: Signal, cell: string): string {
  const form = { timeS: "seconds, 14:32:10 or 2026-03-02 14:32:10", cabSignal: "a speed or BD" }[signal as string];
  return `its "${HEADINGS[signal][0]}" column holds text, such as ${quoted(cell)}; write it as ${form ?? "numbers"}`;
}

/** What a signal may be, where that is less than any number. */
const RANGES: Partial<Record<Signal, [allowed: string, holds: (value: number) => boolean]>> = {
  direction: ["1, 0 or -1", (value) => value === 0 || Math.abs(value) === 1],
  cabSignal: ["a speed or BD", (value) => value >= 0 || value === CAB_SIGNAL_BD],
  lat: ["decimal degrees, from -90 to 90", (value) => Math.abs(value) <= 90],
  lon: ["decimal degrees, from -180 to 180", (value) => Math.abs(value) <= 180],
};
const SWITCH: (typeof RANGES)[Signal] = ["0 or 1", (value) => value === 0 || value === 1];

export function checked(signal: Signal, value: number, line: number): number {
  const range = RANGES[signal] ?? (signal in UNITS ? undefined : SWITCH);
  if (!range || Number.isNaN(value) || range[1](value)) return value;
  throw new InputError(`line ${line}: "${HEADINGS[signal][0]}" must be ${range[0]}, not ${value}`);
}
