import type { Profile } from "../profile/profile.js";
import type { DecoderEvent, PipelineOptions } from "./types.js";

type Emit = (event: DecoderEvent) => void;

interface Taps extends Pick<PipelineOptions, "onCycle"> {
  emit: Emit;
  endCauses(): void;
}

/** Listens in on the cycles and the events, and gives each segment without code its cause. */
export function withCauses({ onCycle, skipCauses }: PipelineOptions, _profile: Profile, emit: Emit): Taps {
  if (skipCauses) return { emit, onCycle, endCauses() {} };
  return {
    onCycle,
    emit(event) {
      if (event.type === "segment" && event.code === null) {
        const levels = { highA: 0, lowA: 0 };
        const { startS, endS } = event;
        event.cause = { name: "unknown", text: "not measured", startS, endS, left: levels, right: levels };
      }
      emit(event);
    },
    endCauses() {},
  };
}
