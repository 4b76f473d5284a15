import type { Side, Span } from "../common/track.js";

export type CauseName =
  | "start"
  | "code-change"
  | "no-current"
  | "steady-carrier"
  | "weak-signal"
  | "keying"
  | "interference"
  | "phase"
  | "input-fault"
  | "unknown";

/** The 75 Hz current of one rail, in amperes RMS, with other currents taken off as far as they can be told from it. */
export interface RailLevels {
  highA: number;
  lowA: number;
}

/**
 * What was physically wrong in a stretch without code. The span is when the signal was wrong: it begins before the
 * stretch, because the code was still held, and ends before it, because a code takes time to find.
 */
export interface Cause extends Span {
  name: CauseName;
  /** As the train's coils see it. Only `weak-signal`, `interference` and `input-fault` have a side. */
  side?: Side | "both";
  /** For people: "15 A at 66.7 Hz in the left rail; a chopper may give 5 A (RIS)". */
  text: string;
  /** Of interference that is a line. */
  frequencyHz?: number;
  /** Of interference, or of the current that is too weak, absent or not keyed. */
  levelA?: number;
  /** What was measured and the limit beside it, both in `unit`. */
  value?: number;
  limit?: number;
  unit?: string;
  /** Both rails' levels within the span. */
  left: RailLevels;
  right: RailLevels;
}

/** Whether a segment is a loss of code. The start of a recording and a legal change of code are not. */
export function isLoss({ cause }: { cause?: Pick<Cause, "name"> | null }): boolean {
  return !!cause && cause.name !== "start" && cause.name !== "code-change";
}

/** The cause in a word or two, for a narrow column: "interference, left". */
export function causeLabel({ name, side }: Pick<Cause, "name" | "side">): string {
  return side ? `${name}, ${side}` : name;
}

/** The cause in full: "interference: 15 A at 66.7 Hz in the left rail; a chopper may give 5 A (RIS)". */
export function causeText({ name, text }: Pick<Cause, "name" | "text">): string {
  return `${name}: ${text}`;
}
