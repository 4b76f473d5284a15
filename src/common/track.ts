/** The code rates, in pulses per minute (RIS). */
export const CODES = [75, 96, 120, 147, 180, 220, 270] as const;
export type Code = (typeof CODES)[number];

export type Side = "left" | "right";
export const SIDES: readonly Side[] = ["left", "right"];

/** Decisions are made every 10 ms (STMA-25931). */
export const CYCLES_PER_SECOND = 100;

/** A stretch of time, in seconds from the first sample. */
export interface Span {
  startS: number;
  endS: number;
}

export function overlaps(one: Span, other: Span): boolean {
  return one.startS < other.endS && one.endS > other.startS;
}

/** A stretch with one code, or with none. */
export interface CodeSpan extends Span {
  code: Code | null;
}

export function codeName(code: Code | null): string {
  return code === null ? "no code" : `code ${code}`;
}
