import { InputError } from "../../common/errors.js";
import { quoted } from "../../common/text.js";
import { type Dialect, isNumber, parseCell, splitCells } from "./cells.js";
import { knownUnit } from "./units.js";

export const SEPARATORS: Record<string, string> = {
  "\t": "tabs",
  ";": "semicolons",
  ",": "commas",
  "|": "bars",
  " ": "spaces",
};

export interface Line {
  /** From 1. */
  number: number;
  text: string;
}

/** The separator and the decimal mark, decided together: the pair that reads most of the lines as numbers. */
export function findDialect(body: readonly Line[]): Dialect {
  const lines = spread(body, 40);
  let best: Dialect | undefined;
  let bestScore = 0;
  for (const separator of Object.keys(SEPARATORS)) {
    if (separator !== " " && !lines.some(({ text }) => text.includes(separator))) continue;
    const cells = lines.flatMap(({ text }) => splitCells(text, separator));
    for (const decimal of [".", ","] as const) {
      const dialect = { separator, decimal };
      const numbers = cells.filter((cell) => isNumber(parseCell(cell, dialect)));
      // Spaces also split prose and dates into numbers, so they count only where they leave little text.
      const usable = separator !== " " || numbers.length > cells.length / 2;
      const score = usable ? numbers.reduce((sum, cell) => sum + cell.length + 1, 0) : 0;
      if (score > bestScore) [best, bestScore] = [dialect, score];
    }
  }
  const adorned = lines.find(({ text }) => /\d ?[mµu]?[sVA][,;\t]/.test(text));
  if (!best && adorned) throw adornedError(adorned, adorned.text);
  if (!best)
    throw new InputError(
      "it is not a WAV or another binary export, and its text has no rows of numbers; export the samples as CSV",
    );
  return best;
}

/** At most `count` items, evenly spread. */
export function spread<T>(items: readonly T[], count: number): T[] {
  const step = Math.max(1, items.length / count);
  return Array.from({ length: Math.min(count, items.length) }, (_, at) => items[Math.floor(at * step)]);
}

/** Whether rows of whole numbers between commas are in truth decimals with commas: "0,000500,-0,12345". */
export function splitsDecimals(rows: readonly string[][], namedColumns: number): boolean {
  if (rows.some((cells) => cells.some((cell) => /\d[.,]\d/.test(cell)))) return false;
  const padded = (cell: string): boolean => /^0\d+(e.*)?$/i.test(cell);
  if (rows.some((cells) => cells.slice(1).some(padded)) && !rows.some((cells) => padded(cells[0]))) return true;
  const longer = rows.filter((cells) => cells.filter((cell) => /^-?\d/.test(cell)).length > namedColumns);
  return namedColumns > 1 && longer.length > rows.length / 2 && !rows.some((cells) => cells[1]?.startsWith("-"));
}

/** A number with a unit behind it, or with its minus written as in bookkeeping. */
function isAdorned(cell: string): boolean {
  const [, rest] = /^[-+]?\d+(?:[.,]\d+)?(?:e[-+]?\d+)? ?(\D+)$/i.exec(cell) ?? [];
  return /^\(\d[\d.,]*\)$/.test(cell) || rest === "-" || (rest !== undefined && /[.,]/.test(cell) && !!knownUnit(rest));
}

function adornedError({ number }: Line, cell: string): InputError {
  return new InputError(
    `line ${number}: ${quoted(cell)} is not a plain number; save it with a minus in front, and with units in the headings only`,
  );
}

/** Refuses a column whose numbers can be read in two ways. */
export function checkMarks(cells: readonly string[], lines: readonly Line[], dialect: Dialect): void {
  const refuse = (at: number, doubt: string): never => {
    throw new InputError(
      `line ${lines[at].number}: ${quoted(cells[at])} ${doubt}; save it with one decimal mark and no digit grouping`,
    );
  };
  const other: Dialect = { ...dialect, decimal: dialect.decimal === "." ? "," : "." };
  const foreign = cells.map((cell) => parseCell(cell, dialect) === undefined && isNumber(parseCell(cell, other)));
  if (foreign.filter(Boolean).length > cells.length / 10) {
    refuse(foreign.indexOf(true), `has a "${other.decimal}" where other numbers have a "${dialect.decimal}"`);
  }
  const adorned = cells.map(isAdorned);
  if (adorned.filter(Boolean).length > cells.length / 10) {
    throw adornedError(lines[adorned.indexOf(true)], cells[adorned.indexOf(true)]);
  }
  const marked = cells.filter((cell) => cell.includes(dialect.decimal));
  const grouped = marked.length > 0 && marked.every((cell) => /^-?[1-9]\d{0,2}[.,]\d{3}$/.test(cell));
  if (grouped && cells.some((cell) => /^-?[1-9]\d\d$/.test(cell)) && marked.some((cell) => /^-?\d\D/.test(cell))) {
    refuse(cells.indexOf(marked[0]), "may be a decimal or a number of thousands");
  }
}
