// The stretches without code in a run, each with one cause.
import { type Cause, isLoss } from "../causes/cause.js";
import type { Span } from "../common/track.js";
import type { Segment } from "../decoder/types.js";
import { coilsOf } from "../replay/coils.js";
import { type Replay, replayAll } from "../replay/replay.js";

/** A recording may begin in a section border, so no fault is made of less than this at its start. */
const START_S = 3;
/** A border and the wait for a code leave up to this much of a loss unexplained. */
const MIN_REST_S = 6;
/** Bounds the work for a run that has no code to speak of. */
const MAX_SECOND_LOOKS = 12;

export type Lapse = Span & { cause: Cause };

/**
 * A stretch without code has its leading cause only. Where two faults follow each other, the rest of it is decoded
 * again by itself, so that the lesser one is not missed.
 */
export async function lapsesOf(replay: Replay, segments: readonly Segment[]): Promise<Lapse[]> {
  const lapses: Lapse[] = [];
  const rests: Span[] = [];
  const note = (decoded: readonly Segment[], isRest: boolean): void => {
    for (const [at, segment] of decoded.entries()) {
      const { cause, startS, endS } = segment;
      if (!cause || !isLoss(segment) || (isRest && cause.name === "unknown")) continue;
      if ((at === 0 || isRest) && cause.endS - cause.startS < START_S) continue;
      lapses.push({ startS: Math.max(startS, cause.startS), endS, cause });
      const before = { startS: decoded[at - 1]?.evidence?.endS ?? startS, endS: cause.startS };
      rests.push(...[before, { startS: cause.endS, endS }].filter((rest) => rest.endS - rest.startS > MIN_REST_S));
    }
  };
  note(segments, false);
  const { left, right, options, repeatable } = replay.run;
  for (let at = 0; repeatable && at < Math.min(rests.length, MAX_SECOND_LOOKS); at++) {
    const coils = coilsOf(left, right, { ...options, fromS: rests[at].startS, toS: rests[at].endS }, repeatable);
    note((await replayAll({ ...replay, coils })).segments, true);
  }
  return lapses.sort((a, b) => a.startS - b.startS);
}
