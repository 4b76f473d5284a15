import type { ByteReader } from "../source.js";
import { splitCells } from "./cells.js";
import { type Line, SEPARATORS } from "./dialect.js";
import { decodeText, narrowBlocks, narrower, wideEncoding } from "./encoding.js";
import type { Column, Header } from "./header.js";
import { isLineEnd, longLine, MAX_LINE_BYTES, RowParser, type Rows } from "./rows.js";

/** A table of numbers in a text file, whatever its encoding, separator, decimal mark and titles. */
export interface Table {
  /** For people: "text, semicolons, decimal commas". */
  format: string;
  columns: Column[];
  /** The cells of the titles, settings and headings. */
  notes: string[][];
  /** The first rows, column by column: enough to tell what each column holds. */
  preview: number[][];
  /** Grows while the rows are read. */
  warnings: Set<string>;
  /** Adds a warning, unless one of its kind was given before. */
  warn(kind: string, text: string): void;
  /** All rows, from the first. A row of separators alone comes as a row of NaN. */
  rows(): AsyncGenerator<Rows>;
}

/** The header must lie within this much of the file, and the sample rate is measured over it. */
export const HEAD_BYTES = 512 * 1024;
const LINE_END = Uint8Array.of(10);

/** Finds the table in a text. `find` tells its header from the lines in the first `headBytes`. */
export async function openTable(
  reader: ByteReader,
  find: (lines: readonly Line[]) => Header,
  headBytes = HEAD_BYTES,
): Promise<Table> {
  const start = (await reader.peek(headBytes)).subarray(0, headBytes);
  const wide = wideEncoding(start, reader.source.name);
  const text = narrower(wide)(start);
  const head = start.length < headBytes ? joined(text, LINE_END) : text.subarray(0, text.findLastIndex(isLineEnd) + 1);
  const lines = linesOf(head);
  if (text.length - head.length > MAX_LINE_BYTES) throw longLine(lines.length + 1);
  const header = find(lines);
  const { columns, above, beside, dialect } = header;
  const preview = columns.map((): number[] => []);
  for (const { values, count } of new RowParser(header, () => undefined).parse(head)) {
    for (let at = 0; at < count * columns.length; at++) preview[at % columns.length].push(values[at]);
  }
  await reader.release();
  const warnings = new Set<string>();
  const warn = warnOnce(warnings);
  return {
    format: `text, ${SEPARATORS[dialect.separator]}, decimal ${dialect.decimal === "." ? "points" : "commas"}`,
    columns,
    notes: [...above, ...beside],
    preview,
    warnings,
    warn,
    rows: () => readRows(narrowBlocks(reader.fork(), wide), header, warn),
  };
}

export function warnOnce(warnings: Set<string>): Table["warn"] {
  const warned = new Set<string>();
  return (kind, warning) => {
    if (!warned.has(kind)) warnings.add(warning);
    warned.add(kind);
  };
}

function linesOf(head: Uint8Array): Line[] {
  const lines = decodeText(head)
    .split(/\r\n?|\n/)
    .slice(0, -1)
    .map((text, at) => ({ number: at + 1, text }));
  const long = lines.find(({ text }) => text.length > MAX_LINE_BYTES);
  if (long) throw longLine(long.number);
  return lines;
}

async function* readRows(blocks: AsyncIterable<Uint8Array>, header: Header, warn: Table["warn"]): AsyncGenerator<Rows> {
  const parser = new RowParser(header, warn);
  let unfinished: Uint8Array = new Uint8Array(0);
  for await (const block of blocks) {
    const [first, last] = [block.findIndex(isLineEnd) + 1, block.findLastIndex(isLineEnd) + 1];
    if (first > 0) {
      yield* parser.parse(joined(unfinished, block.subarray(0, first)));
      yield* parser.parse(block.subarray(first, last));
    }
    unfinished = joined(first > 0 ? new Uint8Array(0) : unfinished, block.subarray(last));
    if (unfinished.length > MAX_LINE_BYTES) throw longLine(parser.line);
  }
  const lastFilled = header.columns.findLastIndex(({ kind }) => kind === "number");
  const cells = splitCells(decodeText(unfinished), header.dialect.separator).length;
  for (const rows of parser.parse(joined(unfinished, LINE_END))) {
    if (cells > lastFilled) yield rows;
    else warn("cut", `line ${rows.lines[0]} is cut short, and is left out`);
  }
}

function joined(first: Uint8Array, second: Uint8Array): Uint8Array {
  const both = new Uint8Array(first.length + second.length);
  both.set(first);
  both.set(second, first.length);
  return both;
}
