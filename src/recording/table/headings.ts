import { type Dialect, isComment, isNumber, parseCell, splitCells, withoutCommentMark } from "./cells.js";
import { type Line, SEPARATORS } from "./dialect.js";
import { knownUnit } from "./units.js";

/** Names and units stand within this many rows of the values. */
const NEAREST_ROWS = 4;

/** The row of names and the row of units among the lines above a table. `filled` are its columns with numbers. */
export function findHeadings(
  above: readonly Line[],
  dialect: Dialect,
  filled: readonly number[],
): { headings: string[]; units: string[] } {
  const nearest = above
    .map((line) => headingCells(line, dialect, filled[filled.length - 1] + 1))
    .filter((cells) => cells.length >= filled.length - 1 && cells.length >= Math.min(2, filled.length))
    .slice(-NEAREST_ROWS)
    .reverse();
  const written = (cells: string[]): string[] =>
    filled.map((at) => cells[at] ?? "").filter((cell) => /[^-=*\s]/.test(cell));
  const units = nearest.find((cells) => areUnits(written(cells)) && (nearest.length > 1 || cells.join() !== "A"));
  const headings = nearest.find((cells) => cells !== units && areNames(written(cells), filled.length, dialect));
  return { headings: headings ?? [], units: units ?? [] };
}

/** A script may write its headings in a comment, with another separator than its rows. */
function headingCells({ text }: Line, dialect: Dialect, width: number): string[] {
  const split = (separator: string): string[] => splitCells(withoutCommentMark(text), separator);
  const own = split(dialect.separator);
  if (!isComment(text) || (own.length === width && !own[0].endsWith(","))) return own;
  const others = Object.keys(SEPARATORS).filter((separator) => separator !== " ");
  return others.map(split).find((cells) => cells.length === width) ?? (dialect.separator === " " ? [] : own);
}

function areUnits(cells: string[]): boolean {
  const units = cells.filter(
    (cell) => knownUnit(cell) || /^[[(].*[\])]$|^(km\/h|m\/s|dB\w*|%|sequence|index)$/i.test(cell),
  );
  // "A" alone may be the name of a channel, as in "A,B".
  return units.length > cells.length / 2 && !cells.some((cell) => /^b$/i.test(cell));
}

/** A channel may be named by its number. Any other number belongs to a setting. */
function areNames(cells: string[], columns: number, dialect: Dialect): boolean {
  if (cells.some((cell) => isNumber(parseCell(cell, dialect)) && !/^(\d\d?|\d0\d|\D+)$/.test(cell))) return false;
  const distinct = new Set(cells).size;
  return cells.length >= columns - 1 && distinct >= Math.max(cells.length / 2, Math.min(2, columns));
}
