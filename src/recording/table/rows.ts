import { InputError } from "../../common/errors.js";
import { quoted } from "../../common/text.js";
import { isComment, isNumber, parseCell, splitCells } from "./cells.js";
import { decodeLine } from "./encoding.js";
import type { Header } from "./header.js";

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
const POWERS = Float64Array.from({ length: 64 }, (_, power) => Number(`1e${power}`));
const [TAB, LF, CR, SPACE, QUOTE, PLUS, MINUS, ZERO, LETTER_E] = [9, 10, 13, 32, 34, 43, 45, 48, 101];

export function isLineEnd(byte: number): boolean {
  return byte === LF || byte === CR;
}

export function longLine(line: number): InputError {
  return new InputError(`line ${line} is longer than 64 KiB; save the table with one row for each sample`);
}

/** Turns lines into rows. Plain numbers are read straight from the bytes; any other line goes by way of text. */
export class RowParser {
  /** The line that comes next. */
  line = 1;
  private readonly rows: Rows;
  private readonly factors: Float64Array;
  /** Per column: 1 where the cells are passed over. */
  private readonly unread: Uint8Array;
  private readonly noteKeys: Set<string>;
  private afterCr = false;

  constructor(
    private readonly header: Header,
    private readonly onWarning: (kind: string, text: string) => void,
  ) {
    const { columns, notes } = header;
    const capacity = Math.ceil(VALUES_PER_BATCH / columns.length);
    this.rows = { count: 0, values: new Float64Array(capacity * columns.length), lines: new Float64Array(capacity) };
    this.factors = Float64Array.from(columns, ({ factor, kind }) => (kind === "clock" ? 1 : factor));
    this.unread = Uint8Array.from(columns, ({ kind }) => +(kind === "text" && !header.dialect.words));
    this.noteKeys = new Set(notes.map(([key]) => key).filter((key) => /^[a-z*]/i.test(key)));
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
    const { rows } = this;
    const { firstLine } = this.header;
    let at = this.afterCr && bytes[from] === LF ? from + 1 : from;
    while (at < bytes.length && rows.count < rows.lines.length) {
      let end = this.line < firstLine ? -1 : this.plainRow(bytes, at);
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

  /** Reads a line of plain numbers, and returns where it ends; -1 if it is anything else. The hot loop. */
  private plainRow(bytes: Uint8Array, from: number): number {
    const { factors, unread } = this;
    const { values, count } = this.rows;
    const separator = this.header.dialect.separator.charCodeAt(0);
    const mark = this.header.dialect.decimal.charCodeAt(0);
    const width = factors.length;
    let at = from;
    let byte = bytes[at];
    let numbers = 0;
    for (let column = 0; column < width; column++) {
      while (byte === SPACE || (byte === TAB && separator === SPACE)) byte = bytes[++at];
      const inQuotes = byte === QUOTE;
      if (inQuotes) byte = bytes[++at];
      let value = Number.NaN;
      if (unread[column] === 1) {
        if (column === 0 && (byte < ZERO || this.noteKeys.size > 1)) return -1;
        while (byte !== (inQuotes ? QUOTE : separator) && byte !== LF && byte !== CR) byte = bytes[++at];
      } else if (byte !== separator && byte !== LF && byte !== CR) {
        const negative = byte === MINUS;
        if (negative || byte === PLUS) byte = bytes[++at];
        let first = at;
        let power = 0;
        for (value = 0; (byte - ZERO) >>> 0 < 10; byte = bytes[++at]) value = value * 10 + (byte - ZERO);
        if (byte === mark && (inQuotes || mark !== separator)) {
          first++;
          for (byte = bytes[++at]; (byte - ZERO) >>> 0 < 10; byte = bytes[++at], power--) {
            value = value * 10 + (byte - ZERO);
          }
        }
        if (at === first || at - first > 40) return -1;
        if ((byte | 32) === LETTER_E) {
          byte = bytes[++at];
          const sign = byte === MINUS ? -1 : 1;
          if (byte === MINUS || byte === PLUS) byte = bytes[++at];
          let exponent = 0;
          for (first = at; (byte - ZERO) >>> 0 < 10 && at - first < 4; byte = bytes[++at])
            exponent = exponent * 10 + (byte - ZERO);
          power += sign * exponent;
          if (at === first || Math.abs(power) >= POWERS.length) return -1;
        }
        value = power < 0 ? value / POWERS[-power] : value * POWERS[power];
        value *= negative ? -factors[column] : factors[column];
        numbers++;
      }
      values[count * width + column] = value;
      if (inQuotes && byte !== QUOTE) return -1;
      if (inQuotes) byte = bytes[++at];
      const cellEnd = at;
      while (byte === SPACE || (byte === TAB && separator === SPACE)) byte = bytes[++at];
      if (byte === separator) byte = bytes[++at];
      else if (byte === LF || byte === CR ? column < width - 1 : separator !== SPACE || at === cellEnd) return -1;
    }
    return numbers > 0 && (byte === LF || byte === CR) ? at : -1;
  }

  private otherRow(bytes: Uint8Array): void {
    const { dialect, columns } = this.header;
    const text = decodeLine(bytes);
    const cells = splitCells(text, dialect.separator);
    if (isComment(text) || (text.trim() === "" && cells.length < Math.max(2, columns.length))) return;
    let values = cells.map((cell) => parseCell(cell, dialect));
    const isRead = (at: number): boolean => columns[at]?.kind === "number" || columns[at]?.kind === "clock";
    const bad = values.findIndex((value, at) => value === undefined && isRead(at));
    const hasNumber = values.some((value, at) => isNumber(value) && isRead(at));
    // A logger may write its header again before each block of rows.
    if (this.noteKeys.has(cells[0]) && this.line > this.header.firstLine + 40) return;
    if (!hasNumber && values.includes(undefined)) {
      this.warn("text", `${quoted(text)} is not a row of numbers; such lines are passed over`);
      return;
    }
    if (values.slice(columns.length).some(isNumber)) {
      this.warn("long", `${quoted(text)} has more cells than the other rows; such rows count as missing`);
      values = [];
    } else if (bad >= 0) this.warn("cell", `${quoted(cells[bad])} is not a number; such cells count as missing`);
    const { rows, factors } = this;
    for (let at = 0; at < factors.length; at++) {
      rows.values[rows.count * factors.length + at] = (values[at] ?? Number.NaN) * factors[at];
    }
    rows.lines[rows.count++] = this.line;
  }

  private warn(kind: string, text: string): void {
    this.onWarning(kind, `line ${this.line}: ${text}`);
  }
}
