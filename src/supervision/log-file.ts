import { InputError } from "../common/errors.js";
import { printable, quoted, round } from "../common/text.js";
import { named } from "../recording/open.js";
import { ByteReader, type ByteSource, tagAt } from "../recording/source.js";
import type { Column } from "../recording/table/header.js";
import { openTable, type Table } from "../recording/table/table.js";
import { unwrapper } from "../recording/time-axis.js";
import { WAV_MAGICS } from "../recording/wav.js";
import type { TrainLog } from "./train.js";

type Signal = keyof TrainLog;

/** Each signal's headings, the usual one first. Case, spaces and punctuation do not count. */
const HEADINGS: Record<Signal, string[]> = {
  timeS: ["time", "t", "timestamp", "tijd"],
  speedKmh: ["speed", "v", "snelheid"],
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
};
const SIGNALS = Object.keys(HEADINGS) as Signal[];
const REQUIRED: Signal[] = ["timeS", "speedKmh", "brake"];
const PARTNERS: Partial<Record<Signal, Signal>> = {
  brake2Inverse: "brake2",
  pressure1Bar: "pressure2Bar",
  pressure2Bar: "pressure1Bar",
};

/** What turns each unit into the signal's own, which comes first. The table has already turned ms into s. */
const PRESSURES = { bar: 1, mbar: 0.001, kpa: 0.01 };
const UNITS: Partial<Record<Signal, Record<string, number>>> = {
  timeS: { s: 1 },
  speedKmh: { kmh: 1, kmu: 1, kph: 1, kmph: 1, ms: 3.6, mps: 3.6, mph: 1.609344 },
  pressure1Bar: PRESSURES,
  pressure2Bar: PRESSURES,
};
const WORDS = {
  true: 1,
  false: 0,
  on: 1,
  off: 0,
  yes: 1,
  no: 0,
  waar: 1,
  onwaar: 0,
  forward: 1,
  neutral: 0,
  reverse: -1,
};

const bare = (text: string): string => text.toLowerCase().replace(/[^a-z\d]/g, "");

export interface LoggedTrain {
  log: TrainLog;
  warnings: string[];
}

/** Reads a train log through the same text reader as recordings. Errors and warnings name the file. */
export async function readTrainLog(source: ByteSource): Promise<LoggedTrain> {
  const reader = new ByteReader(source);
  try {
    const start = await reader.peek(12);
    if (start.length === 0) throw new InputError("it is empty; a train log has the columns time, speed and brake");
    if (WAV_MAGICS.includes(tagAt(start, 0))) throw new InputError("it is a WAV; --train takes the log, as text");
    const table = await openTable(reader, WORDS);
    const found = findColumns(table.columns);
    const unused = table.columns.filter(
      ({ kind }, at) => kind === "number" && found.every(({ index }) => index !== at),
    );
    // A misspelt button or direction would otherwise change the timeline without a word.
    if (unused.length > 0) table.warnings.add(`these columns are not known, and not used: ${namesOf(unused)}`);
    const log = await readColumns(table, found);
    return { log, warnings: [...table.warnings].map((warning) => `${printable(source.name)}: ${warning}`) };
  } catch (error) {
    throw named(error, source.name);
  } finally {
    await reader.release();
  }
}

/** Whether a file is meant as a train log, however faulty: a table with a column for the brake. */
export async function isTrainLog(source: ByteSource): Promise<boolean> {
  const table = await openTable(new ByteReader(source), WORDS).catch(() => null);
  return table?.columns.some(({ name }) => HEADINGS.brake.includes(bare(name))) ?? false;
}

interface Found {
  signal: Signal;
  index: number;
  factor: number;
}

function findColumns(columns: readonly Column[]): Found[] {
  const found = SIGNALS.flatMap((signal) => {
    const matches = columns.flatMap((column, index) => {
      const factor = factorOf(column, signal);
      return factor === undefined ? [] : [{ signal, index, factor }];
    });
    // A column with the usual heading goes before one with another.
    const usual = matches.filter(({ index }) => bare(columns[index].name).startsWith(bare(HEADINGS[signal][0])));
    const best = usual.length > 0 ? usual : matches;
    if (best.length > 1) throw new InputError(`it has two "${HEADINGS[signal][0]}" columns; rename one`);
    if (best.some(({ index }) => columns[index].kind === "text")) {
      throw new InputError(`its "${HEADINGS[signal][0]}" column holds text; write it as numbers`);
    }
    return best;
  });
  const missing = [...REQUIRED, ...found.flatMap(({ signal }) => PARTNERS[signal] ?? [])].find((needed) =>
    found.every(({ signal }) => signal !== needed),
  );
  if (!missing) return found;
  const has = columns.some(({ name }) => name !== "")
    ? `its columns are ${namesOf(columns)}`
    : "it has no row of headings";
  throw new InputError(`the train log needs a "${HEADINGS[missing][0]}" column, but ${has}`);
}

function namesOf(columns: readonly Column[]): string {
  const names = columns.map(({ name }) => quoted(name));
  return (names.length > 12 ? [...names.slice(0, 12), "…"] : names).join(", ");
}

/** Undefined if the column is not that signal's. The unit may be part of the name: "speed_kmh". */
function factorOf(column: Column, signal: Signal): number | undefined {
  const name = bare(column.name);
  const units = UNITS[signal];
  for (const heading of HEADINGS[signal].map(bare).filter((start) => name.startsWith(start))) {
    const suffix = name.slice(heading.length);
    if (suffix !== "" && !(units && Object.hasOwn(units, suffix))) continue;
    // The table takes the "ms" of "speed_ms" for milliseconds, and has scaled by it.
    const [written, undo] = signal === "timeS" ? [column.unit, 1] : [column.writtenUnit, 1 / column.factor];
    const unit = suffix || bare(written);
    if (!units || unit === "" || column.kind === "clock") return undo;
    if (Object.hasOwn(units, unit)) return units[unit] * undo;
    const usable = { timeS: "s", speedKmh: "km/h, m/s or mph" }[signal as string] ?? "bar or kPa";
    throw new InputError(`column ${quoted(column.name)} is in ${quoted(column.writtenUnit)}; save it in ${usable}`);
  }
  return undefined;
}

async function readColumns(table: Table, found: readonly Found[]): Promise<TrainLog> {
  const [time, ...others] = found;
  const width = table.columns.length;
  const times: number[] = [];
  const columns = others.map((): number[] => []);
  const unwrap = table.columns[time.index].kind === "clock" ? unwrapper() : Number;
  for await (const { count, values, lines } of table.rows()) {
    for (let row = 0; row < count; row++) {
      const beforeS = times.at(-1) ?? -Infinity;
      const timeS = unwrap(values[row * width + time.index]);
      if (!Number.isFinite(timeS)) {
        if (others.some(({ index }) => !Number.isNaN(values[row * width + index])))
          table.warnings.add("rows without a time are left out");
        continue;
      }
      if (timeS < beforeS) {
        throw new InputError(
          `line ${lines[row]}: time runs backwards, from ${round(beforeS, 6)} to ${round(timeS, 6)} s; sort the rows or split the log`,
        );
      }
      times.push(timeS);
      others.forEach(({ signal, index, factor }, at) => {
        columns[at].push(checked(signal, values[row * width + index] * factor, lines[row]));
      });
    }
  }
  return Object.fromEntries([["timeS", times], ...others.map(({ signal }, at) => [signal, columns[at]])]);
}

function checked(signal: Signal, value: number, line: number): number {
  const reverse = signal === "direction" && value === -1;
  if (signal in UNITS || Number.isNaN(value) || value === 0 || value === 1 || reverse) return value;
  const allowed = signal === "direction" ? "1, 0 or -1" : "0 or 1";
  throw new InputError(`line ${line}: "${HEADINGS[signal][0]}" must be ${allowed}, not ${value}`);
}
