// The three ways to say where a moment is: seconds from the first sample, the clock, and kilometres.
import { InputError } from "../common/errors.js";
import { multiples, roundStep } from "../common/round-step.js";
import { quoted } from "../common/text.js";
import type { Span } from "../common/track.js";
import { DAY_S } from "../recording/clock.js";
import { secondsAt } from "../replay/clock.js";
import { clockText } from "../replay/output/text.js";
import type { Capture } from "./capture.js";
import { type Trace, valueAt } from "./trace.js";

export interface Tick {
  timeS: number;
  label: string;
}

export interface Ruler {
  name: "clock" | "km" | "seconds";
  /** Round values in the view, of which `count` have room. */
  ticks(view: Span, count: number): Tick[];
  /** Empty where it is not known. */
  textAt(timeS: number): string;
}

const CLOCK_STEPS_S = [15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 14_400, 43_200];
/** No train is this fast, so a larger change between two positions is a jump of the line's count. */
const MAX_KM_PER_SECOND = 0.2;

/** Those that the run has. */
export function rulersOf({ result: { input }, traces }: Capture): Ruler[] {
  return [
    ...(input.clockS === undefined ? [] : [clockRuler(input.clockS)]),
    ...(traces.km ? [kmRuler(traces.km)] : []),
    SECONDS,
  ];
}

/** A moment on every ruler: "14:32:10.2", "km 41.302", "26.36 s". */
export function momentOn(rulers: readonly Ruler[], timeS: number): string[] {
  return rulers.map((ruler) => ruler.textAt(timeS)).filter(Boolean);
}

const SECONDS: Ruler = {
  name: "seconds",
  ticks(view, count) {
    const step = roundStep((view.endS - view.startS) / count);
    return multiples(step, view.startS, view.endS).map((timeS) => ({ timeS, label: timeS.toFixed(decimalsOf(step)) }));
  },
  textAt: (timeS) => `${timeS.toFixed(2)} s`,
};

function clockRuler(clockS: number): Ruler {
  const text = (seconds: number, length: number): string =>
    new Date(Math.round(seconds * 1000)).toISOString().slice(11, 11 + length);
  return {
    name: "clock",
    ticks({ startS, endS }, count) {
      const least = (endS - startS) / count;
      const step = least <= 10 ? roundStep(least) : (CLOCK_STEPS_S.find((stepS) => stepS >= least) ?? DAY_S);
      const length = step >= 60 ? 5 : step >= 1 ? 8 : 9 + decimalsOf(step);
      return multiples(step, clockS + startS, clockS + endS).map((at) => ({
        timeS: at - clockS,
        label: text(at, length),
      }));
    },
    textAt: (timeS) => clockText(clockS + timeS),
  };
}

/** A tick stands where the train passed that kilometre, so the ticks lie further apart where it was slow. */
function kmRuler(trace: Trace): Ruler {
  return {
    name: "km",
    ticks(view, count) {
      const moves = movesIn(trace, view);
      const travelledKm = moves.reduce((sum, { fromKm, toKm }) => sum + Math.abs(toKm - fromKm), 0);
      const movingShare = moves.length / trace.perSecond / (view.endS - view.startS);
      const step = roundStep(Math.max(0.001, travelledKm / Math.max(1, count * movingShare)));
      const ticks: Tick[] = [];
      for (const move of moves) {
        for (const km of multiples(step, Math.min(move.fromKm, move.toKm), Math.max(move.fromKm, move.toKm))) {
          const timeS = passing(move, km);
          const hasRoom = timeS - (ticks.at(-1)?.timeS ?? -Infinity) > (0.7 * (view.endS - view.startS)) / count;
          if (hasRoom && timeS >= view.startS && timeS <= view.endS)
            ticks.push({ timeS, label: km.toFixed(decimalsOf(step)) });
        }
      }
      const middleS = (view.startS + view.endS) / 2;
      const standingKm = valueAt(trace, middleS);
      return ticks.length > 0 || Number.isNaN(standingKm) ? ticks : [{ timeS: middleS, label: standingKm.toFixed(3) }];
    },
    textAt(timeS) {
      const km = valueAt(trace, timeS);
      return Number.isNaN(km) ? "" : `km ${km.toFixed(3)}`;
    },
  };
}

interface Move extends Span {
  fromKm: number;
  toKm: number;
}

/** From each position to the next, where the train moved. */
function movesIn({ startS, perSecond, values }: Trace, view: Span): Move[] {
  const moves: Move[] = [];
  const end = Math.min(values.length - 1, (view.endS - startS) * perSecond);
  for (let at = Math.max(0, Math.floor((view.startS - startS) * perSecond)); at < end; at++) {
    const [fromKm, toKm] = [values[at], values[at + 1]];
    if (fromKm === toKm || !(Math.abs(toKm - fromKm) * perSecond <= MAX_KM_PER_SECOND)) continue;
    moves.push({ startS: startS + at / perSecond, endS: startS + (at + 1) / perSecond, fromKm, toKm });
  }
  return moves;
}

function passing({ startS, endS, fromKm, toKm }: Move, km: number): number {
  return startS + ((endS - startS) * (km - fromKm)) / (toKm - fromKm);
}

function decimalsOf(step: number): number {
  return Math.max(0, -Math.floor(Math.log10(step) + 1e-9));
}

/** The moments that a person means by "14:32:10", "km 41.3" or "95 s". A train may pass one kilometre many times. */
export function momentsOf(typed: string, capture: Capture): number[] {
  const [, before, figure, after] = /^(km)?\s*(-?\d+(?:[.,]\d+)?)\s*(km|s)?$/.exec(typed.trim().toLowerCase()) ?? [];
  const number = Number(figure?.replace(",", "."));
  if ((before ?? after) === "km") return passagesOf(number, capture);
  if (figure === undefined && !typed.includes(":")) {
    throw new InputError(`${quoted(typed)} is no time or place; write 14:32:10, km 41.3 or 95 s`);
  }
  const timeS = figure === undefined ? secondsAt(typed, capture.result.input, capture.startS + capture.endS) : number;
  if (timeS >= capture.startS && timeS <= capture.endS) return [timeS];
  const ruler = figure === undefined ? rulersOf(capture)[0] : SECONDS;
  throw new InputError(`this page runs from ${ruler.textAt(capture.startS)} to ${ruler.textAt(capture.endS)}`);
}

/** A position that wavers at a standstill is one passage. */
const PASSAGES_APART_S = 30;

function passagesOf(km: number, capture: Capture): number[] {
  const trace = capture.traces.km;
  if (!trace)
    throw new InputError("this run has no kilometres; give a log with a km column with --train, or give --start-km");
  const times = movesIn(trace, capture)
    .filter(({ fromKm, toKm }) => (fromKm - Math.fround(km)) * (toKm - Math.fround(km)) <= 0)
    .map((move) => passing(move, km));
  if (times.length > 0) return times.filter((timeS, at) => at === 0 || timeS - times[at - 1] > PASSAGES_APART_S);
  const known = trace.values.filter(Number.isFinite);
  throw new InputError(
    `the train did not pass km ${km}; it ran from km ${known[0].toFixed(3)} to ${known[known.length - 1].toFixed(3)}`,
  );
}
