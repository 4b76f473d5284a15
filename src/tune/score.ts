import { sum, sumOf } from "../common/statistics.js";
import { round } from "../common/text.js";
import { overlaps, type Span } from "../common/track.js";
import type { Segment } from "../decoder/types.js";
import type { Difference, Observed } from "../synth/truth.js";

/** Counts that add up over cases. Times are whole milliseconds, so the sums are the same in any order. */
export type Tally = Record<
  "codes" | "whole" | "dueMs" | "lostMs" | "dropouts" | "falseCodes" | "timed" | "waitedMs" | "unconfirmedMs",
  number
>;

/** How a profile did. The shares and the time are null where there was nothing to measure. */
export interface Score {
  /** The stretches in which a code was due. Those of a recording without labels are not counted. */
  codes: number;
  /** Of those, the share in which it came in time and stayed. */
  decodedShare: number | null;
  /** Of the time in which a code was due, the share in which it showed. */
  timeShare: number | null;
  /** The mean, of the codes that came. */
  timeToDecodeS: number | null;
  dropouts: number;
  falseCodes: number;
  /** The time in which a code was due and did not show. */
  lostS: number;
  /** Without labels: the time with a code that nothing in the recording confirms or contradicts. */
  unconfirmedS: number;
}

export interface Decoded {
  segments: readonly Pick<Segment, "startS" | "endS" | "code" | "evidence">[];
  /** How some segments differ from the expected result. */
  judge(segments: Observed["segments"]): Difference[];
  /** When each section starts, where that is known. Else a code counts from the first edge of its evidence. */
  startsS?: readonly number[];
}

export const lengthMs = ({ startS, endS }: Span): number => Math.round(1000 * (endS - startS));

/** The parts of `spans` that lie in `frames`. */
export function within(spans: readonly Span[], frames: readonly Span[]): Span[] {
  return spans.flatMap((span) =>
    frames
      .filter((frame) => overlaps(frame, span))
      .map(({ startS, endS }) => ({ startS: Math.max(startS, span.startS), endS: Math.min(endS, span.endS) })),
  );
}

/** The counts of one decode, or of some `parts` of its time. */
export function tallyOf({ segments, judge, startsS }: Decoded, parts?: readonly Span[]): Tally {
  const all = { startS: segments.at(0)?.startS ?? 0, endS: segments.at(-1)?.endS ?? 0 };
  const frames = parts ?? [all];
  // Faults and beacons, which have no `code`, are not scored.
  const wrong = judge(segments).filter(({ code }) => code !== undefined);
  // A code is due wherever a deaf decoder would miss one.
  const due = judge([{ ...all, code: null }]).filter(({ code }) => code === null);
  const stretches = within(due, frames);
  const counted = (timeS: number): boolean => frames.some((it) => it.startS <= timeS && timeS < it.endS);
  const waitsMs = due.flatMap((span) => {
    const first = segments.find((it) => overlaps(it, span) && span.allowed?.includes(it.code));
    const startS = startsS?.findLast((timeS) => first && timeS < first.startS) ?? first?.evidence?.startS;
    return first && startS !== undefined && counted(span.startS) ? [lengthMs({ startS, endS: first.startS })] : [];
  });
  const isDropout = ({ code, startS }: Difference): boolean =>
    code === null && counted(startS) && due.some((span) => span.startS < startS && startS < span.endS);
  return {
    codes: stretches.length,
    whole: stretches.filter((span) => !wrong.some((it) => overlaps(it, span))).length,
    dueMs: sum(stretches.map(lengthMs)),
    lostMs: sum(within(wrong, stretches).map(lengthMs)),
    dropouts: wrong.filter(isDropout).length,
    falseCodes: wrong.filter((it) => it.kind === "unsafe" && within([it], frames).length > 0).length,
    timed: waitsMs.length,
    waitedMs: sum(waitsMs),
    unconfirmedMs: 0,
  };
}

export type Half = "tuning" | "held-out";
export const SLICE_S = 10;

/** The halves of a recording take turns, so that both meet a disturbance that lasts for only part of it. */
export function halfOf(half: Half, endS: number): Span[] {
  const spans: Span[] = [];
  for (let startS = half === "tuning" ? 0 : SLICE_S; startS < endS; startS += 2 * SLICE_S) {
    spans.push({ startS, endS: startS + SLICE_S });
  }
  return spans;
}

export function scoreOf(tallies: readonly Tally[]): Score {
  const total = (key: keyof Tally): number => sumOf(tallies, (tally) => tally[key]);
  const ratio = (part: number, whole: number, decimals: number): number | null =>
    whole > 0 ? round(part / whole, decimals) : null;
  return {
    codes: total("codes"),
    decodedShare: ratio(total("whole"), total("codes"), 4),
    timeShare: ratio(total("dueMs") - total("lostMs"), total("dueMs"), 4),
    timeToDecodeS: ratio(total("waitedMs") / 1000, total("timed"), 3),
    dropouts: total("dropouts"),
    falseCodes: total("falseCodes"),
    lostS: total("lostMs") / 1000,
    unconfirmedS: total("unconfirmedMs") / 1000,
  };
}

/** The mean of the two shares. The time share tells profiles apart where there are few codes. */
export function merit({ decodedShare, timeShare }: Score): number {
  return ((decodedShare ?? timeShare ?? 0) + (timeShare ?? 0)) / 2;
}

/** Sorts the best first. No share decoded makes up for a false code. */
export function byRank(a: Score, b: Score): number {
  return (
    a.falseCodes - b.falseCodes ||
    merit(b) - merit(a) ||
    a.lostS - b.lostS ||
    (a.timeToDecodeS ?? 0) - (b.timeToDecodeS ?? 0)
  );
}
