/** How a table writes its rows. A separator of " " stands for any run of spaces and tabs. */
export interface Dialect {
  separator: string;
  decimal: "." | ",";
  /** Words that stand for numbers, in lower case: `{ on: 1, off: 0 }`. */
  words?: Readonly<Record<string, number>>;
}

/** No value or heading is longer. The limit also bounds the time that a pattern takes. */
export const MAX_CELL_LENGTH = 200;

const COMMENT = /^\s*"?(#(?!N\/[AB]|NUM|VALUE|DIV|WAARDE)|%|\/\/|; (?=[a-z]))/i;
const MISSING = /^([-+]?nan(\(ind\))?|-?1\.#(ind|qnan)0*|#?n\/?[ab]|#(num|value|waarde|div\/0)!|null|none|-*|\?)$/i;
const OVERRANGE = /^\[?([-+]?)(∞|inf|infinity|oneindig|1\.#inf0*|over(range|load|flow)?|ovl?|ol)\]?$/i;
const CLOCK =
  /^(?:\w{1,9}[-/. ]\w{1,9},?[-/. ]\d{1,4},?[T _] *)?(?:(\d\d?):)?(\d\d):(\d\d(?:[.,]\d+)?) ?([AP]M)? ?(Z|UTC|[-+]\d\d:?\d\d)?$/i;
const PLAIN = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;
const GROUPED = { ".": /^[-+]?[1-9]\d{0,2}([, ']\d{3})+\.\d+$/, ",": /^[-+]?[1-9]\d{0,2}([. ']\d{3})+,\d+$/ };

/** Whether a line has more than spaces, separators and quotes. */
export function hasContent(line: string): boolean {
  return /[^\s,;|"]/.test(line);
}

export function isComment(line: string): boolean {
  return COMMENT.test(line);
}

export function withoutCommentMark(line: string): string {
  // In "#,time,left" the mark is the name of the first column.
  return /^#[,;\t]/.test(line) ? line : line.replace(/^\s*(#+|%+|\/\/|; (?=[a-z])) */i, "");
}

/** The cells of a line, trimmed and without their quotes. */
export function splitCells(line: string, separator: string): string[] {
  const unquoted = (cell: string): string =>
    cell.trim().replace(/^"(.*)"$/s, (_, inner) => inner.replaceAll('""', '"').trim());
  // Between spaces, a unit in brackets belongs to the name before it.
  if (separator === " ")
    return (line.match(/"[^"]*"|[^\s"]+(?<![\])])( [[(][^\s\])]*[\])])?|\S+/g) ?? []).map(unquoted);
  const cells: string[] = [];
  let open = false;
  for (const part of line.split(separator)) {
    if (open) cells[cells.length - 1] += separator + part;
    else cells.push(part);
    if ((open || /^\s*"/.test(part)) && part.split('"').length % 2 === 0) open = !open;
  }
  return cells.map(unquoted);
}

/** The same for a line that may be a heading, also behind a comment mark. */
export function headerCells(line: string, separator: string): string[] {
  return splitCells(withoutCommentMark(line), separator).map((cell) => cell.slice(0, MAX_CELL_LENGTH));
}

export function isClock(cell: string): boolean {
  return CLOCK.test(cell);
}

/**
 * A cell's value: NaN if it is missing, ±Infinity for an overrange mark, seconds since midnight for a time of day,
 * and undefined for any other text.
 */
export function parseCell(cell: string, { decimal, words }: Dialect): number | undefined {
  if (cell.length > MAX_CELL_LENGTH) return undefined;
  const text = cell.normalize("NFKC").replace(/[−–]/g, "-");
  const digits = GROUPED[decimal].test(text) ? text.replace(/\D(?=\d{3}\D)(?<!^.)/g, "") : text;
  const plain = decimal === "." ? digits : digits.replace(/[.,]/g, (mark) => (mark === "," ? "." : ","));
  if (PLAIN.test(plain)) return Number(plain);
  if (words && Object.hasOwn(words, text.toLowerCase())) return words[text.toLowerCase()];
  if (MISSING.test(text)) return Number.NaN;
  const overrange = OVERRANGE.exec(text);
  if (overrange) return overrange[1] === "-" ? -Infinity : Infinity;
  const clock = CLOCK.exec(text);
  if (!clock) return undefined;
  const [, hour = "0", minute, second, half] = clock;
  const hours = half ? (+hour % 12) + (/p/i.test(half) ? 12 : 0) : +hour;
  return hours * 3600 + +minute * 60 + +second.replace(",", ".") - (zoneOf(text) ?? 0);
}

/** How far the zone of a time of day is ahead of UTC, in seconds. Undefined if it states none. */
export function zoneOf(cell: string): number | undefined {
  const zone = CLOCK.exec(cell)?.[5];
  if (zone === undefined) return undefined;
  return /\d/.test(zone) ? +`${zone[0]}60` * (60 * +zone.slice(1, 3) + +zone.slice(-2)) : 0;
}

export function isNumber(value: number | undefined): value is number {
  return value !== undefined && !Number.isNaN(value);
}
