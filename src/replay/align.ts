import { InputError } from "../common/errors.js";
import { printable, round } from "../common/text.js";
import type { Span } from "../common/track.js";
import { type Clock, clockAt, DAY_S } from "../recording/clock.js";
import { periodText, secondsBetween } from "./clock.js";
import type { LoggedTrain, TrainLog } from "./train-log.js";

/** A log on the seconds of a recording. */
export interface Alignment {
  log: TrainLog;
  /** What was added to the log's times. */
  offsetS: number;
  /** The recording's clock, with what the log adds to it. */
  clock?: Clock;
  warnings: string[];
  /** Refuses a log that has nothing to say about this part of the recording. */
  check(span: Span): void;
}

/** Aligns by the offset that is given, else by both clocks. Plain seconds count from the first sample. */
export function align(train: LoggedTrain, clock: Clock | undefined, givenS?: number, durationS = 0): Alignment {
  const { timeS } = train.log;
  const [name, firstS, lastS] = [printable(train.name), timeS[0], timeS[timeS.length - 1]];
  const warnings = [...train.warnings];
  const zero = zeroOf(train, clock);
  const logged = periodText(zero, firstS, lastS);

  function byClocks(logZero: Clock): number {
    if (!clock) {
      throw new InputError(
        `${name}: it has clock times (${logged}), but the recording has no clock; ` +
          "give the time of its first sample with --clock",
      );
    }
    const foundS = secondsBetween(clock, logZero, (durationS - firstS - lastS) / 2);
    const isAmbiguous = foundS + firstS + DAY_S <= 0 || foundS + lastS - DAY_S >= 0;
    if (isAmbiguous && (clock.day === undefined || logZero.day === undefined) && lastS - firstS >= DAY_S) {
      throw new InputError(
        `${name}: it covers more than a day (${logged}); give dates in the log and with --clock, or cut the log to the run`,
      );
    }
    if (clock.utc ? train.clock?.zoneS === undefined : train.clock?.zoneS === 0) {
      warnings.push(
        `the ${clock.utc ? "recording" : "log"}'s clock is UTC and the other names no zone, so it is taken as UTC too; ` +
          "if it is local time, give the time of the first sample by the log's clock with --clock",
      );
    }
    return foundS;
  }

  if (givenS !== undefined && !Number.isFinite(givenS)) throw new InputError("the offset must be a number of seconds");
  const offsetS = givenS ?? (zero ? byClocks(zero) : 0);
  const byLog = zero && { ...clockAt(zero.timeS - offsetS, zero.day), utc: train.clock?.zoneS === 0 };
  return {
    log: { ...train.log, timeS: Float64Array.from(timeS, (time) => round(time + offsetS, 6)) },
    offsetS,
    clock: clock ? { ...clock, day: clock.day ?? byLog?.day } : byLog,
    warnings,
    check({ startS, endS }: Span): void {
      if (firstS + offsetS < endS && lastS + offsetS >= startS) return;
      const isByClocks = zero !== undefined && givenS === undefined;
      const otherDay = isByClocks && Math.abs(firstS + offsetS - startS) > DAY_S / 2;
      const remedy = isByClocks
        ? "use the log of this run; if a clock was wrong or in another zone, give the time of the first sample by " +
          "the log's clock with --clock"
        : "--offset is added to the log's times, and has to come from a moment that both show";
      throw new InputError(
        `${name}: the train log (${isByClocks ? logged : periodText(undefined, firstS + offsetS, lastS + offsetS)}) ` +
          `${otherDay ? "is from another day than" : "does not overlap"} the recording ` +
          `(${periodText(isByClocks ? clock : undefined, startS, endS)}); ${remedy}`,
      );
    },
  };
}

/** The moment that a log's times count from, as the recording's clock would show it. Undefined for elapsed times. */
function zeroOf({ log, clock: own }: LoggedTrain, clock: Clock | undefined): Clock | undefined {
  if (!own) return undefined;
  const { days, zoneS = 0 } = own;
  // A stopwatch's times look like those just after midnight.
  const isNearMidnight = clock !== undefined && Math.min(clock.timeS, DAY_S - clock.timeS) < 3600;
  if (days.length === 0 && log.timeS[0] < 1 && !isNearMidnight) return undefined;
  // Of two readings of a date, only the recording's own can choose.
  const apart = (day: number): number => Math.abs(day - (clock?.day ?? day));
  const [day] = days.length > 1 && clock?.day === undefined ? [] : days.toSorted((a, b) => apart(a) - apart(b));
  // A recording that names no zone shows local time, as the log does with its zone added.
  return clockAt(clock?.utc ? 0 : zoneS, day);
}
