import type { Side } from "../common/track.js";
import type { Phasors } from "./history.js";

export type Symptom =
  | "absent"
  | "steady"
  | "high-level"
  | "step"
  | "lost-pulses"
  | "rate"
  | "duty-cycle"
  | "carrier"
  | "low-level"
  | "irregular"
  | "other-current"
  | "phase"
  | "offset"
  | "codes-differ";

/** What is wrong during one block. */
export interface Finding {
  symptom: Symptom;
  side: Side | "both";
  /** What a second of it counts, up to 1. Below `GRAVE`, a decoder may well ride it out. */
  weight: number;
  value: number;
  limit: number;
  /** Of another current: its phasors in each rail that is named, for a `LineMeter`, and whether it is opposed. */
  currents?: { phasors: Phasors; chopperPower: number }[];
  isOpposed?: boolean;
}

export const GRAVE = 0.5;
/** What is not grave weighs a small multiple of this. */
export const SLIGHT = 0.05;

/** A finding in one rail or in both. */
export function found(
  symptom: Symptom,
  rails: readonly { side: Side }[],
  weight: number,
  value = 0,
  limit = 0,
): Finding {
  return { symptom, side: rails.length > 1 ? "both" : rails[0].side, weight, value, limit };
}
