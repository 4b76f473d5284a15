import { InputError } from "../../common/errors.js";
import { quoted } from "../../common/text.js";
import { isTimeName, originalsOf, sideOf } from "../channel-names.js";
import { type Dialect, isNumber, parseCell } from "./cells.js";
import type { Line } from "./dialect.js";
import {
  type HeaderRow,
  isAxisName,
  NAME_KEY,
  namesBothCoils,
  readHeaderRows,
  type Setting,
  type Shape,
  spreadOver,
  TIME_UNIT_KEY,
  UNIT_KEY,
} from "./header-rows.js";
import { anyUnit, knownUnit, splitHeading, type Unit } from "./units.js";

export interface Heading extends Unit {
  /** Without its unit; empty where the table has no header. */
  name: string;
  /** What other rows of the header call the column, such as the label of a channel. */
  aliases?: string[];
}

/** A row that nothing marks as names stands within this many lines of the values. */
const NEAREST_ROWS = 4;

/** Each column's name and unit, from whichever lines above a table have them. */
export function findHeadings(above: readonly Line[], dialect: Dialect, shape: Shape, width: number): Heading[] {
  const { rows, settings, lists } = readHeaderRows(above, dialect, shape);
  const unitRows = rows.filter((row) => isUnitRow(row, shape, rows.length));
  const nameRows = rows.filter((row) => !unitRows.includes(row) && isNameRow(row, shape, dialect));
  const rankOf = (row: HeaderRow): number => {
    const headsAxis = shape.filled.some((at) => !shape.signals.includes(at) && isAxisName(row.cells[at] ?? ""));
    if (headsAxis || (row.key === "" && unitRows.some(({ place, key }) => key === "" && place === row.place + 1)))
      return 3;
    return row.key !== "" ? 2 : row.place >= above.length - NEAREST_ROWS ? 1 : 0;
  };
  const ranked = nameRows.reverse().sort((a, b) => rankOf(b) - rankOf(a));
  // A row under an unknown key says something of the channels only if it names both coils.
  const names = ranked
    .filter((row, at) => row.key !== "" || rankOf(row) >= (at === 0 ? 1 : 3) || namesBothCoils(row.cells))
    .map(({ cells }) => cells);
  const blocks = new Blocks(settings, shape, names[0] ?? []);
  names.push(...blocks.names(dialect), channelTable(lists, names[0] ?? []));

  const units = [
    ...unitRows
      .reverse()
      .sort((a, b) => +(b.key !== "") - +(a.key !== ""))
      .map(({ cells }) => cells),
    ...blocks.units(),
  ];
  const timeUnit = [...rows.map(({ key, cells }) => ({ key, values: cells })), ...settings]
    .filter(({ key }) => TIME_UNIT_KEY.test(key))
    .flatMap(({ values }) => values)
    .find(Boolean);
  return Array.from({ length: width }, (_, at) => {
    const all = names.filter((cells) => cells[at]).map((cells) => splitHeading(cells[at], cells));
    const { name, ...unit } = all[0] ?? splitHeading("", []);
    const isTime = !shape.signals.includes(at) && isTimeName(name);
    const stated = units.map((cells) => cells[at]).find(Boolean) || (isTime && timeUnit);
    const headed = all.find(({ writtenUnit }) => knownUnit(writtenUnit));
    const aliases = [...new Set(all.map((it) => it.name))].slice(1);
    return { ...(headed ?? (stated ? anyUnit(stated) : unit)), name, ...(aliases.length > 0 && { aliases }) };
  });
}

function written(cells: readonly string[], columns: readonly number[]): string[] {
  return columns.map((at) => cells[at] ?? "").filter((cell) => /[^-=*\s]/.test(cell));
}

function isUnitRow({ key, cells }: HeaderRow, { filled, signals }: Shape, rows: number): boolean {
  if (key !== "") return UNIT_KEY.test(key);
  const all = written(cells, filled);
  const units = all.filter(
    (cell) => knownUnit(cell) || /^[[(].*[\])]$|^(km\/h|m\/s|dB\w*|%|sequence|index)$/i.test(cell),
  );
  // Seconds above each signal are the unit of its interval, and "A" may be the name of a channel, as in "A,B".
  const above = written(cells, signals);
  const isOfTime = above.length > 0 && above.every((cell) => /^(s|Hz)$/.test(knownUnit(cell)?.unit ?? ""));
  const isOfOther = /trig|range|offset|scale|cursor/i.test(cells[0]);
  const isNames = all.some((cell) => /^b$/i.test(cell)) || (rows === 1 && cells.join() === "A");
  return units.length > all.length / 2 && !isOfTime && !isOfOther && !isNames;
}

function isNameRow({ key, cells }: HeaderRow, { filled }: Shape, dialect: Dialect): boolean {
  const all = written(cells, filled);
  if (key !== "") return NAME_KEY.test(key) && areNames(all, dialect);
  return all.length >= filled.length - 1 && new Set(all).size >= Math.min(2, filled.length) && areNames(all, dialect);
}

/** A channel may be named by its number. Any other number belongs to a setting, as do "10 mV" and "dt = 1 ms". */
function areNames(cells: readonly string[], dialect: Dialect): boolean {
  if (cells.some((cell) => isNumber(parseCell(cell, dialect)) && !/^(\d\d?|\d0\d|\D+)$/.test(cell))) return false;
  const quantities = cells.filter((cell) => knownUnit(/^[-+±]?\d[\d.,]* ?([^\s\d([]+)$/.exec(cell)?.[1] ?? ""));
  const assigned = cells.flatMap((cell) => /^[^=]+=/.exec(cell)?.[0] ?? []);
  const distinct = new Set(cells).size;
  return (
    distinct > 0 &&
    distinct >= cells.length / 2 &&
    quantities.length === 0 &&
    new Set(assigned).size === assigned.length
  );
}

/** Settings that come once for each channel, or once for all. */
class Blocks {
  /** The columns that the blocks describe, in their order; -1 for a channel that was not exported. */
  private readonly columns: number[];
  private readonly originals: (number | undefined)[];

  constructor(
    private readonly settings: readonly Setting[],
    private readonly shape: Shape,
    headings: readonly string[],
  ) {
    const names = headings.map((heading) => splitHeading(heading, headings).name);
    this.originals = originalsOf(names);
    const listed = settings
      .filter(({ key }) => NAME_KEY.test(key))
      .map(({ values }) => values.map((it) => (it ? names.indexOf(it) : -1)));
    this.columns =
      listed.find((columns) => columns.some((at) => at >= 0)) ??
      shape.signals.filter((at) => this.originals[at] === undefined);
  }

  names(dialect: Dialect): string[][] {
    return this.settings
      .filter(
        ({ key, values }) =>
          NAME_KEY.test(key) && areNames(values.filter(Boolean), dialect) && !/^\d+$/.test(values.join("")),
      )
      .flatMap(({ values }) => (values.length === this.columns.length ? [spreadOver(this.columns, values)] : []));
  }

  units(): string[][] {
    const { filled, signals } = this.shape;
    return this.settings
      .filter(({ key }) => UNIT_KEY.test(key))
      .map(({ key, values }) => {
        const columns = [this.columns, signals, filled].find(({ length }) => length === values.length);
        if (!columns && new Set(values).size > 1) {
          throw new InputError(
            `its header states ${quoted(key)} ${values.length} times for ${signals.length} channels, and not always ` +
              'the same; put each unit in the heading of its column, as in "CH1 (mV)"',
          );
        }
        const cells = spreadOver(columns ?? signals, columns ? values : signals.map(() => values[0]));
        return cells.map((cell, at) => cell || cells[this.originals[at] ?? at]);
      });
  }
}

/** A header may have a line for each channel, which starts with its heading and goes on with its label and its unit. */
function channelTable(lists: readonly string[][], headings: readonly string[]): string[] {
  return headings.map((heading) => {
    const { name } = splitHeading(heading, headings);
    const own = lists.filter(([first, ...rest]) => first === name && !rest.some((cell) => headings.includes(cell)));
    const cells = /\d/.test(name) ? own.flatMap((list) => list.slice(1)) : [];
    const unit = cells.find((cell) => /^[VA]$/.test(knownUnit(cell)?.unit ?? ""));
    const label = cells.find((cell) => cell.length > 1 && sideOf(cell)) ?? (unit && name);
    return unit ? `${label} (${unit})` : (label ?? "");
  });
}
