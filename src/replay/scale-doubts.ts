import { round } from "../common/text.js";
import { type Code, type CodeSpan, codeName, type Span } from "../common/track.js";
import { createPipeline } from "../decoder/pipeline.js";
import type { DecoderEvent, PipelineOptions } from "../decoder/types.js";

/** At another scale a code is found a pulse sooner or later. That is no other verdict (ours). */
const MIN_DOUBT_S = 1.5;
const MAX_LISTED = 5;

/** A stretch whose output depends on which of the possible scales is the true one. */
export interface ScaleDoubt extends Span {
  /** At the estimate, and at the lowest and the highest scale that the recording allows. */
  code: Code | null;
  lowCode: Code | null;
  highCode: Code | null;
}

export interface ScaleWatch {
  /** Takes the frames that the decoder took, and the events that it gave. */
  push(frames: Uint8Array, events: readonly DecoderEvent[]): void;
  end(events: readonly DecoderEvent[]): ScaleDoubt[];
}

/** Decodes at both ends of a range of scales too, and compares. */
export function watchScales(options: PipelineOptions, rangeA: readonly [number, number]): ScaleWatch {
  const others = rangeA.map((scaleA) => createPipeline({ ...options, scaleA, skipCauses: true }));
  const decodes: CodeSpan[][] = [[], [], []];
  const keep = (events: readonly DecoderEvent[], which: number): void => {
    for (const event of events) if (event.type === "segment") decodes[which].push(event);
  };
  return {
    push: (frames, events) => [events, ...others.map((other) => other.pushBytes(frames))].forEach(keep),
    end(events) {
      [events, ...others.map((other) => other.end())].forEach(keep);
      const edges = [...new Set(decodes.flat().flatMap(({ startS, endS }) => [startS, endS]))].sort((a, b) => a - b);
      const places = [0, 0, 0];
      return edges.slice(1).flatMap((endS, at): ScaleDoubt[] => {
        const [code, lowCode, highCode] = decodes.map((segments, which) => {
          while (segments[places[which]].endS < endS) places[which]++;
          return segments[places[which]].code;
        });
        const isDoubt = (lowCode !== code || highCode !== code) && endS - edges[at] >= MIN_DOUBT_S;
        return isDoubt ? [{ startS: edges[at], endS, code, lowCode, highCode }] : [];
      });
    },
  };
}

export function scaleDoubtText(doubts: readonly ScaleDoubt[], [lowA, highA]: readonly [number, number]): string {
  const listed = doubts.slice(0, MAX_LISTED).map(({ startS, endS, code, lowCode, highCode }) => {
    const [other, scaleA] = lowCode === code ? [highCode, highA] : [lowCode, lowA];
    return `${round(startS, 1)} to ${round(endS, 1)} s has ${codeName(code)}, but ${codeName(other)} at ${scaleA}`;
  });
  if (doubts.length > MAX_LISTED) listed.push(`${doubts.length - MAX_LISTED} more stretches depend on it too`);
  return `the recording allows any scale from ${lowA} to ${highA} A per 1.0, and the result depends on it: ${listed.join("; ")}`;
}
