import type { Band } from "../causes/band.js";
import type { History } from "../causes/history.js";
import { Investigator } from "../causes/investigator.js";
import { round } from "../common/text.js";
import type { Code } from "../common/track.js";
import type { WiringWatch } from "../wiring/watch.js";
import { REJECTIONS } from "./rejections.js";
import type { DecoderEvent, Segment } from "./types.js";

type Emit = (event: DecoderEvent) => void;

export interface Explainer {
  /** Passes an event on, with its cause if it is a segment without code. */
  emit: Emit;
  /** Follows each block of samples. */
  catchUp(): void;
  end(): void;
}

/** Listens in on the events, and gives each segment without code its cause. */
export function explainer(history: History, band: Band, startS: number, wiring: WiringWatch, emit: Emit): Explainer {
  let told = "";
  const investigator = new Investigator(
    history,
    band,
    startS,
    (side) => wiring.clippedSpans(side),
    (timeS, cause) => {
      const news = `${cause.name} ${cause.side}`;
      if (news !== told) emit({ type: "cause", timeS: round(timeS, 2), cause });
      told = news;
    },
  );
  let shown: Code | null = null;
  /** The segment that has just ended. The code that follows it is the next event, before any reaches the caller. */
  let ended: Segment | undefined;

  function change(timeS: number, next: Code | null): void {
    if (shown === null) {
      if (ended) ended.cause = investigator.close(timeS, next);
    } else if (next === null) {
      const lastEdgeS = ended?.evidence?.endS ?? timeS;
      investigator.open(timeS, { code: shown, lastEdgeS, dutyCycle: ended?.measured?.dutyCycle ?? 0.5 });
    }
    [shown, ended, told] = [next, undefined, ""];
  }

  function see(event: DecoderEvent): void {
    if (event.type === "segment") ended = event;
    else if (event.type === "code") change(event.timeS, event.code);
    else if (event.type === "rail-code") investigator.railShows(event.side, event.timeS, event.code);
    else if (event.type === "fault-start" && event.kind in REJECTIONS)
      investigator.block({ ...event, startS: event.timeS });
    else if (event.type === "fault" && event.blocking) investigator.unblock(event);
  }

  return {
    emit(event) {
      investigator.catchUp();
      see(event);
      emit(event);
    },
    catchUp: () => investigator.catchUp(),
    end() {
      if (ended?.code === null) change(ended.endS, null);
    },
  };
}
