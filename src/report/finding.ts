import type { Code, Span } from "../common/track.js";
import type { Channel } from "../decoder/types.js";

/** A "gap" is a stretch without code that is no loss: the start of the recording, or a legal change of code. */
export type FindingKind =
  | "code"
  | "loss"
  | "gap"
  | "fault"
  | "beacon"
  | "scale-doubt"
  | "intervention"
  | "bell"
  | "driver-brake"
  | "out-of-service"
  | "difference";

/** A stretch that the page draws in a lane and explains on request. */
export interface Finding extends Span {
  kind: FindingKind;
  code?: Code;
  /** Of a fault. */
  channel?: Channel;
  /** Short enough for the lane. What follows " · " is dropped where there is no room. */
  label: string;
  /** Of a stretch without code, its cause. */
  title: string;
  /** What was measured, or why it happened. */
  text: string;
  /** What followed from it, where the title does not say so: "Code 120 lost". */
  effect?: string;
  /** For the explanation alone. */
  details?: string[];
  /** When the signal gave rise to it, where that is earlier: a code is held, and takes time to find. */
  origin?: Span;
}

/** From its origin to its end. */
export function extentOf({ startS, endS, origin }: Finding): Span {
  return { startS: Math.min(startS, origin?.startS ?? startS), endS };
}

/** Keeps a figure on one line with its words. */
export function unbroken(text: string): string {
  return text.replaceAll(" ", "\u00a0");
}

export function durationText({ startS, endS }: Span): string {
  const seconds = endS - startS;
  const whole = Math.round(seconds);
  if (whole >= 120) return unbroken(`${Math.floor(whole / 60)} min ${whole % 60} s`);
  return unbroken(`${seconds.toFixed(seconds < 1 ? 2 : 1)} s`);
}
