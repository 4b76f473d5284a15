import { round } from "../common/text.js";
import type { DecodeResult, DecoderEvent } from "./types.js";

/** A finished decoder's events as one result. */
export function collect(events: Iterable<DecoderEvent>, sampleRateHz: number): DecodeResult {
  const result: DecodeResult = {
    formatVersion: 1,
    sampleRateHz,
    durationS: 0,
    segments: [],
    rails: { left: [], right: [] },
    faults: [],
    beacons: [],
    warnings: [],
  };
  const untyped = <T extends DecoderEvent>({ type: _, ...rest }: T): Omit<T, "type"> => rest;
  for (const event of events) {
    if (event.type === "segment") result.segments.push(untyped(event));
    else if (event.type === "rail") {
      const { type: _, side, ...span } = event;
      result.rails[side].push(span);
    } else if (event.type === "fault") result.faults.push(untyped(event));
    else if (event.type === "beacon") result.beacons.push(untyped(event));
    else if (event.type === "warning") result.warnings.push(event.text);
  }
  for (const spans of [result.faults, result.beacons]) spans.sort((a, b) => a.startS - b.startS);
  const { segments } = result;
  if (segments.length > 0) result.durationS = round(segments[segments.length - 1].endS - segments[0].startS, 6);
  return result;
}
