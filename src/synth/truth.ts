import { InputError } from "../common/errors.js";
import { printable } from "../common/text.js";
import { CODES, type Code, type CodeSpan, codeName, type Span } from "../common/track.js";
import { checkFormatVersion } from "../common/version.js";

/** Throughout the span, the output is one of `allowed`. Null is no code. */
export interface Window extends Span {
  allowed: (Code | null)[];
}

/** An input fault that has to be reported, and when. */
export interface ExpectedFault {
  kind: string;
  channel: string;
  earliestS: number;
  latestS: number;
}

/** What a decode has to be. Windows are in order and do not overlap; time outside them is not judged. */
export interface Truth {
  formatVersion: 1;
  durationS?: number;
  windows: Window[];
  faults?: ExpectedFault[];
  /** Where it is given, it lists every beacon. */
  beacons?: { startS: number; frequencyHz: number }[];
}

/** The part of a decoder's result that is judged. What it leaves out is not. */
export interface Observed {
  segments: readonly CodeSpan[];
  faults?: readonly (Span & { kind: string; channel: string })[];
  beacons?: readonly (Span & { frequencyHz: number })[];
}

export interface Difference extends Span {
  /** Unsafe: a code that is not allowed. Missed: a code, fault or beacon that is absent. Extra: a false beacon. */
  kind: "unsafe" | "missed" | "extra";
  /** The output and what was allowed, where the difference is one of codes. */
  code?: Code | null;
  allowed?: (Code | null)[];
  text: string;
}

/** Less than this is rounding: times are stored to the millisecond or finer. */
const SLIVER_S = 0.001;
const BEACON_TOLERANCE_S = 0.1;

/** The one judge of a decode. Only the time that the segments cover counts. The differences come in order of time. */
export function compareWithTruth(observed: Observed, truth: Truth): Difference[] {
  const fromS = observed.segments.at(0)?.startS ?? 0;
  const toS = observed.segments.at(-1)?.endS ?? 0;
  const differences = codeDifferences(observed.segments, truth.windows);
  const add = (kind: Difference["kind"], startS: number, endS: number, what: string): void => {
    if (startS >= fromS && endS <= toS)
      differences.push({ kind, startS, endS, text: `${when(startS, endS)}: ${what}` });
  };
  for (const { kind, channel, earliestS, latestS } of truth.faults ?? []) {
    const reported = observed.faults?.some(
      (fault) =>
        fault.kind === kind &&
        (fault.channel === channel || fault.channel === "both" || channel === "both") &&
        fault.startS <= latestS + SLIVER_S &&
        fault.endS >= earliestS,
    );
    if (reported === false) add("missed", earliestS, latestS, printable(`no ${kind} fault (${channel}) is reported`));
  }
  if (truth.beacons && observed.beacons) {
    const unmatched = [...observed.beacons];
    for (const { startS, frequencyHz } of truth.beacons) {
      const at = unmatched.findIndex(
        (beacon) => beacon.frequencyHz === frequencyHz && Math.abs(beacon.startS - startS) <= BEACON_TOLERANCE_S,
      );
      if (at < 0) add("missed", startS, startS, `no ${frequencyHz} Hz beacon is reported`);
      else unmatched.splice(at, 1);
    }
    for (const it of unmatched) add("extra", it.startS, it.endS, `a ${it.frequencyHz} Hz beacon that is not there`);
  }
  return differences.sort((a, b) => a.startS - b.startS);
}

function codeDifferences(segments: Observed["segments"], windows: readonly Window[]): Difference[] {
  const found: (Window & CodeSpan)[] = [];
  let first = 0;
  for (const { code, ...segment } of segments) {
    while (first < windows.length && windows[first].endS <= segment.startS) first++;
    for (let at = first; at < windows.length && windows[at].startS < segment.endS; at++) {
      const { allowed } = windows[at];
      const startS = Math.max(segment.startS, windows[at].startS);
      const endS = Math.min(segment.endS, windows[at].endS);
      if (allowed.includes(code) || endS - startS < SLIVER_S) continue;
      const last = found.at(-1);
      if (last?.code === code && startS - last.endS < SLIVER_S) {
        last.endS = endS;
        last.allowed = [...new Set([...last.allowed, ...allowed])];
      } else found.push({ startS, endS, code, allowed });
    }
  }
  return found.map((it) => ({
    kind: it.code === null ? "missed" : "unsafe",
    ...it,
    text: `${when(it.startS, it.endS)}: ${codeName(it.code)}, expected ${it.allowed.map(codeName).join(" or ")}`,
  }));
}

function when(startS: number, endS: number): string {
  return startS === endS ? `${startS.toFixed(2)} s` : `${startS.toFixed(2)}–${endS.toFixed(2)} s`;
}

/** JSON with one window on each line. */
export function formatTruth(truth: Truth): string {
  const value = (item: unknown): string =>
    Array.isArray(item) && item.length > 0
      ? `[\n${item.map((entry) => `    ${JSON.stringify(entry)}`).join(",\n")}\n  ]`
      : JSON.stringify(item);
  const lines = Object.entries(truth).map(([key, item]) => `  "${key}": ${value(item)}`);
  return `{\n${lines.join(",\n")}\n}\n`;
}

/** Reads a ground truth, as `generate` writes it. */
export function parseTruth(text: string): Truth {
  let truth: Truth;
  try {
    truth = JSON.parse(text);
  } catch {
    throw new InputError("not valid JSON; `atbeg generate` writes an example of a ground truth");
  }
  if (!Array.isArray(truth?.windows)) throw new InputError('not a ground truth: it has no list of "windows"');
  checkFormatVersion(truth.formatVersion, "ground truths");
  checkList(truth.windows, "windows", { startS: "number", endS: "number" });
  checkList(truth.faults, "faults", { kind: "string", channel: "string", earliestS: "number", latestS: "number" });
  checkList(truth.beacons, "beacons", { startS: "number", frequencyHz: "number" });
  truth.windows.forEach(({ startS, endS, allowed }, at) => {
    if (!Array.isArray(allowed) || !allowed.length || allowed.some((code) => code !== null && !CODES.includes(code))) {
      throw new InputError(`windows[${at}].allowed must list one or more of ${CODES.join(", ")} and null`);
    }
    if (endS < startS || startS < (truth.windows[at - 1]?.endS ?? startS)) {
      throw new InputError(`windows[${at}] is out of order: windows must follow each other, without overlap`);
    }
  });
  return truth;
}

function checkList(list: unknown, name: string, types: Record<string, string>): void {
  if (list === undefined) return;
  if (!Array.isArray(list)) throw new InputError(`${name} must be a list`);
  list.forEach((entry, at) => {
    for (const [key, type] of Object.entries(types)) {
      if (typeof entry?.[key] !== type) throw new InputError(`${name}[${at}].${key} must be a ${type}`);
    }
  });
}
