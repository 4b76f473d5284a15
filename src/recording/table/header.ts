import { InputError } from "../../common/errors.js";
import { quoted } from "../../common/text.js";
import { isRamp } from "../spacing.js";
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
} from "./cells.js";
import { daysOfRow } from "./dates.js";
import { checkMarks, findDialect, type Line, splitsDecimals, spread } from "./dialect.js";
import { MAX_COLUMNS, UNIT_KEY } from "./header-rows.js";
import { findHeadings, type Heading } from "./headings.js";
import { anyUnit, NO_UNIT } from "./units.js";

export interface Column extends Heading {
  /** What the rows hold here. A clock is a time of day. */
  kind: "number" | "clock" | "text" | "empty";
  /** Of a clock: the date of the first row, in days since 1970. The values count from the midnight that starts it. */
  day?: number;
  /** Of a clock that states its zone: how far that is ahead of UTC in the first row. The values are in UTC. */
  zoneS?: number;
}

export interface Header {
  dialect: Dialect;
  columns: Column[];
  /** The cells of the titles, settings and headings, above the rows and beside the first of them. */
  above: string[][];
  beside: string[][];
  /** The line of the first row of values. */
  firstLine: number;
}

/** Some oscilloscopes write their settings beside the first rows, so those say little about the columns. */
const SETTINGS_ROWS = 40;
/** Names and units are looked for in this many lines above the values. */
const MAX_HEADER_LINES = 2000;

/** Works from the bottom up: the rows tell the dialect and the columns, and the header is what stands above them. */
export function findHeader(head: readonly Line[]): Header {
  const lines = head.filter(({ text }) => hasContent(text));
  const candidates = lines.filter(({ text }) => /\d/.test(text) && !isComment(text));
  const body = spread(candidates.slice(Math.min(SETTINGS_ROWS, candidates.length >> 1)), 200);
  const dialect = findDialect(body);
  const header = headerIn(lines, body, dialect);
  if (dialect.separator !== ",") return header;
  const rows = body.map(({ text }) => splitCells(text, ","));
  const headings = lines.findLast(({ number }) => number < header.firstLine);
  const named = headings ? splitCells(headings.text, ",").length : 0;
  if (!splitsDecimals(rows, named)) return header;
  if (named < 2 && rows.every((cells) => cells.length <= 2)) {
    return headerIn(lines, body, { separator: ";", decimal: "," });
  }
  throw new InputError(
    `line ${body[0].number}: ${quoted(body[0].text)} has commas both as separator and as decimal mark; ` +
      "save it with semicolons or with decimal points",
  );
}

function headerIn(lines: readonly Line[], body: readonly Line[], dialect: Dialect): Header {
  const cellsOf = ({ text }: Line): string[] => headerCells(text, dialect.separator);
  const rows = body.map(cellsOf);
  const kinds = kindsOf(rows, body, dialect);
  const filled = kinds.flatMap((kind, at) => (kind === "number" || kind === "clock" ? [at] : []));
  const start = firstRow(lines, kinds, filled, dialect);
  const above = lines.slice(0, start);
  const beside = lines
    .slice(start, start + SETTINGS_ROWS)
    .map((line) => cellsOf(line).slice(0, filled[0]))
    .filter((cells) => kinds[0] === "empty" && cells.length > 1 && cells[0] !== "");

  const isAxis = (at: number): boolean =>
    kinds[at] === "clock" || isRamp(rows.map((cells) => parseCell(cells[at] ?? "", dialect) ?? Number.NaN));
  const shape = { filled, signals: filled.filter((at) => !isAxis(at)) };
  const headings = findHeadings(above.slice(-MAX_HEADER_LINES), dialect, shape, kinds.length);
  // Beside the rows, the one stated unit is that of the last column.
  const besideUnit = beside.findLast(([key]) => UNIT_KEY.test(key))?.[1];
  const columns = kinds.map((kind, at): Column => {
    if (kind === "clock") return { ...headings[at], ...NO_UNIT, kind, ...calendarOf(cellsOf(lines[start]), at) };
    return { ...headings[at], ...(besideUnit && at === filled.at(-1) && anyUnit(besideUnit)), kind };
  });
  return { dialect, columns, above: above.map(cellsOf), beside, firstLine: lines[start].number };
}

/** A date that can be read in two ways is not used. */
function calendarOf(cells: readonly string[], at: number): Pick<Column, "day" | "zoneS"> {
  const days = daysOfRow(cells[at] ?? "", cells);
  return { day: days.length === 1 ? days[0] : undefined, zoneS: zoneOf(cells[at] ?? "") };
}

function kindsOf(rows: readonly string[][], lines: readonly Line[], dialect: Dialect): Column["kind"][] {
  // A few long rows are damage. They do not widen the table.
  const width = rows.map((cells) => cells.length).sort((a, b) => a - b)[Math.floor(rows.length * 0.9)];
  if (width > MAX_COLUMNS) {
    throw new InputError(`its rows have ${width} cells; save it with a row for each sample, and up to 64 channels`);
  }
  return Array.from({ length: width }, (_, at) => {
    const cells = rows.map((row) => row[at] ?? "");
    checkMarks(cells, lines, dialect);
    const values = cells.map((cell) => parseCell(cell, dialect));
    const numbers = values.filter(isNumber).length;
    const texts = values.filter((value) => value === undefined).length;
    if (numbers > texts) return cells.filter(isClock).length > numbers / 2 ? "clock" : "number";
    if (texts > rows.length / 2) return "text";
    return cells.filter((cell) => /^nan$/i.test(cell)).length > rows.length / 2 ? "number" : "empty";
  });
}

function firstRow(lines: readonly Line[], kinds: Column["kind"][], filled: number[], dialect: Dialect): number {
  const valuesAt = (at: number): (number | undefined)[] =>
    splitCells(lines[at].text, dialect.separator).map((cell) => parseCell(cell, dialect));
  const numbersAt = (at: number): number => {
    const values = isComment(lines[at].text) ? [] : valuesAt(at);
    return filled.filter((column) => isNumber(values[column])).length;
  };
  const isClean = (at: number): boolean =>
    valuesAt(at).every((value, column) => value !== undefined || (kinds[column] ?? "text") === "text");
  const isRow = (at: number): boolean => at >= lines.length || isComment(lines[at].text) || numbersAt(at) > 0;
  // Numbers in a title or a setting have headings under them. A whole row may have a stray remark under it.
  const goesOn = (at: number, next: number): boolean =>
    isRow(next) || (numbersAt(at) === filled.length && valuesAt(next).length < filled.length);
  let start = lines.findIndex((_, at) => numbersAt(at) > 0 && isClean(at) && goesOn(at, at + 1) && goesOn(at, at + 2));
  if (start < 0)
    throw new InputError(
      "it is not a WAV or another binary export, and its text has no table of numbers; export the samples as CSV",
    );
  // Rows with settings or a remark beside them, or with a damaged cell, are rows all the same.
  // A word right before the numbers, where the rows have nothing, is the key of a setting.
  const isKeyed = (at: number): boolean =>
    kinds[filled[0] - 1] === "empty" && valuesAt(at)[filled[0] - 1] === undefined;
  const belongs = (at: number): boolean =>
    isNumber(valuesAt(at)[filled[0]]) && numbersAt(at) > filled.length / 2 && !isKeyed(at);
  while (start > 0 && belongs(start - 1)) start--;
  // pandas names columns 0, 1, 2.
  const numbered = /^\W?0\W1(\W2(\W3)?)?$/.test(lines[start].text) && start === 0 && lines.length > 1;
  return numbered && lines[start + 1].text.includes(dialect.decimal === "." ? "." : "0,") ? start + 1 : start;
}
