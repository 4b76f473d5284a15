// How a scenario's train moves, and the log that it leaves.
import { round } from "../common/text.js";
import { type Clock, clockAt, DAY_S, dayOf } from "../recording/clock.js";
import { durationOf, spanOf } from "./layout.js";
import type { Scenario, ScenarioLog } from "./scenario.js";

const STEP_S = 0.2;
const HOUR_S = 3600;
const START = /^(\d{4})-(\d\d)-(\d\d)[ T]([01]\d|2[0-3]):([0-5]\d):([0-5]\d(?:\.\d{1,3})?)$/;

/** Undefined if the scenario has no start, or one that is no date and time. */
export function clockOf({ start = "" }: Pick<Scenario, "start">): Clock | undefined {
  const [year, month, date, hour, minute, second] = START.exec(start)?.slice(1).map(Number) ?? [];
  const day = dayOf(year, month, date);
  return day === undefined ? undefined : clockAt(hour * HOUR_S + minute * 60 + second, day);
}

/** The train's speed at a time, and how far it has come since the first sample. */
function motionAt({ speedKmh }: ScenarioLog, timeS: number): { speedKmh: number; distanceKm: number } {
  const points = typeof speedKmh === "number" ? [[0, speedKmh]] : speedKmh;
  let [fromS, fromKmh, distanceKm] = [0, points[0][1], 0];
  for (const [toS, toKmh] of points) {
    const reachedS = Math.min(toS, timeS);
    const reachedKmh = toS > timeS ? fromKmh + ((toKmh - fromKmh) * (timeS - fromS)) / (toS - fromS) : toKmh;
    distanceKm += ((fromKmh + reachedKmh) * (reachedS - fromS)) / 2 / HOUR_S;
    [fromS, fromKmh] = [reachedS, reachedKmh];
    if (toS > timeS) break;
  }
  return { speedKmh: fromKmh, distanceKm: distanceKm + (fromKmh * (timeS - fromS)) / HOUR_S };
}

function kmAt(log: ScenarioLog, timeS: number): number {
  return (log.startKm ?? 0) + (log.toward === "falling" ? -1 : 1) * motionAt(log, timeS).distanceKm;
}

/** When the train gets to a kilometre: 0 if that lies behind it, and NaN if not within a week. */
export function secondsTo(log: ScenarioLog, km: number): number {
  const isPast = (timeS: number): boolean => (kmAt(log, timeS) - km) * (log.toward === "falling" ? -1 : 1) >= 0;
  let [earlyS, lateS] = [0, 7 * DAY_S];
  if (!isPast(lateS)) return Number.NaN;
  while (lateS - earlyS > 1e-8) {
    const middleS = (earlyS + lateS) / 2;
    if (isPast(middleS)) lateS = middleS;
    else earlyS = middleS;
  }
  return earlyS;
}

/** Beyond its first and last point, the line runs straight on. */
function coordinatesAt(points: NonNullable<ScenarioLog["coordinates"]>, km: number): { lat: number; lon: number } {
  const next = points.findIndex((point, at) => at > 0 && (point.km >= km || at === points.length - 1));
  const [from, to] = [points[next - 1], points[next]];
  const share = (km - from.km) / (to.km - from.km);
  return { lat: from.lat + share * (to.lat - from.lat), lon: from.lon + share * (to.lon - from.lon) };
}

/** One row of a log, by the names of its columns. The time is in seconds from the first sample. */
export interface LogRow {
  time: number;
  speed: number;
  brake?: number;
  km?: number;
  lat?: number;
  lon?: number;
}

/** From the first sample to the first row at or after the last. None if the scenario has no log. */
export function* logRows(scenario: Scenario): Generator<LogRow> {
  const { log } = scenario;
  if (!log) return;
  const { stepS = STEP_S, braking, startKm, coordinates } = log;
  const steps = Math.ceil(round(durationOf(scenario) / stepS, 6));
  for (let step = 0; step <= steps; step++) {
    const time = round(step * stepS, 3);
    const row: LogRow = { time, speed: round(motionAt(log, time).speedKmh, 2) };
    if (braking) row.brake = +braking.map(spanOf).some(({ startS, endS }) => time >= startS && time < endS);
    if (startKm !== undefined) row.km = round(kmAt(log, time), 4);
    if (coordinates) {
      const { lat, lon } = coordinatesAt(coordinates, kmAt(log, time));
      [row.lat, row.lon] = [round(lat, 6), round(lon, 6)];
    }
    yield row;
  }
}

/** The log as CSV. Its times are dates and times of day if the scenario has a start. */
export function* logLines(scenario: Scenario): Generator<string> {
  const clock = clockOf(scenario);
  const startS = clock && (clock.day ?? 0) * DAY_S + clock.timeS;
  const timeText = (timeS: number): string | number =>
    startS === undefined
      ? timeS
      : new Date(Math.round((startS + timeS) * 1000)).toISOString().slice(0, 23).replace("T", " ");
  for (const row of logRows(scenario)) {
    if (row.time === 0) yield `# atbeg synthetic log\n${Object.keys(row).join(",")}\n`;
    yield `${Object.values({ ...row, time: timeText(row.time) }).join(",")}\n`;
  }
}
