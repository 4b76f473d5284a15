import { InputError } from "../common/errors.js";
import { quoted } from "../common/text.js";
import { CODES, type CodeSpan } from "../common/track.js";
import { compareWithTruth, type Difference, parseTruth, type Truth, type Window } from "../synth/truth.js";
import { spanText } from "./output/text.js";
import type { RecordingResult } from "./replay.js";

/** A recording may end this much before its expectation does. */
const END_TOLERANCE_S = 0.1;

const TIME = String.raw`([+-]?(?:\d+(?:[.,]\d*)?|\.\d+)(?:e[+-]?\d+)?)`;
const LABEL = new RegExp(String.raw`^\s*"?${TIME}"?(?:\s*;\s*|\s+)"?${TIME}"?(?:[\s;](.*))?$`, "is");
/** "code 120", "120", "120: 130 km/h", "no code" or "none"; not "14:32", "75,3 km" or "none of the signals". */
const STATED_CODE =
  /^(?:code\s*(\d+)|(\d{2,3})(?=\s*(?:$|\(|[:,/](?!\s*\d)|[:,/]\s*\d+\s*(?:$|km\/[hu])))|no code|geen code|none(?=\s*(?:$|[:,(])))/i;
const FAULT = /^fault (skew|[a-z]+-[a-z-]+) (left|right|both)\b/;
const BEACON = /^beacon (\d{4}(?:\.\d+)?)\s*(?:Hz|$)/;

/** Reads a ground truth, or Audacity labels whose edges may be `toleranceS` off. The content tells which. */
export function parseExpectation(text: string, toleranceS: number): Truth {
  return /^\s*[{[]/.test(text) ? parseTruth(text) : parseLabels(text, toleranceS);
}

/** How a decode differs from what was expected. A recording that ends early differs too. */
export function differencesFrom(result: RecordingResult, truth: Truth): Difference[] {
  const differences = compareWithTruth(result, truth);
  const lacking = {
    startS: result.segments.at(-1)?.endS ?? 0,
    endS: Math.min(truth.durationS ?? truth.windows.at(-1)?.endS ?? 0, result.settings.toS ?? Infinity),
  };
  if (lacking.endS - lacking.startS <= END_TOLERANCE_S) return differences;
  return [...differences, { kind: "missed", ...lacking, text: `${spanText(lacking)}: the recording has ended` }];
}

function parseLabels(text: string, toleranceS: number): Truth {
  const spans: CodeSpan[] = [];
  const faults: NonNullable<Truth["faults"]> = [];
  const beacons: NonNullable<Truth["beacons"]> = [];
  text.split(/\r\n?|\n/).forEach((line, at) => {
    // Audacity writes a label's frequency range on a line that starts with a backslash.
    if (/^\s*([\\#]|$)/.test(line)) return;
    const refuse = (cause: string): never => {
      throw new InputError(`line ${at + 1}: ${quoted(line.replaceAll("\t", " "))} ${cause}`);
    };
    const [, start, end, words = ""] = LABEL.exec(line) ?? [];
    const [startS, endS] = [start, end].map((time) => Number(time?.replace(",", ".")));
    if (!Number.isFinite(startS + endS)) refuse("is not a label; a label has a start, an end and a text, between tabs");
    if (endS < startS) refuse("ends before it starts");
    const label = words.trim().replace(/^"|"$/g, "");
    const fault = FAULT.exec(label);
    const beacon = BEACON.exec(label);
    if (fault) faults.push({ kind: fault[1], channel: fault[2], earliestS: startS, latestS: startS + toleranceS });
    if (beacon) beacons.push({ startS, frequencyHz: +beacon[1] });
    const stated = STATED_CODE.exec(label);
    if (!stated) return;
    const rate = stated[1] ?? stated[2];
    const code = rate ? CODES.find((it) => it === +rate) : null;
    const isBare = stated[0] === label;
    // A mistake is refused. A note that merely starts like a code, or marks a moment, is a note.
    if (code === undefined) {
      if (endS > startS && (isBare || stated[1])) refuse(`names no code; the codes are ${CODES.join(", ")}`);
    } else if (endS > startS) spans.push({ startS: Math.max(0, startS), endS, code });
    else if (isBare) refuse("marks a point; a code needs a stretch of time");
  });
  if (spans.length === 0)
    throw new InputError('it has no label such as "code 120" or "no code"; label the stretches that had a code');
  const durationS = spans.reduce((last, { endS }) => Math.max(last, endS), 0) - toleranceS;
  const windows = windowsOf(withoutGaps(spans), toleranceS);
  return { formatVersion: 1, durationS, windows, faults, beacons: beacons.length > 0 ? beacons : undefined };
}

/** Time without a label has no code, so that a false code is caught anywhere. Of two labels, the later one counts. */
function withoutGaps(spans: CodeSpan[]): CodeSpan[] {
  spans.sort((a, b) => a.startS - b.startS);
  return [{ startS: 0, endS: 0, code: null }, ...spans]
    .flatMap((span, at) => {
      const nextS = spans[at]?.startS ?? Infinity;
      return [
        { ...span, endS: Math.min(span.endS, nextS) },
        { startS: span.endS, endS: nextS, code: null },
      ];
    })
    .filter(({ startS, endS }) => endS > startS);
}

/** At each moment, the code of any span within `toleranceS` is allowed. */
function windowsOf(spans: readonly CodeSpan[], toleranceS: number): Window[] {
  const cuts = spans.flatMap(({ startS }) => [Math.max(0, startS - toleranceS), startS + toleranceS]);
  const edges = [...new Set(cuts)].sort((a, b) => a - b);
  let [first, last] = [0, 0];
  return edges.map((startS, at) => {
    while (spans[first].endS + toleranceS <= startS) first++;
    while (last < spans.length && spans[last].startS - toleranceS <= startS) last++;
    return {
      startS,
      endS: edges[at + 1] ?? Infinity,
      allowed: [...new Set(spans.slice(first, last).map(({ code }) => code))],
    };
  });
}
