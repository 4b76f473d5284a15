import { InputError } from "../../common/errors.js";
import { quoted } from "../../common/text.js";
import { CODES, type CodeSpan } from "../../common/track.js";
import { checkFormatVersion } from "../../common/version.js";
import { isComment, isNumber, parseCell, splitCells } from "../../recording/table/cells.js";
import { parseExpectation } from "../../replay/expect.js";

const NO_CODE = /^(|0(\.0*)?|-+|none|null|nan|no code|geen code)$/i;
const NUMBER = String.raw`[-+]?[\d.,]+(?:e[-+]?\d+)?`;
const LABEL = new RegExp(String.raw`^ *${NUMBER}\t${NUMBER}\t`, "i");

/**
 * Reads what a decoder showed: Audacity labels, the JSON, JSON lines or CSV of `atbeg decode`, or a table of time and
 * code. The content tells which. The spans are in order and apart, and time between them had no code.
 */
export function parseShown(text: string): CodeSpan[] {
  const lines = text
    .split(/\r\n?|\n/)
    .map((line, at) => ({ line, place: `line ${at + 1}` }))
    .filter(({ line }) => /[^\s,;]/.test(line) && !isComment(line));
  if (lines.length === 0) return [];
  if (/^\s*[{[]/.test(text)) return ordered(fromJson(text));
  if (!LABEL.test(lines[0].line)) return ordered(fromTable(lines));
  return parseExpectation(text, 0).windows.map(({ startS, endS, allowed: [code] }) => ({ startS, endS, code }));
}

/** With no end, a code lasts until the next row. */
interface Row {
  place: string;
  startS: unknown;
  endS?: unknown;
  code: unknown;
}

function fromJson(text: string): Row[] {
  const parse = (json: string): Record<string, unknown> | undefined => {
    try {
      return JSON.parse(json) ?? {};
    } catch {
      return undefined;
    }
  };
  const whole = parse(text);
  const events = whole ? [] : text.trim().split("\n").map(parse);
  const isWhole = whole ? Array.isArray(whole.segments) : events.at(-1)?.type === "end" && !events.includes(undefined);
  if (!isWhole) throw new InputError('it is not whole JSON with "segments", as atbeg decode --format json writes');
  checkFormatVersion((whole ?? events[0])?.formatVersion ?? 1, "results");
  const segments = (whole?.segments ?? events.filter((it) => it?.type === "segment")) as (Partial<Row> | null)[];
  return segments.map((it, at) => ({ place: `segments[${at}]`, startS: it?.startS, endS: it?.endS, code: it?.code }));
}

function fromTable(lines: readonly { line: string; place: string }[]): Row[] {
  const separator = [..."\t;,|"].find((it) => lines.slice(-3).every(({ line }) => line.includes(it))) ?? " ";
  const numberOf = (cell = ""): number | undefined =>
    parseCell(cell, { separator, decimal: cell.includes(",") ? "," : "." });
  const rows = lines.map(({ line, place }) => ({ place, cells: splitCells(line, separator) }));
  const first = rows.findIndex(({ cells }) => cells.some((it) => isNumber(numberOf(it))));
  const above = rows.splice(0, first < 0 ? rows.length : first).map(({ cells }) => cells);
  const headings = above.findLast((cells) => cells.some((it) => /code/i.test(it))) ?? above.at(-1) ?? [];
  const column = (name: RegExp): number | undefined => {
    const at = headings.findIndex((it) => name.test(it));
    return at < 0 ? undefined : at;
  };
  const width = headings.length || rows[0].cells.length;
  const start = column(/^(t|time|tijd|start)(?![a-z]{3})|^timestamp/i) ?? 0;
  const end = headings.length > 0 ? column(/^end/i) : width === 3 ? 1 : undefined;
  const code = column(/code/i) ?? (width === 2 || headings.length === 0 ? Math.max(1, width - 1) : undefined);
  if (code === undefined || (headings.length === 0 && width > 3)) {
    throw new InputError('it is not labels, JSON or a table of time and code; head the columns "time" and "code"');
  }
  const type = column(/^type$/);
  const unitS = above.some((cells) => /(\b|_)ms\b|[a-z]Ms$/.test(cells[start] ?? "")) ? 0.001 : 1;
  const timeOf = (cell?: string): number => unitS * (numberOf(cell) ?? Number.NaN);
  return rows
    .filter(({ cells }) => type === undefined || cells[type] === "segment")
    .map(({ place, cells }) => ({
      place,
      startS: timeOf(cells[start]),
      endS: end === undefined ? undefined : timeOf(cells[end]),
      code: cells[code] ?? "",
    }));
}

function ordered(rows: readonly Row[]): CodeSpan[] {
  const spans: CodeSpan[] = [];
  let latestS = Number.NEGATIVE_INFINITY;
  for (const { place, startS, endS = Number.POSITIVE_INFINITY, code: written } of rows) {
    if (typeof startS !== "number" || typeof endS !== "number" || !Number.isFinite(startS) || Number.isNaN(endS)) {
      throw new InputError(`${place} has no time; give it in seconds`);
    }
    if (startS < latestS || endS < startS) throw new InputError(`${place} goes back in time; sort the rows`);
    latestS = startS;
    const stated = String(written).replace(/^code\s*/i, "");
    const code = NO_CODE.test(stated) ? null : CODES.find((it) => it === Number(stated));
    if (code === undefined) {
      throw new InputError(`${place}: ${quoted(stated)} is no code; write ${CODES.join(", ")}, or 0 for none`);
    }
    const last = spans.at(-1);
    if (last?.code === code && last.endS >= startS) last.endS = endS;
    else {
      if (last) last.endS = Math.min(last.endS, startS);
      spans.push({ startS, endS, code });
    }
  }
  return spans;
}

/** From the clock of a log to that of the recording, whose first sample was played at `startS`. */
export function onRecordingClock(shown: readonly CodeSpan[], startS: number, driftPpm: number): CodeSpan[] {
  const moved = (timeS: number): number => (timeS - startS) / (1 + driftPpm / 1e6);
  return shown.map((it) => ({ code: it.code, startS: moved(it.startS), endS: moved(it.endS) }));
}
