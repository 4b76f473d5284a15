/** Users' text made safe for a terminal or a one-line field: control characters and stray bytes are spelt out. */
export function printable(text: string): string {
  return text.replace(
    /[\p{Cc}\p{Cs}\p{Zl}\p{Zp}\u202a-\u202e\u2066-\u2069]/gu,
    (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** The start of users' text, in quotes, for a message. */
export function quoted(text: string): string {
  return `"${printable(text.length > 60 ? `${text.slice(0, 60)}…` : text)}"`;
}

/** The first `most` of users' names, each in quotes. */
export function quotedList(names: readonly string[], most: number): string {
  return [...names.slice(0, most).map(quoted), ...(names.length > most ? ["…"] : [])].join(", ");
}

/** One word of a command that the user can paste into a POSIX shell. */
export function shellWord(text: string): string {
  return /^[\w@%+=:,./-]+$/.test(text) ? text : `'${printable(text).replaceAll("'", "'\\''")}'`;
}

/** A CSV cell. Text that a spreadsheet would run as a formula gets an apostrophe before it. */
export function csvCell(value: string | number): string {
  if (typeof value === "number") return String(value);
  const text = printable(value).replace(/^\s*[=+\-@]/, "'$&");
  return /[",;]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** A result as a JSON document. */
export function jsonText(result: object): string {
  return `${JSON.stringify(result, null, 2)}\n`;
}

export function round(value: number, decimals: number): number {
  const unit = 10 ** decimals;
  return Math.round(value * unit) / unit + 0; // "+ 0" turns -0 into 0
}

export function significant(value: number, digits: number): number {
  return +value.toPrecision(digits);
}

/** "1 run", "2 runs". */
export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** Words as lines of at most `width` characters. A figure stays with its unit. */
export function wrapped(text: string, width: number, indent = ""): string[] {
  const [first, ...words] = text.split(/(?<!\bkm) (?!(?:A|%|Hz)(?:[ .,]|$))/);
  const lines = [first];
  for (const word of words) {
    if (lines[lines.length - 1].length + word.length < width) lines[lines.length - 1] += ` ${word}`;
    else lines.push(indent + word);
  }
  return lines;
}

/** Rows as aligned columns. Columns whose numbers are in `rightAligned` are set flush right. */
export function table(rows: readonly (readonly string[])[], rightAligned: readonly number[] = []): string {
  const widths: number[] = [];
  for (const row of rows) {
    row.forEach((cell, column) => {
      widths[column] = Math.max(widths[column] ?? 0, cell.length);
    });
  }
  const pad = (cell: string, column: number): string =>
    rightAligned.includes(column) ? cell.padStart(widths[column]) : cell.padEnd(widths[column]);
  return rows.map((row) => row.map(pad).join("  ").trimEnd()).join("\n");
}
