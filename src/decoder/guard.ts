import type { Span } from "../common/track.js";

/** STMA-19959. The profile refuses less as well; this holds even for a profile that was never validated. */
const FLOOR_S = 0.8;

export interface Refusal {
  value: number;
  limit: number;
}

/**
 * The second check of the minimum decoding time. It shares no code with the kernels and trusts none of their figures:
 * evidence counts only as far as it lies after `notBeforeS` and before `nowS`. Returns null to let the code out.
 */
export function guard(evidence: Span, notBeforeS: number, nowS: number, minDecodeS: number): Refusal | null {
  const limit = Math.max(minDecodeS, FLOOR_S);
  const value = Math.min(evidence.endS, nowS) - Math.max(evidence.startS, notBeforeS);
  return value >= limit ? null : { value, limit };
}
