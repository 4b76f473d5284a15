import { round } from "../common/text.js";

export const DAY_S = 24 * 3600;

/** The moment of a recording's first sample. */
export interface Clock {
  /** Seconds since midnight, from 0 to below 86400. */
  timeS: number;
  /** The date, in days since 1 January 1970, where the file has one. */
  day?: number;
  /** True where the file says that this is UTC. Otherwise it is what the logger's clock showed. */
  utc?: boolean;
  /** Where the file states whole seconds only, this is 1. */
  resolutionS?: number;
}

/** The clock at `seconds` after the midnight that starts `day`. They may lie outside that day. */
export function clockAt(seconds: number, day?: number): Clock {
  const days = Math.floor(round(seconds, 6) / DAY_S);
  return { timeS: round(seconds - days * DAY_S, 6), day: day === undefined ? undefined : day + days };
}

/** Days since 1 January 1970. Undefined if the calendar has no such date. */
export function dayOf(year: number, month: number, date: number): number | undefined {
  const moment = new Date(Date.UTC(year, month - 1, date));
  const exists = year >= 1900 && moment.getUTCMonth() === month - 1 && moment.getUTCDate() === date;
  return exists ? moment.getTime() / 1000 / DAY_S : undefined;
}

/** A day as "2026-03-02". */
export function dateText(day: number): string {
  return new Date(day * DAY_S * 1000).toISOString().slice(0, 10);
}

/** Seconds since midnight as "14:32:10". */
export function timeText(timeS: number): string {
  return new Date(timeS * 1000).toISOString().slice(11, 19);
}

/** Whether a number of seconds is taken as counted from 1970: it then lies between 2001 and 2049. */
export function isUnixTime(seconds: number): boolean {
  return seconds > 1e9 && seconds < 2.5e9;
}
