import { InputError } from "../common/errors.js";
import {
  type Dialect,
  hasContent,
  headerCells,
  isClock,
  isComment,
  isNumber,
  parseCell,
  splitCells,
  zoneOf,
} from "../recording/table/cells.js";
import { daysOf, daysOfRow } from "../recording/table/dates.js";
import { type Line, SEPARATORS, spread } from "../recording/table/dialect.js";
import type { Column, Header } from "../recording/table/header.js";
import { NO_UNIT } from "../recording/table/units.js";
import { factorOf, matchOf, signalsOf, textInColumn, WORDS } from "./log-signals.js";
import type { Signal } from "./train-log.js";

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
export function findLogHeader(lines: readonly Line[]): Header {
  const { at, separator, headings } = headingRow(lines);
  const below = lines.slice(at + 1).filter(({ text }) => hasContent(text) && !isComment(text));
  const units = below.length > 0 && !/\d/.test(below[0].text) ? splitCells(below.splice(0, 1)[0].text, separator) : [];
  const rows = spread(below, SAMPLED_ROWS).map(({ text }) => splitCells(text, separator));
  const hasCommas = below.some(
    ({ text }) => /\d,\d/.test(text) && splitCells(text, separator).some((cell) => /^[-+]?\d+,\d+$/.test(cell)),
  );
  const dialect: Dialect = { separator, decimal: hasCommas ? "," : ".", words: WORDS };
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
    const days = daysOfRow(clock, rows[0]);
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
      const headings = headerCells(text, separator);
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
