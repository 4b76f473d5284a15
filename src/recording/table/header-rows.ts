import { isIndexName, isTimeName, sideOf } from "../channel-names.js";
import { type Dialect, isComment, MAX_CELL_LENGTH, splitCells, withoutCommentMark } from "./cells.js";
import { type Line, SEPARATORS } from "./dialect.js";
import { knownUnit, splitHeading } from "./units.js";

/** What the rows of values tell of their columns, from 0. */
export interface Shape {
  /** The columns with numbers or times. */
  filled: readonly number[];
  /** Those of them that do not run on as a time or a row number does. */
  signals: readonly number[];
}

/** A header row, with each cell above the column that it describes. */
export interface HeaderRow {
  /** What the row says that its cells are; empty where it does not. */
  key: string;
  cells: string[];
  /** Its place among the lines of the header. */
  place: number;
}

/** A key that has one value at a time: on a line of its own, or in a block for each channel. */
export interface Setting {
  key: string;
  values: string[];
}

export const MAX_COLUMNS = 256;

export const NAME_KEY =
  /^((trace|signal|channel|chan|ch|column|variable|kanaal|signaal)[ _]?)?(names?|labels?|titles?|naam|namen)$|^(traces?|signals?|channels?|ch|columns?|source|kanaal|kanalen|signaal)$/i;
export const UNIT_KEY =
  /^((y|v|vert\w*|value|signal|channel|ch|physical|eng\w*\.?|y[ _-]?axis)[ _]?)?(units?|eenheid|eenheden|einheit(en)?)([ _]?(label|string))?$/i;
export const TIME_UNIT_KEY = /^(x|h|hor\w*|time|x[ _-]?axis)[ _]?units?([ _]?(label|string))?$/i;

const isKey = (text: string): boolean => [NAME_KEY, UNIT_KEY, TIME_UNIT_KEY].some((key) => key.test(text));
/** "CH2 Unit:" and "Unit 2" are both a key of each channel in turn. */
const keyIn = (cell: string): string => cell.replace(/[\s:=]+$/, "").replace(/^\[(.*)\]$/, "$1");
const withoutNumber = (key: string): string => key.replace(/[ _#]*[[(]?\d+[\])]?/, "");

/** Sorts the lines above a table into rows with a cell for each column, and settings. `lists` has the cells of every line. */
export function readHeaderRows(
  above: readonly Line[],
  dialect: Dialect,
  shape: Shape,
): { rows: HeaderRow[]; settings: Setting[]; lists: string[][] } {
  const rows: HeaderRow[] = [];
  const settings = new Map<string, string[]>();
  const lists = above.map((line) => cellsOf(line, dialect, shape.filled[shape.filled.length - 1] + 1));
  lists.forEach((cells, place) => {
    const pairs = pairsIn(cells, shape, place === above.length - 1);
    for (const [key, value] of pairs)
      if (isKey(key)) settings.set(key, [...(settings.get(key) ?? []), value].slice(0, MAX_COLUMNS));
    const row = pairs.length > 0 ? undefined : aligned(cells, shape);
    if (row) rows.push({ ...row, place });
  });
  return { lists, rows, settings: [...settings].map(([key, values]) => ({ key, values })) };
}

/** Without the empty cells at its end. A script may write a row as "units: V, mV", or with another separator. */
function cellsOf({ text }: Line, dialect: Dialect, width: number): string[] {
  const line = withoutCommentMark(text);
  const [, key = "", rest = ""] = /^"?([^:=\t;,"]{1,40})[:=]\s*(.*)$/.exec(line) ?? [];
  const isListed = isKey(withoutNumber(key.trim())) && !rest.startsWith('"');
  const others = Object.keys(SEPARATORS).filter((separator) => separator !== " ");
  const split = (separator: string): string[] => splitCells(line, separator);
  let cells = split(dialect.separator);
  if (isListed) {
    const values = splitCells(rest, others.find((it) => rest.includes(it)) ?? ",");
    cells = [key.trim(), ...values.slice(values[0] === "" ? 1 : 0)];
  } else if (isComment(text) && (cells.length !== width || cells[0].endsWith(","))) {
    cells = others.map(split).find(({ length }) => length === width) ?? (dialect.separator === " " ? [] : cells);
  }
  return cells.slice(0, cells.findLastIndex((cell) => cell !== "") + 1).map((cell) => cell.slice(0, MAX_CELL_LENGTH));
}

/** The keys and values of a line that is one such pair, or a row of blocks that repeat one key. */
function pairsIn(cells: readonly string[], { signals }: Shape, isLast: boolean): [string, string][] {
  const keys = cells.map((cell) => withoutNumber(keyIn(cell)));
  const period = keys.indexOf(keys[0], 2);
  const repeats = period > 0 && keys.every((key, at) => at % period > 0 || key === keys[0]);
  // "Channel 1,Channel 2,Channel 3" are names, and so are "Channel 1,Channel 2".
  if (!keys[0] || keys[1] === keys[0]) return [];
  const isBlocks =
    repeats && (isKey(keys[0]) || (cells.every((cell, at) => at % period < 2 || cell === "") && period > 2));
  if (isBlocks)
    return keys.flatMap((key, at): [string, string][] => (at % period === 0 ? [[key, cells[at + 1] ?? ""]] : []));
  // Above two signals, "CH1,Right" are their headings.
  const isHeadings = signals.join() === "0,1" && NAME_KEY.test(keys[0]) && isLast;
  return cells.length === 2 && isKey(keys[0]) && !isHeadings ? [[keys[0], cells[1]]] : [];
}

/**
 * A key stands in place of the first heading, before all headings, or before those of the signals alone. The number of
 * cells tells which.
 */
function aligned(cells: readonly string[], shape: Shape): Omit<HeaderRow, "place"> | undefined {
  const { filled, signals } = shape;
  const width = filled[filled.length - 1] + 1;
  const [first = "", ...values] = cells;
  // "Signal,Reference" above two signals has no room for a key.
  if (!isKey(keyIn(first)) || (signals.includes(0) && cells.length === width && NAME_KEY.test(keyIn(first)))) {
    if (cells.length < Math.max(filled.length - 1, Math.min(2, filled.length))) return undefined;
    return { key: "", cells: withoutKnownKey(cells, shape, width) };
  }
  const key = keyIn(first);
  const all = Array.from({ length: width }, (_, at) => at);
  const columns =
    [all, filled, signals].find(({ length }) => length === values.length) ?? (signals.includes(0) ? all : all.slice(1));
  return { key, cells: spreadOver(columns, values) };
}

/** A row may have a cell too many for a key or for a remark, and one too few where times or row numbers have no heading. */
function withoutKnownKey(cells: readonly string[], { filled, signals }: Shape, width: number): string[] {
  const [first, ...rest] = cells;
  const axes = filled.filter((at) => !signals.includes(at));
  const headsAxis = (row: readonly string[]): boolean => axes.some((at) => isAxisName(row[at] ?? ""));
  const headsCoils = (row: readonly string[]): boolean => namesBothCoils(signals.map((at) => row[at] ?? ""));
  // Above an empty first column, a key has room of its own.
  if (cells.length === width + 1 && filled[0] === 0 && !headsAxis(cells) && !headsCoils(cells)) {
    const areUnits = !knownUnit(first) && rest.every((cell) => knownUnit(cell));
    if (/[:=]$/.test(first) || headsAxis(rest) || headsCoils(rest) || areUnits) return rest;
  }
  const lacksFirst = cells.length === width - 1 && axes[0] === 0 && first !== "";
  return lacksFirst && isAxisName(first) === (axes[1] === 1) ? ["", ...cells] : [...cells];
}

export function isAxisName(heading: string): boolean {
  const { name, unit } = splitHeading(heading, []);
  return unit === "s" || knownUnit(heading)?.unit === "s" || isTimeName(name) || isIndexName(name);
}

export function namesBothCoils(cells: readonly string[]): boolean {
  return new Set(cells.flatMap((cell) => sideOf(splitHeading(cell, cells).name) ?? [])).size === 2;
}

export function spreadOver(columns: readonly number[], values: readonly string[]): string[] {
  return Array.from({ length: Math.max(-1, ...columns) + 1 }, (_, at) => values[columns.indexOf(at)] ?? "");
}
