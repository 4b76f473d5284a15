import { type Clock, clockAt, DAY_S, dateText, dayOf, timeText } from "./clock.js";
import { tagAt, viewOf } from "./source.js";

/** Broadcast Wave's chunk (EBU Tech 3285): where its fields start, and its least size. */
const [ORIGINATOR, DATE, TIME, SAMPLES, VERSION, BYTES] = [256, 320, 330, 338, 346, 602];
/** A recorder may note the date and time when it opens or closes the file, up to this long from the first sample. */
const NOTED_WITHIN_S = 2 * 3600;

/** The count of samples since midnight tells the clock. Where it is 0, the time in whole seconds has to serve. */
export function bextClock(body: Uint8Array, sampleRateHz: number): Clock | undefined {
  if (body.length < VERSION) return undefined;
  const fields = (at: number, length: number): number[] => (tagAt(body, at, length).match(/\d+/g) ?? []).map(Number);
  const [[year, month, date], [hours, minutes, seconds]] = [fields(DATE, 10), fields(TIME, 8)];
  const day = dayOf(year, month, date);
  const notedS = hours * 3600 + minutes * 60 + seconds;
  const countedS = Number(viewOf(body).getBigUint64(SAMPLES, true)) / sampleRateHz;
  if (!(countedS > 0 && countedS < 366 * DAY_S)) {
    if (notedS === 0) return day === undefined ? undefined : clockAt(0, day);
    return notedS < DAY_S ? { ...clockAt(notedS, day), resolutionS: 1 } : undefined;
  }
  // Midnight may fall between the first sample and the moment that was noted.
  const timeS = countedS % DAY_S;
  const apartS = notedS - timeS;
  const shift = notedS > 0 && Math.abs(apartS) > DAY_S - NOTED_WITHIN_S ? Math.sign(apartS) : 0;
  return clockAt(timeS + shift * DAY_S, day);
}

/** The program or device that wrote the chunk. */
export function bextOriginator(body: Uint8Array): string {
  return tagAt(body, ORIGINATOR, DATE - ORIGINATOR).split("\0")[0];
}

/** The body of a chunk that states this clock. */
export function bextBody({ timeS, day }: Clock, sampleRateHz: number): Uint8Array {
  // Two bytes more than the least, so that the samples still start on a multiple of four.
  const body = new Uint8Array(BYTES + 2);
  const write = (text: string, at: number): void => body.set(new TextEncoder().encode(text), at);
  write("atbeg", ORIGINATOR);
  if (day !== undefined) write(dateText(day), DATE);
  write(timeText(timeS), TIME);
  viewOf(body).setBigUint64(SAMPLES, BigInt(Math.round(timeS * sampleRateHz)), true);
  viewOf(body).setUint16(VERSION, 1, true);
  return body;
}
