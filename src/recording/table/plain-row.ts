import type { Header } from "./header.js";

// biome-ignore lint/suspicious/noConstEnum: the bundler inlines these, but turns constants into variables
const enum Byte {
  Tab = 9,
  Lf = 10,
  Cr = 13,
  Space = 32,
  Quote = 34,
  Plus = 43,
  Minus = 45,
  Zero = 48,
  E = 101,
}
const POWERS = Float64Array.from({ length: 64 }, (_, power) => Number(`1e${power}`));

/** What stands before and after the seconds in a column of times of day. It stays the same for a minute. */
interface Minute {
  before: Uint8Array;
  after: Uint8Array;
  startS: number;
}

/** Reads the usual line straight from its bytes, without making a string. Reading text spends most of its time here. */
export class PlainRows {
  private readonly separator: number;
  private readonly mark: number;
  private readonly factors: Float64Array;
  /** Per column: 1 where the cells are passed over. */
  private readonly unread: Uint8Array;
  private readonly minutes: (Minute | null)[];

  constructor({ dialect, columns }: Header) {
    this.separator = dialect.separator.charCodeAt(0);
    this.mark = dialect.decimal.charCodeAt(0);
    this.factors = Float64Array.from(columns, ({ factor }) => factor);
    this.unread = Uint8Array.from(columns, ({ kind }) => +(kind === "text"));
    this.minutes = columns.map(() => null);
  }

  /** Takes note of a time of day that was read as text, so that the rest of its minute is read here. */
  noteClock(column: number, cell: string, timeS: number): void {
    const [, before, seconds, after] = /^(.*?\d:\d\d:)(\d\d(?:[.,]\d+)?)(.*)$/.exec(cell) ?? [];
    if (!seconds) return;
    const encoder = new TextEncoder();
    const startS = Math.round(timeS - +seconds.replace(",", "."));
    this.minutes[column] = { before: encoder.encode(before), after: encoder.encode(after), startS };
  }

  /** Puts the line at `from` into `values`, and returns where it ends; -1 if it is anything but plain numbers. */
  read(bytes: Uint8Array, from: number, values: Float64Array, offset: number): number {
    const { separator, mark, factors, unread, minutes } = this;
    const width = factors.length;
    const blank = separator === Byte.Space ? Byte.Tab : Byte.Space;
    let at = from;
    let byte = bytes[at];
    let numbers = 0;
    for (let column = 0; column < width; column++) {
      while (byte === Byte.Space || byte === blank) byte = bytes[++at];
      const inQuotes = byte === Byte.Quote;
      if (inQuotes) byte = bytes[++at];
      let value = Number.NaN;
      if (unread[column] === 1) {
        // The marks of a comment all come before the digits.
        if (column === 0 && byte < Byte.Zero) return -1;
        while (byte !== (inQuotes ? Byte.Quote : separator) && byte !== Byte.Lf && byte !== Byte.Cr) byte = bytes[++at];
      } else if (byte !== separator && byte !== Byte.Lf && byte !== Byte.Cr) {
        const minute = minutes[column];
        if (minute !== null) {
          if (!holds(bytes, at, minute.before)) return -1;
          at += minute.before.length;
          byte = bytes[at];
        }
        // Without a branch: the sign of a signal cannot be predicted.
        const negative = +(byte === Byte.Minus);
        at += negative | +(byte === Byte.Plus);
        let first = at;
        let power = 0;
        value = 0;
        for (byte = bytes[at]; (byte - Byte.Zero) >>> 0 < 10; byte = bytes[++at])
          value = value * 10 + (byte - Byte.Zero);
        if (byte === mark && (inQuotes || mark !== separator)) {
          const point = at;
          for (byte = bytes[++at]; (byte - Byte.Zero) >>> 0 < 10; byte = bytes[++at])
            value = value * 10 + (byte - Byte.Zero);
          power = point + 1 - at;
          first++;
        }
        if (at === first || at - first > 40) return -1;
        if ((byte | 32) === Byte.E) {
          byte = bytes[++at];
          const small = byte === Byte.Minus;
          if (small || byte === Byte.Plus) byte = bytes[++at];
          let exponent = 0;
          for (first = at; (byte - Byte.Zero) >>> 0 < 10; byte = bytes[++at])
            exponent = exponent * 10 + (byte - Byte.Zero);
          power = small ? power - exponent : power + exponent;
          if (at === first || Math.abs(power) >= POWERS.length) return -1;
        }
        value = power < 0 ? value / POWERS[-power] : value * POWERS[power];
        value *= (1 - 2 * negative) * factors[column];
        if (minute !== null) {
          if (!holds(bytes, at, minute.after)) return -1;
          at += minute.after.length;
          byte = bytes[at];
          value += minute.startS;
        }
        numbers++;
      }
      values[offset + column] = value;
      if (inQuotes && byte !== Byte.Quote) return -1;
      if (inQuotes) byte = bytes[++at];
      const cellEnd = at;
      while (byte === Byte.Space || byte === blank) byte = bytes[++at];
      if (byte === separator) byte = bytes[++at];
      else if (byte === Byte.Lf || byte === Byte.Cr ? column < width - 1 : separator !== Byte.Space || at === cellEnd)
        return -1;
    }
    return numbers > 0 && (byte === Byte.Lf || byte === Byte.Cr) ? at : -1;
  }
}

function holds(bytes: Uint8Array, at: number, part: Uint8Array): boolean {
  for (let index = 0; index < part.length; index++) if (bytes[at + index] !== part[index]) return false;
  return true;
}
