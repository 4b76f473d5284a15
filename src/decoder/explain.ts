import { bandOf } from "../causes/band.js";
import type { Blockage } from "../causes/conclude.js";
import { Investigator } from "../causes/investigator.js";
import { round } from "../common/text.js";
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
  const faults = new Map<string, Blockage>();
  /** The segment that has just ended. The code that follows it is the next event, before any reaches the caller. */
  let ended: Segment | undefined;

  function see(event: DecoderEvent): void {
    if (event.type === "segment") ended = event;
    else if (event.type === "rail-code") investigator.railShows(event.side, event.timeS, event.code);
    else if (event.type === "code" && ended) {
      const { code, evidence, measured, endS } = ended;
      if (code === null) ended.cause = investigator.close(ended, event.code);
      else if (event.code === null) {
        investigator.open(endS, { code, lastEdgeS: evidence?.endS ?? endS, dutyCycle: measured?.dutyCycle ?? 0.5 });
      }
      told = "";
      ended = undefined;
    } else if (event.type === "fault-start" && event.kind in REJECTIONS) {
      const { kind, channel, text, timeS } = event;
      const fault = { kind, channel, text, startS: timeS, endS: Infinity };
      faults.set(kind + channel, fault);
      investigator.block(fault);
    } else if (event.type === "fault" && event.blocking) {
      const { endS, value, limit, unit } = event;
      Object.assign(faults.get(event.kind + event.channel) ?? {}, { endS }, unit && { value, limit, unit });
    }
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
      if (ended?.code === null) ended.cause = investigator.close(ended, null);
    },
  };
}
