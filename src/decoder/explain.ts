import { bandOf } from "../causes/band.js";
import { Investigator } from "../causes/investigator.js";
import { round } from "../common/text.js";
import type { Code } from "../common/track.js";
import { designFilter } from "../profile/filter-design.js";
import type { Profile } from "../profile/profile.js";
import type { WiringWatch } from "../wiring/watch.js";
import { REJECTIONS } from "./rejections.js";
import type { DecoderEvent, PipelineOptions, Segment } from "./types.js";

type Emit = (event: DecoderEvent) => void;

interface Taps extends Pick<PipelineOptions, "onCycle"> {
  emit: Emit;
  endCauses(): void;
}

/** Listens in on the cycles and the events, and gives each segment without code its cause. */
export function withCauses(options: PipelineOptions, { filter }: Profile, wiring: WiringWatch, emit: Emit): Taps {
  const { onCycle, skipCauses, sampleRateHz, startS = 0 } = options;
  if (skipCauses) return { emit, onCycle, endCauses() {} };
  const band = bandOf(designFilter(filter, sampleRateHz), filter.carrierHz);
  let told = "";
  const investigator = new Investigator(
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

  /** Two changes at one moment have no segment between them. */
  function change(timeS: number, next: Code | null): void {
    if (shown === null) {
      if (ended) ended.cause = investigator.close(timeS, next);
      else investigator.drop();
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
    onCycle(cycle) {
      investigator.push(cycle);
      onCycle?.(cycle);
    },
    emit(event) {
      see(event);
      emit(event);
    },
    endCauses() {
      if (ended?.code === null) change(ended.endS, null);
    },
  };
}
