import { InputError } from "../../common/errors.js";
import { quoted } from "../../common/text.js";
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
} from "./cells.js";
import { daysOf } from "./dates.js";
import { checkMarks, findDialect, type Line, splitsDecimals, spread } from "./dialect.js";
import { findHeadings } from "./headings.js";
import { anyUnit, knownUnit, NO_UNIT, splitHeading, type Unit } from "./units.js";

export interface Column extends Unit {
  /** Without its unit; empty where the table has no header. */
  name: string;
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
const MAX_COLUMNS = 256;

/** Works from the bottom up: the rows tell the dialect and the columns, and the header is what stands above them. */
export function findHeader(head: readonly Line[], words: Dialect["words"]): Header {
  const lines = head.filter(({ text }) => /[^\s,;|"]/.test(text));
  const candidates = lines.filter(({ text }) => /\d/.test(text) && !isComment(text));
  const body = spread(candidates.slice(Math.min(SETTINGS_ROWS, candidates.length >> 1)), 200);
  const dialect = findDialect(body, words);
  const header = headerIn(lines, body, dialect);
  if (dialect.separator !== ",") return header;
  const rows = body.map(({ text }) => splitCells(text, ","));
  const headings = lines.findLast(({ number }) => number < header.firstLine);
  const named = headings ? splitCells(headings.text, ",").length : 0;
  if (!splitsDecimals(rows, named)) return header;
  if (named < 2 && rows.every((cells) => cells.length <= 2)) {
    return headerIn(lines, body, { separator: ";", decimal: ",", words });
  }
  throw new InputError(
    `line ${body[0].number}: ${quoted(body[0].text)} has commas both as separator and as decimal mark; ` +
      "save it with semicolons or with decimal points",
  );
}

function headerIn(lines: readonly Line[], body: readonly Line[], dialect: Dialect): Header {
  const cellsOf = ({ text }: Line): string[] =>
    splitCells(withoutCommentMark(text), dialect.separator).map((cell) => cell.slice(0, MAX_CELL_LENGTH));
  const kinds = kindsOf(body.map(cellsOf), body, dialect);
  const filled = kinds.flatMap((kind, at) => (kind === "number" || kind === "clock" ? [at] : []));
  const start = firstRow(lines, kinds, filled, dialect);
  const above = lines.slice(0, start);
  const beside = lines
    .slice(start, start + SETTINGS_ROWS)
    .map((line) => cellsOf(line).slice(0, filled[0]))
    .filter((cells) => kinds[0] === "empty" && cells.length > 1 && cells[0] !== "");
  const notes = [...above.map(cellsOf), ...beside];

  const { headings, units } = findHeadings(above, dialect, filled);
  const stated = notes.findLast(([key]) => /^(y|vert\w*|value)?[ _]?units?([ _]label)?:?$/i.test(key));
  const columns = kinds.map((kind, at): Column => {
    const heading = splitHeading(headings[at]?.slice(0, MAX_CELL_LENGTH) ?? "", headings);
    // Beside the rows, the one stated unit is that of the last column.
    const statedUnit = stated && beside.includes(stated) ? at === filled.at(-1) && stated[1] : at > 0 && stated?.[at];
    const unit = units?.[at] || statedUnit;
    if (kind === "clock") return { ...heading, ...NO_UNIT, kind, ...calendarOf(cellsOf(lines[start]), at) };
    return { ...heading, ...(unit && !knownUnit(heading.writtenUnit) ? anyUnit(unit) : {}), kind };
  });
  return { dialect, columns, above: above.map(cellsOf), beside, firstLine: lines[start].number };
}

/** The date stands before the time of day, or in a cell of its own. One that can be read in two ways is not used. */
function calendarOf(cells: readonly string[], at: number): Pick<Column, "day" | "zoneS"> {
  const days = [cells[at] ?? "", ...cells].map(daysOf).find(({ length }) => length > 0);
  return { day: days?.length === 1 ? days[0] : undefined, zoneS: zoneOf(cells[at] ?? "") };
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
    throw new InputError("it is not a WAV, and its text has no table of numbers; export the samples as CSV");
  // Rows with settings or a remark beside them, or with a damaged cell, are rows all the same.
  while (start > 0 && isNumber(valuesAt(start - 1)[filled[0]]) && numbersAt(start - 1) > filled.length / 2) start--;
  // pandas names columns 0, 1, 2.
  const numbered = /^\W?0\W1(\W2(\W3)?)?$/.test(lines[start].text) && start === 0 && lines.length > 1;
  return numbered && lines[start + 1].text.includes(dialect.decimal === "." ? "." : "0,") ? start + 1 : start;
}
