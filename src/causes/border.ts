// The stretches without code that are no loss: the start of a recording, and a legal section border.
import { sumOf } from "../common/statistics.js";
import type { Code } from "../common/track.js";
import { LEGAL } from "./limits.js";
import type { Tally } from "./tally.js";

/** The code before a stretch. */
export interface Before {
  code: Code;
  lastEdgeS: number;
  dutyCycle: number;
}

/** A stretch without code, between the codes on either side of it. */
export interface Gap {
  startS: number;
  endS: number;
  before: Before | null;
  next: Code | null;
  found: readonly Tally[];
  /** Whether its leading finding breaks a limit by more than being quiet, as a border is. */
  isDisturbed: boolean;
}

/** Legal disturbances may keep a decoder in doubt this much longer than its deadline. */
const DOUBT_S = 4;
/** At the start, the filters need this long to settle on a line that is harmless from then on. */
const SETTLING_S = 2;
/** Grave findings that are neither quiet nor opposed may last this long in a border, and longer in one that was in time. */
const [FOREIGN_S, FOREIGN_IN_TIME_S] = [0.6, 1.2];
/** A new carrier may look like another current for this long, but it is opposed as the track's own is. */
const NEW_CARRIER_S = 2.5;
const MIN_QUIET_S = 0.8;
const SLOWEST: Code = 75;

const periodS = (code: Code): number => 60 / code;
/** A code is due within four periods, or one period after the minimum decoding time, and 0.3 s for the filter. */
const deadlineS = (code: Code): number => Math.max(4 * periodS(code), 0.8 + periodS(code)) + 0.3;

/** Both rails alike are without pulses. */
export const isQuiet = ({ symptom, side, isGrave }: Tally): boolean =>
  isGrave && side === "both" && (symptom === "absent" || symptom === "high-level" || symptom === "steady");

const quietSecondsOf = (found: readonly Tally[]): number => sumOf(found.filter(isQuiet), (tally) => tally.seconds);

/** What is slight and legal does not make a loss of a start or a border that takes a little longer. */
const slackOf = ({ isDisturbed }: Gap): number => (isDisturbed ? 0 : DOUBT_S);

/** Whether the first stretch of a recording is no more than the wait for a code. It may begin in a border. */
export function isStart(gap: Gap): boolean {
  const { startS, endS, next, found } = gap;
  const lateS = endS - startS - deadlineS(next ?? SLOWEST) - SETTLING_S;
  if (next !== null && lateS <= 0) return true;
  return lateS <= quietSecondsOf(found) && fitsBorder(gap, slackOf(gap), FOREIGN_S);
}

export function isBorder(gap: Gap): boolean {
  const { endS, before, next, found } = gap;
  const fits = fitsBorder(gap, slackOf(gap), FOREIGN_S);
  // A change that takes no longer than a clean one may was not harmed by what else there was.
  if (next !== null && next !== before?.code) return fits || fitsBorder(gap, 0, FOREIGN_IN_TIME_S);
  // A quiet that outlasts the hold and goes on to the end of the input is longer than any border.
  if (next === null && found.some((tally) => isQuiet(tally) && tally.endS > endS - 1)) return false;
  // Without a change of code, only the quiet shows that there was a border.
  return fits && quietSecondsOf(found) >= MIN_QUIET_S;
}

/** A border is quiet for 1.4 s and the low phases on either side at most, and the next code is then found in time. */
function fitsBorder({ startS, endS, before, next, found }: Gap, slackS: number, maxForeignS: number): boolean {
  const oldPeriodS = before ? periodS(before.code) : 0;
  const oldLowS = before ? (1 - before.dutyCycle) * oldPeriodS : 0;
  const newLowS = next === before?.code ? oldLowS : LEGAL.maxDutyCycle * periodS(next ?? SLOWEST);
  const grave = found.filter((tally) => tally.isGrave && !isQuiet(tally));
  return (
    endS - (before?.lastEdgeS ?? startS) <= oldPeriodS + LEGAL.borderS + deadlineS(next ?? SLOWEST) + slackS &&
    quietSecondsOf(found) <= oldLowS + LEGAL.borderS + newLowS + 0.1 &&
    sumOf(grave, (tally) => tally.opposedS) <= NEW_CARRIER_S &&
    sumOf(grave, (tally) => tally.seconds - tally.opposedS) < maxForeignS
  );
}

export function borderText(old: Code, next: Code | null): string {
  if (next === old) return `a section border within code ${old}; the hold ended before the code was found again`;
  return `a section border from code ${old} to ${next ?? "a code that was not yet found"}`;
}
