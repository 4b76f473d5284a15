import { InputError } from "../common/errors.js";
import { quoted, round } from "../common/text.js";
import { type Clock, clockAt, DAY_S, dateText, timeText } from "../recording/clock.js";
import { daysOf } from "../recording/table/dates.js";

const MOMENT = /^(?:(.{6,20}?)[T ]+)?([01]?\d|2[0-3]):([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))?$/;

/** When a run's first sample was taken, as a result states it. */
export interface Start {
  /** Seconds since midnight. */
  clockS?: number;
  /** As in "2026-03-02". */
  date?: string;
  /** True where the file says that its clock is UTC. */
  utc?: boolean;
}

export function startOf(clock: Clock | undefined): Start {
  if (!clock) return {};
  return {
    clockS: clock.timeS,
    ...(clock.day !== undefined && { date: dateText(clock.day) }),
    ...(clock.utc && { utc: true }),
  };
}

/** A time of day that a person typed: "14:32", "14:32:10.5" or "2026-03-02 14:32:10". */
export function parseClock(text: string): Clock {
  const [, date, hours, minutes, seconds = "0"] = MOMENT.exec(String(text).trim()) ?? [];
  const days = date === undefined ? [undefined] : daysOf(date);
  if (hours === undefined || days.length !== 1) {
    throw new InputError(`${quoted(String(text))} is not a clock time; write 14:32:10, or 2026-03-02 14:32:10`);
  }
  return clockAt(+hours * 3600 + +minutes * 60 + +seconds.replace(",", "."), days[0]);
}

/** The seconds from one moment to another. Without both dates, the answer that lies nearest to `nearS`. */
export function secondsBetween(from: Clock, to: Clock, nearS = 0): number {
  const apartS = to.timeS - from.timeS;
  const days =
    from.day !== undefined && to.day !== undefined ? to.day - from.day : Math.round((nearS - apartS) / DAY_S);
  return round(apartS + days * DAY_S, 6);
}

/** How long after the first sample of a run a clock time is. A time without a date is sought nearest to the run. */
export function secondsAt(text: string, { clockS, date }: Start, durationS = 0): number {
  const moment = parseClock(text);
  if (clockS === undefined) {
    throw new InputError("the recording has no clock; give the time of its first sample with --clock");
  }
  return secondsBetween({ timeS: clockS, day: daysOf(date ?? "")[0] }, moment, durationS / 2);
}

/** A moment of a run for a message: "2026-03-02 14:32:10", or "92.5 s" where there is no clock. */
export function momentText(clock: Clock | undefined, timeS: number): string {
  if (!clock) return `${round(timeS, 2)} s`;
  const moment = clockAt(Math.floor(round(clock.timeS + timeS, 3)), clock.day);
  const time = timeText(moment.timeS);
  return moment.day === undefined ? time : `${dateText(moment.day)} ${time}`;
}

/** The same for two moments, with a date that both have said once. */
export function periodText(clock: Clock | undefined, startS: number, endS: number): string {
  const [start, end] = [momentText(clock, startS), momentText(clock, endS)];
  return `${start} to ${clock?.day !== undefined && end.startsWith(start.slice(0, 11)) ? end.slice(11) : end}`;
}
