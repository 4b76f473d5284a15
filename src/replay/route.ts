import { InputError } from "../common/errors.js";
import { round } from "../common/text.js";
import type { Span } from "../common/track.js";
import { Odometer, REACH_S, rowAt } from "./odometer.js";
import { MAX_SPEED_KMH } from "./speed-channel.js";
import type { TrainLog } from "./train-log.js";

// All of these figures are ours.
/** Between two rows, a position may be off by this much and by this share of the distance. */
const [SLACK_KM, SLACK_SHARE] = [0.05, 0.25];
/** A position that stays the same over this distance, beyond its rounding, stands still. */
const STILL_KM = 0.2;
/** A line's count does not change twice within this time. */
const JUMPS_APART_S = 10;
/** Rows that lie further apart tell nothing of the way between them, unless the speed accounts for it. */
const MAX_APART_S = 300;

/** Something odd in a log's kilometres. */
export interface Flaw extends Span {
  /** Whether the kilometres cannot be used there. */
  isFatal: boolean;
  text: string;
}

/** Where the train was on the line. */
export interface Route {
  /** NaN where that is not known. */
  kmAt(timeS: number): number;
  flaws: Flaw[];
}

/** Counts on by the speed from a kilometre at the first sample. */
export function countedRoute(log: TrainLog | undefined, startKm: number, falling = false): Route {
  if (!Number.isFinite(startKm)) throw new InputError(`--start-km must be a number, not ${startKm}`);
  if (!log?.speedKmh) {
    throw new InputError("--start-km counts on by the speed; give a log that has it with --train, or --speed-channel");
  }
  const odometer = new Odometer(log);
  if (log.timeS.length > 0 && Number.isNaN(odometer.kmAt(0))) {
    throw new InputError("--start-km is the position at the first sample, but no speed is known then to count on by");
  }
  return { kmAt: (timeS) => startKm + (falling ? -1 : 1) * (odometer.kmAt(timeS) - odometer.kmAt(0)), flaws: [] };
}

/** From one kilometre of the log to the next. */
interface Leg extends Span {
  fromKm: number;
  toKm: number;
  /** By the speed; NaN without one. */
  movedKm: number;
  kind: "smooth" | "jump" | "unknown";
}

/** Follows a km column. Between its values the train moves as its speed says, or else evenly. */
export function loggedRoute(log: TrainLog, km: ArrayLike<number>): Route {
  const odometer = new Odometer(log);
  const flaws: Flaw[] = [];
  const legs = legsOf(log.timeS, km, odometer, flaws);
  const starts = legs.map(({ startS }) => startS);

  /** The kilometres from one moment to another, at the pace of a leg. */
  function pace({ startS, endS, fromKm, toKm, movedKm }: Leg, fromS: number, toS: number): number {
    if (toKm === fromKm || endS === startS) return 0;
    const share = (odometer.kmAt(toS) - odometer.kmAt(fromS)) / movedKm;
    const bySpeed = Number.isFinite(share) && Math.abs(movedKm) > Math.abs(toKm - fromKm) / 2;
    return (toKm - fromKm) * (bySpeed ? share : (toS - fromS) / (endS - startS));
  }

  function kmAt(timeS: number): number {
    const at = rowAt(starts, timeS);
    const leg = legs[at];
    if (timeS < leg.startS - REACH_S || timeS > leg.endS + REACH_S) return Number.NaN;
    if (leg.kind === "smooth") return leg.fromKm + pace(leg, leg.startS, timeS);
    if (timeS >= leg.endS) return leg.toKm;
    if (leg.kind === "unknown" && timeS > leg.startS + REACH_S) return Number.NaN;
    // The old count runs on until the row that has the new one.
    return leg.fromKm + (legs[at - 1]?.kind === "smooth" ? pace(legs[at - 1], leg.startS, timeS) : 0);
  }
  return { kmAt, flaws };
}

function legsOf(times: ArrayLike<number>, km: ArrayLike<number>, odometer: Odometer, flaws: Flaw[]): Leg[] {
  const filled = Array.from(km, (_, row) => row).filter((row) => Number.isFinite(km[row]));
  // A value that is repeated is only held, so the position is known best where it changes.
  const changes = filled.filter((row, at) => at === 0 || km[row] !== km[filled[at - 1]]);
  const isRoundedTo = (unit: number): boolean =>
    changes.every((row) => Math.abs(km[row] / unit - Math.round(km[row] / unit)) < 1e-6);
  const roundingKm = (changes.length > 1 && [1, 0.1, 0.01].find(isRoundedTo)) || 0;
  const legs: Leg[] = [];
  let lastJump: Leg | undefined;
  for (const [at, row] of changes.entries()) {
    // The last value holds to the last row that repeats it.
    const next = changes[at + 1] ?? filled[filled.length - 1];
    const span = { startS: times[row], endS: times[next] };
    const [fromKm, toKm, apartS] = [km[row], km[next], span.endS - span.startS];
    const movedKm = odometer.kmAt(span.endS) - odometer.kmAt(span.startS);
    const leg: Leg = { ...span, fromKm, toKm, movedKm, kind: "smooth" };
    const [changeKm, wayKm] = [Math.abs(toKm - fromKm), Math.abs(movedKm)];
    const slackKm = SLACK_KM + roundingKm;
    const topKmh = odometer.topKmh(span.startS, span.endS);
    const mostKm = ((Number.isNaN(topKmh) ? MAX_SPEED_KMH : topKmh * (1 + SLACK_SHARE)) * apartS) / 3600;
    const agrees = Math.abs(changeKm - wayKm) < slackKm + SLACK_SHARE * wayKm;
    const heldS = times[filled[rowAt(filled, changes[at + 1] === undefined ? next : next - 1)]];
    const heldKm = Math.abs(odometer.kmAt(heldS) - odometer.kmAt(span.startS));
    const flaw = (isFatal: boolean, text: string): number => flaws.push({ ...span, isFatal, text });
    const [from, to] = [fromKm, toKm].map((value) => `km ${round(value, 3)}`);

    if (heldKm > STILL_KM + roundingKm) {
      const text = `the position stands still at ${from} while the speed takes the train ${round(heldKm, 2)} km on`;
      flaw(!agrees, agrees ? `${text}; the speed fills that in` : text);
      if (!agrees) leg.kind = "unknown";
    } else if (changeKm > mostKm + slackKm) {
      const again = lastJump !== undefined && span.startS - lastJump.endS < JUMPS_APART_S;
      const text = `the position jumps from ${from} to ${to}`;
      flaw(
        again,
        again ? `${text}, just after another jump` : `${text}; that is taken as a change in the line's count`,
      );
      leg.kind = "jump";
      lastJump = leg;
    } else if (apartS > MAX_APART_S && changeKm > slackKm && !agrees) leg.kind = "unknown";
    // A last value without a repeat makes no leg, so the one before it runs on for a moment.
    if (apartS > 0 || toKm !== fromKm || at === 0) legs.push(leg);
  }
  return legs;
}

/** Follows the columns of latitude and longitude. */
export function coordinatesOf({
  timeS,
  lat,
  lon,
}: TrainLog): (timeS: number) => { lat: number; lon: number } | undefined {
  const fixes: { timeS: number; lat: number; lon: number }[] = [];
  const now = { lat: Number.NaN, lon: Number.NaN };
  for (let row = 0; lat && lon && row < timeS.length; row++) {
    // A receiver without a fix may write zeros.
    if ((lat[row] === 0 && lon[row] === 0) || !(Number.isFinite(lat[row]) || Number.isFinite(lon[row]))) continue;
    if (Number.isFinite(lat[row])) now.lat = lat[row];
    if (Number.isFinite(lon[row])) now.lon = lon[row];
    if (Number.isFinite(now.lat + now.lon)) fixes.push({ timeS: timeS[row], ...now });
  }
  const times = fixes.map((fix) => fix.timeS);
  return (atS) => {
    const at = rowAt(times, atS);
    const [fix, next] = [fixes[at], fixes[at + 1]];
    if (!fix) return undefined;
    const isBetween = atS > fix.timeS && next?.timeS - fix.timeS <= MAX_APART_S;
    if (!isBetween && Math.abs(atS - fix.timeS) > REACH_S) return undefined;
    const between = (key: "lat" | "lon"): number =>
      round(fix[key] + (isBetween ? ((next[key] - fix[key]) * (atS - fix.timeS)) / (next.timeS - fix.timeS) : 0), 6);
    return { lat: between("lat"), lon: between("lon") };
  };
}
