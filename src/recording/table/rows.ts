import { InputError } from "../../common/errors.js";
import { quoted } from "../../common/text.js";
import { DAY_S } from "../clock.js";
import { isComment, isNumber, parseCell, splitCells } from "./cells.js";
import { daysAfter } from "./dates.js";
import { decodeText } from "./encoding.js";
import type { Header } from "./header.js";
import { PlainRows } from "./plain-row.js";

/** Some rows of a table. The arrays are reused for the next rows. */
export interface Rows {
  count: number;
  /** Row after row, a value for each column in its base unit: NaN if missing, ±Infinity if overrange. */
  values: Float64Array;
  /** Each row's line in the file, from 1. */
  lines: Float64Array;
}

export const MAX_LINE_BYTES = 64 * 1024;
const VALUES_PER_BATCH = 32 * 1024;
const LF = 10;
const CR = 13;

export function isLineEnd(byte: number): boolean {
  return byte === LF || byte === CR;
}

export function longLine(line: number): InputError {
  return new InputError(`line ${line} is longer than 64 KiB; save the table with one row for each sample`);
}

/** Turns lines into rows. A line that is not plain numbers goes by way of text. */
export class RowParser {
  /** The line that comes next. */
  line = 1;
  private readonly rows: Rows;
  private readonly plain: PlainRows;
  /** What the lines of the header start with. A logger may write them again before each block of rows. */
  private readonly noteKeys: Set<string>;
  private afterCr = false;

  constructor(
    private readonly header: Header,
    private readonly onWarning: (kind: string, text: string) => void,
  ) {
    const { columns, above } = header;
    const capacity = Math.ceil(VALUES_PER_BATCH / columns.length);
    this.rows = { count: 0, values: new Float64Array(capacity * columns.length), lines: new Float64Array(capacity) };
    this.plain = new PlainRows(header);
    const keys = columns[0].kind === "text" ? [] : above.map(([key]) => key);
    this.noteKeys = new Set(keys.filter((key) => parseCell(key, header.dialect) === undefined));
  }

  /** `bytes` are whole lines, each with its end. */
  *parse(bytes: Uint8Array): Generator<Rows> {
    for (let at = 0; at < bytes.length; ) {
      this.rows.count = 0;
      at = this.fill(bytes, at);
      if (this.rows.count > 0) yield this.rows;
    }
  }

  private fill(bytes: Uint8Array, from: number): number {
    const { rows, plain } = this;
    const { firstLine, columns } = this.header;
    let at = this.afterCr && bytes[from] === LF ? from + 1 : from;
    while (at < bytes.length && rows.count < rows.lines.length) {
      let end = this.line < firstLine ? -1 : plain.read(bytes, at, rows.values, rows.count * columns.length);
      if (end >= 0) rows.lines[rows.count++] = this.line;
      else {
        for (end = at; !isLineEnd(bytes[end]); ) end++;
        if (end > at && end - at <= MAX_LINE_BYTES && this.line >= firstLine) this.otherRow(bytes.subarray(at, end));
      }
      if (end - at > MAX_LINE_BYTES) throw longLine(this.line);
      this.line++;
      at = end + (bytes[end] === CR && end + 1 < bytes.length && bytes[end + 1] === LF ? 2 : 1);
    }
    this.afterCr = bytes[at - 1] === CR;
    return at;
  }

  private otherRow(bytes: Uint8Array): void {
    const { dialect, columns } = this.header;
    const text = decodeText(bytes);
    const cells = splitCells(text, dialect.separator);
    if (isComment(text) || (text.trim() === "" && cells.length < Math.max(2, columns.length))) return;
    let values = cells.map((cell) => parseCell(cell, dialect));
    const isRead = (at: number): boolean => columns[at]?.kind === "number" || columns[at]?.kind === "clock";
    const bad = values.findIndex((value, at) => value === undefined && isRead(at));
    const hasNumber = values.some((value, at) => isNumber(value) && isRead(at));
    if (this.noteKeys.has(cells[0])) return;
    if (!hasNumber && values.includes(undefined)) {
      this.warn("text", `${quoted(text)} is not a row of numbers; such lines are passed over`);
      return;
    }
    if (values.slice(columns.length).some(isNumber)) {
      this.warn("long", `${quoted(text)} has more cells than the other rows; such rows count as missing`);
      values = [];
    } else if (bad >= 0) this.warn("cell", `${quoted(cells[bad])} is not a number; such cells count as missing`);
    const { rows } = this;
    columns.forEach(({ kind, factor, day }, at) => {
      const dateS = day === undefined ? 0 : daysAfter(day, cells[at] ?? "") * DAY_S;
      const value = (values[at] ?? Number.NaN) + dateS;
      rows.values[rows.count * columns.length + at] = value * factor;
      if (kind === "clock" && isNumber(value)) this.plain.noteClock(at, cells[at], value);
    });
    rows.lines[rows.count++] = this.line;
  }

  private warn(kind: string, text: string): void {
    this.onWarning(kind, `line ${this.line}: ${text}`);
  }
}
