import { InputError } from "../common/errors.js";
import { quoted } from "../common/text.js";
import {
  type Dialect,
  isClock,
  isComment,
  isNumber,
  MAX_CELL_LENGTH,
  parseCell,
  splitCells,
  withoutCommentMark,
  zoneOf,
} from "../recording/table/cells.js";
import { daysOf } from "../recording/table/dates.js";
import { type Line, SEPARATORS, spread } from "../recording/table/dialect.js";
import type { Column, Header } from "../recording/table/header.js";
import { knownUnit, NO_UNIT } from "../recording/table/units.js";
import { bare, type Signal, SPEED_UNITS } from "./train-log.js";

/** Each signal's headings, the usual one first. Case, spaces and punctuation do not count. */
export const HEADINGS: Record<Signal, string[]> = {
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
export const UNITS: Partial<Record<Signal, Units>> = {
  timeS: ["s", { s: 1, ms: 0.001, utc: 1, local: 1 }],
  speedKmh: ["km/h, m/s or mph", SPEED_UNITS],
  pressure1Bar: PRESSURES,
  pressure2Bar: PRESSURES,
  cabSignal: ["km/h", { kmh: 1, kmu: 1 }],
  km: ["km or m", { km: 1, m: 0.001 }],
  lat: DEGREES,
  lon: DEGREES,
};

/** The headings stand within this many lines of the top. */
const TITLE_LINES = 200;
const SAMPLED_ROWS = 200;

export interface LogColumn extends Column {
  signal?: Signal;
  /** Of a clock: what the date of the first row can mean. */
  days?: number[];
  /** Of a clock: its values begin again at midnight, since they do not carry a plain date themselves. */
  wraps?: boolean;
  /** It has numbers that nothing reads. */
  unused?: boolean;
}

/**
 * A log is known by its headings, not by its rows as a recording is: it may have one row, and most of its cells
 * may be empty.
 */
export function findLogHeader(lines: readonly Line[], words: Dialect["words"]): Header {
  const { at, separator, headings } = headingRow(lines);
  const below = lines.slice(at + 1).filter(({ text }) => /[^\s,;|"]/.test(text) && !isComment(text));
  const units = below.length > 0 && !/\d/.test(below[0].text) ? splitCells(below.splice(0, 1)[0].text, separator) : [];
  const rows = spread(below, SAMPLED_ROWS).map(({ text }) => splitCells(text, separator));
  const hasCommas = below.some(
    ({ text }) => /\d,\d/.test(text) && splitCells(text, separator).some((cell) => /^[-+]?\d+,\d+$/.test(cell)),
  );
  const dialect: Dialect = { separator, decimal: hasCommas ? "," : ".", words };
  const signals = signalsOf(headings);
  const columns = headings.map((name, index): LogColumn => {
    const cells = rows.map((row) => row[index] ?? "").filter((cell) => cell !== "");
    const values = cells.map((cell) => parseCell(cell, dialect));
    const isText = values.filter((value) => value === undefined).length > values.filter(isNumber).length;
    const signal = signals[index];
    if (!signal) return { name, ...NO_UNIT, kind: "text", unused: name !== "" && !isText && values.some(isNumber) };
    if (isText) throw new InputError(textInColumn(signal, cells[values.indexOf(undefined)]));
    const clock = signal === "timeS" ? cells.find(isClock) : undefined;
    if (clock === undefined) {
      return { name, ...NO_UNIT, factor: factorOf(signal, name, units[index] ?? ""), kind: "number", signal };
    }
    const days = [clock, ...rows[0]].map(daysOf).find(({ length }) => length > 0) ?? [];
    const day = days.length === 1 ? days[0] : undefined;
    const zoneS = zoneOf(clock) ?? (/utc/i.test(name) ? 0 : undefined);
    return { name, ...NO_UNIT, kind: "clock", signal, days, day, zoneS, wraps: daysOf(clock).length !== 1 };
  });
  return { dialect, columns, above: [headings], beside: [], firstLine: below[0]?.number ?? lines.length + 1 };
}

/** The first line, and the separator, that give the most known headings. */
function headingRow(lines: readonly Line[]): { at: number; separator: string; headings: string[] } {
  let best = { at: -1, separator: ",", headings: [] as string[], known: 0 };
  for (const [at, { text }] of lines.slice(0, TITLE_LINES).entries()) {
    for (const separator of /[a-z]/i.test(text) ? Object.keys(SEPARATORS) : []) {
      const headings = splitCells(withoutCommentMark(text), separator).map((cell) => cell.slice(0, MAX_CELL_LENGTH));
      const known = new Set(headings.flatMap((heading) => matchOf(heading)?.signal ?? [])).size;
      // A title may be prose about speed and time, so spaces only separate where nothing else does.
      const weight = separator === " " ? known * (known > headings.length / 2 ? 0.99 : 0.01) : known;
      if (weight > best.known) best = { at, separator, headings, known: weight };
    }
  }
  if (best.at >= 0) return best;
  throw new InputError(
    'the train log needs a "time" column, but it has no row of headings that are known; ' +
      "put one above the rows, as in time,speed,km",
  );
}

/** The signal that a heading names, and the unit that it states: "speed_kmh", "Time (ms)". */
function matchOf(heading: string): { signal: Signal; unit: string; isUsual: boolean } | undefined {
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
function signalsOf(headings: readonly string[]): (Signal | undefined)[] {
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
    `the train log needs a "${HEADINGS[missing][0]}" column, but its columns are ${listOf(headings)}`,
  );
}

function factorOf(signal: Signal, heading: string, unitBelow: string): number {
  const unit = matchOf(heading)?.unit || unitBelow.replace(/^[[(](.*)[\])]$/, "$1");
  const units = UNITS[signal];
  if (!units || bare(unit) === "") return 1;
  const [usable, factors] = units;
  const factor = (signal === "timeS" && secondsIn(unit)) || (Object.hasOwn(factors, bare(unit)) && factors[bare(unit)]);
  if (factor) return factor;
  throw new InputError(`column ${quoted(heading)} is in ${quoted(unit)}; save it in ${usable}`);
}

function textInColumn(signal: Signal, cell: string): string {
  const form = { timeS: "seconds, 14:32:10 or 2026-03-02 14:32:10", cabSignal: "a speed or BD" }[signal as string];
  return `its "${HEADINGS[signal][0]}" column holds text, such as ${quoted(cell)}; write it as ${form ?? "numbers"}`;
}

export function listOf(headings: readonly string[]): string {
  const names = headings.map(quoted);
  return (names.length > 12 ? [...names.slice(0, 12), "…"] : names).join(", ");
}
