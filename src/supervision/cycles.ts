import { CYCLES_PER_SECOND } from "../common/track.js";

/** The cycle since which a condition has held without a break; undefined while it does not hold. */
export type Since = number | undefined;

export function cycles(seconds: number): number {
  return Math.round(seconds * CYCLES_PER_SECOND);
}

export function seconds(cycle: number): number {
  return cycle / CYCLES_PER_SECOND;
}

export function since(before: Since, holds: boolean, cycle: number): Since {
  return holds ? (before ?? cycle) : undefined;
}

export function lasted(start: Since, durationS: number, cycle: number): boolean {
  return start !== undefined && cycle - start >= cycles(durationS);
}
