import { InputError } from "../common/errors.js";
import { round } from "../common/text.js";
import type { Clock } from "../recording/clock.js";
import { momentText, periodText, secondsAt, startOf } from "./clock.js";
import type { AroundOptions } from "./options.js";
import type { Route } from "./route.js";

export const DEFAULT_AROUND_S = 120;
/** A route is searched in these steps. A train covers less than `JUMP_KM` in one. */
const [STEP_S, JUMP_KM] = [0.25, 0.05];

interface Known {
  clock?: Clock;
  route?: Route;
  /** Undefined for a pipe. */
  durationS?: number;
  /** How far the route goes. */
  routeEndS: number;
  warnings: Set<string>;
}

/** The part around a clock time or a kilometre. */
export function partAround(
  { at, atKm, aroundS = DEFAULT_AROUND_S }: AroundOptions,
  known: Known,
): { fromS: number; toS: number } {
  if (!(aroundS > 0)) throw new InputError(`--around must be more than 0 s, not ${aroundS}`);
  const { clock, durationS } = known;
  const timeS = at === undefined ? undefined : secondsAt(at, startOf(clock), durationS);
  const middleS = atKm === undefined ? (timeS ?? 0) : passOf(atKm, timeS, aroundS, known);
  if (middleS < 0 || middleS > (durationS ?? Infinity)) {
    const extent =
      durationS === undefined ? `starts at ${momentText(clock, 0)}` : `runs from ${periodText(clock, 0, durationS)}`;
    throw new InputError(`--at ${at} is not in the recording, which ${extent}${clock?.utc ? " UTC" : ""}`);
  }
  return { fromS: round(Math.max(0, middleS - aroundS), 3), toS: round(middleS + aroundS, 3) };
}

function passOf(km: number, nearS: number | undefined, aroundS: number, known: Known): number {
  const { route, clock, durationS = Infinity, routeEndS, warnings } = known;
  const passes: number[] = [];
  let [beforeKm, lowKm, highKm, lastS] = [Number.NaN, Infinity, -Infinity, -Infinity];
  for (let timeS = 0; route && timeS <= Math.min(durationS, routeEndS); timeS += STEP_S) {
    const nowKm = route.kmAt(timeS);
    if ((beforeKm - km) * (nowKm - km) <= 0 && Math.abs(nowKm - beforeKm) < JUMP_KM) {
      if (timeS - lastS > aroundS) passes.push(timeS - STEP_S * ((nowKm - km) / (nowKm - beforeKm) || 0));
      lastS = timeS;
    }
    if (!Number.isNaN(nowKm)) [lowKm, highKm] = [Math.min(lowKm, nowKm), Math.max(highKm, nowKm)];
    beforeKm = nowKm;
  }
  if (lowKm > highKm) {
    throw new InputError(
      "--at-km needs kilometres from a log; give a log with a km column, or with a speed and --start-km",
    );
  }
  if (passes.length === 0) {
    throw new InputError(
      `the run does not pass km ${km}: it lies between km ${round(lowKm, 3)} and ${round(highKm, 3)}`,
    );
  }
  if (nearS !== undefined) return passes.sort((a, b) => Math.abs(a - nearS) - Math.abs(b - nearS))[0];
  if (passes.length > 1) {
    warnings.add(
      `the run passes km ${km} ${passes.length} times; this is the first, and the next is at ` +
        `${momentText(clock, passes[1])}: choose it with ${clock ? "--at" : "--from and --to"}`,
    );
  }
  return passes[0];
}
