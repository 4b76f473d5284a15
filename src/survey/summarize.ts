import { InputError } from "../common/errors.js";
import { quantile } from "../common/statistics.js";
import { round } from "../common/text.js";
import type { Place } from "../replay/place.js";
import { type Replay, replayAll } from "../replay/replay.js";
import { type Lapse, lapsesOf } from "./lapses.js";
import { LevelMeter, type LevelTrace } from "./levels.js";
import { binOf, type Leg, type Loss, type Summary } from "./summary.js";

/** No train covers this between two readings, and no position wanders so far at a standstill. */
const SLACK_KM = 0.1;
const ROUTE_STEP_KM = 0.1;

type Locate = (timeS: number) => Place;

/** Decodes a run that has a position, and keeps what a survey needs of it. */
export async function summarize(replay: Replay): Promise<Summary> {
  const { log, options } = replay.run;
  if (!log?.km && options.startKm === undefined) {
    throw new InputError('its log has no "km" column; add one, or count by the speed from --start-km');
  }
  const meter = new LevelMeter();
  const { input, segments, settings, warnings } = await replayAll(replay, { onCycle: (cycle) => meter.add(cycle) });
  const legs = legsOf(meter.end(), await lapsesOf(replay, segments), (timeS) => replay.run.place(timeS));
  return { date: input.date, clockS: input.clockS, calibrated: settings.scaleFrom !== "estimate", legs, warnings };
}

export function legsOf(trace: LevelTrace, lapses: readonly Lapse[], locate: Locate): Leg[] {
  const places = trace.timeS.map(locate);
  const kms = places.map(({ km }) => km ?? Number.NaN);
  const legs = splitAtTurns(kms).map(([first, last]): Leg => {
    const toward = kms[last] > kms[first] ? "rising" : "falling";
    const readings = Array.from({ length: last - first + 1 }, (_, at) =>
      toward === "rising" ? first + at : last - at,
    );
    const bins = readings.map((at) => binOf(kms[at]));
    const inOrder = <T>(values: T[]): T[] => readings.map((at) => values[at]);
    return {
      toward,
      firstBin: bins[0],
      leftA: medianByBin(bins, inOrder(trace.left)),
      rightA: medianByBin(bins, inOrder(trace.right)),
      losses: lossesIn(lapses, trace.timeS[first], trace.timeS[last], locate),
      route: routeOf(inOrder(places)),
    };
  });
  if (legs.length > 0) return legs;
  throw new InputError(
    `its log shows no move of ${SLACK_KM * 1000} m or more during the recording; check the "km" column`,
  );
}

/** The first and last reading of each part in which the kilometres are known, and go one way without a jump. */
function splitAtTurns(kms: readonly number[]): [first: number, last: number][] {
  const parts: [number, number][] = [];
  let [first, furthest, sign] = [0, 0, 0];
  for (let at = 1; at <= kms.length; at++) {
    if (!(Math.abs(kms[at] - kms[at - 1]) < SLACK_KM)) {
      if (sign !== 0) parts.push([first, at - 1]);
      [first, furthest, sign] = [at, at, 0];
    } else if (sign === 0) {
      if (Math.abs(kms[at] - kms[first]) >= SLACK_KM) [furthest, sign] = [at, Math.sign(kms[at] - kms[first])];
    } else if (sign * (kms[at] - kms[furthest]) >= 0) furthest = at;
    else if (sign * (kms[furthest] - kms[at]) >= SLACK_KM) {
      parts.push([first, furthest]);
      [first, furthest, sign] = [furthest, at, -sign];
    }
  }
  return parts;
}

/**
 * From the first of `bins` to the last. A bin that the train crossed between two readings has the level before.
 * Of two readings the lower counts, since a reading at a border shows the stronger section.
 */
function medianByBin(bins: readonly number[], levels: readonly number[]): number[] {
  const groups = Array.from({ length: bins[bins.length - 1] - bins[0] + 1 }, (): number[] => []);
  for (const [at, bin] of bins.entries()) groups[bin - bins[0]]?.push(levels[at]);
  let levelA = 0;
  return groups.map((group) => {
    if (group.length > 0) levelA = round(quantile(group, 0.49), 2);
    return levelA;
  });
}

function lossesIn(lapses: readonly Lapse[], fromS: number, toS: number, locate: Locate): Loss[] {
  return lapses.flatMap(({ startS, endS, cause }): Loss[] => {
    if (cause.endS <= fromS || cause.startS >= toS) return [];
    const ends = [Math.max(cause.startS, fromS), Math.min(cause.endS, toS)].flatMap((timeS) => locate(timeS).km ?? []);
    if (ends.length === 0) return [];
    const { name, side = "both", frequencyHz, text } = cause;
    const [fromKm, toKm] = [round(Math.min(...ends), 3), round(Math.max(...ends), 3)];
    return [{ fromKm, toKm, startS, endS, clockS: locate(startS).clockS, cause: name, side, frequencyHz, text }];
  });
}

function routeOf(places: readonly Place[]): number[] {
  const route: number[] = [];
  places.forEach(({ km, lon, lat }, at) => {
    if (km === undefined || lon === undefined || lat === undefined) return;
    const stepKm = km - (route.at(-3) ?? -Infinity);
    if (stepKm >= ROUTE_STEP_KM || (stepKm > 0 && at === places.length - 1)) route.push(km, lon, lat);
  });
  return route;
}
