// A field recording has no ground truth. What its own decode knows stands in for one, and says how sure it is.

import { isLoss } from "../causes/cause.js";
import { sum } from "../common/statistics.js";
import { type Code, overlaps, SIDES, type Span } from "../common/track.js";
import type { DecodeResult } from "../decoder/types.js";
import { coverOf, without } from "../synth/spans.js";
import { compareWithTruth } from "../synth/truth.js";
import { type Decoded, type Half, lengthMs, SLICE_S, type Tally, tallyOf, within } from "./score.js";

/** What the track can have given in a span, by the word of the unchanged decode. */
export interface Witness extends Span {
  /** Empty where the track gave no code at all. */
  codes: Code[];
  /** A measurement of this very time, so that another code contradicts it. The neighbours only suggest. */
  firm: boolean;
}

/** Another filter finds the same code this much sooner or later, which is no loss. */
const SLACK_S = 0.5;
/** A code may show this long before or after its witness does: the decoding time, or the hold. */
const LAG_S = 3.5;

/** In order of time, without overlap. Time without a witness confirms no code and contradicts none. */
export function witnessesOf({ segments, rails }: Pick<DecodeResult, "segments" | "rails">): Witness[] {
  return segments.flatMap((segment, at): Witness[] => {
    const { startS, endS, code, cause } = segment;
    if (code !== null) return [{ startS, endS, codes: [code], firm: true }];
    if (!cause || !isLoss(segment)) return [];
    const clean = SIDES.find((side) => cause.side && cause.side !== "both" && side !== cause.side);
    const shown = clean ? rails[clean] : [];
    const byRail = shown.flatMap(({ code, ...span }) =>
      code === null ? [] : within([span], [segment]).map((it) => ({ ...it, codes: [code], firm: true })),
    );
    if (byRail.length > 0) return byRail;
    const isSilent = cause.name === "no-current" || cause.name === "steady-carrier";
    const neighbours = [segments[at - 1], segments[at + 1]].flatMap((it) => it?.code ?? []);
    if (!isSilent && neighbours.length === 0) return [];
    return [{ startS, endS, codes: isSilent ? [] : [...new Set(neighbours)], firm: isSilent }];
  });
}

/** The counts of a decode against witnesses. Stretches are not counted, since nobody knows where they begin. */
export function tallyByWitnesses(segments: Decoded["segments"], witnesses: readonly Witness[], half?: Half): Tally {
  const due = witnesses.flatMap(({ startS, endS, codes }) =>
    codes.length > 0 && endS - startS > 2 * SLACK_S
      ? { startS: startS + SLACK_S, endS: endS - SLACK_S, allowed: codes }
      : [],
  );
  const parts = half && halfOfEach(half, witnesses, segments.at(-1)?.endS ?? 0);
  const judge: Decoded["judge"] = (others) =>
    compareWithTruth({ segments: others }, { formatVersion: 1, windows: due });
  const doubtful = segments.flatMap(({ code, ...span }) => {
    if (code === null) return [];
    const agreeing = witnesses.filter(({ codes }) => codes.includes(code));
    const confirmed = agreeing.map((it) => ({ startS: it.startS - LAG_S, endS: it.endS + LAG_S }));
    const rest = without(span, coverOf(confirmed));
    return [parts ? within(rest, parts) : rest];
  });
  const firm = witnesses.filter((it) => it.firm);
  const isContradicted = (spans: Span[]): boolean => spans.some((span) => firm.some((it) => overlaps(it, span)));
  return {
    ...tallyOf({ segments, judge }, parts),
    codes: 0,
    whole: 0,
    falseCodes: doubtful.filter(isContradicted).length,
    unconfirmedMs: sum(doubtful.flatMap((spans) => (isContradicted(spans) ? [] : spans.map(lengthMs)))),
  };
}

/** Each loss gives slices to both halves in turn, so that even a single short one can be tuned on and checked. */
function halfOfEach(half: Half, witnesses: readonly Witness[], endS: number): Span[] {
  const edges = [...new Set([0, ...witnesses.flatMap((it) => [it.startS, it.endS]), endS])];
  return edges.slice(1).flatMap((untilS, at) => {
    const pairs = Math.ceil((untilS - edges[at]) / (2 * SLICE_S));
    const sliceS = (untilS - edges[at]) / (2 * pairs);
    return Array.from({ length: pairs }, (_, pair) => {
      const startS = edges[at] + (2 * pair + (half === "tuning" ? 0 : 1)) * sliceS;
      return { startS, endS: startS + sliceS };
    });
  });
}
