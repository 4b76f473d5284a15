// Where the real unit's cab signal, from the train's recorder, differs from the replay's.
import { causeText, isLoss } from "../causes/cause.js";
import { round } from "../common/text.js";
import { type Code, codeName, type Span } from "../common/track.js";
import type { Assessment } from "../decoder/types.js";
import { type Profile, speedOf } from "../profile/profile.js";
import { CAB_SIGNAL_BD } from "../replay/train-log.js";
import { cycles, seconds } from "./cycles.js";
import { DARK, shownKmh, shownText } from "./display.js";
import type { Step } from "./system.js";
import type { Decoded } from "./track.js";

/** The signal nearest to a limit, from when it could have caused a difference until that ended. Null is not measured. */
export interface SignalMargins {
  /** The nearest condition's distance from its limit, as a share of that limit: below zero if it failed. */
  margin: number | null;
  marginName: string | null;
  /** Each rail's high level. */
  leftA: number | null;
  rightA: number | null;
}

export interface Difference extends Span {
  /** "80 km/h", "BD" or "nothing". Where they change within the span: the pair that lasted longest. */
  recorded: string;
  replayed: string;
  signal: SignalMargins;
  text: string;
}

/** A unit shows what the track did this much earlier, at most: the longest hold (ours). */
const LOOK_BACK_S = 3.5;
/** Within this share of a limit, a sound unit may judge otherwise than the replay (ours). */
const THIN_MARGIN = 0.15;

/** A stretch in which neither cab signal changes. */
interface Pair {
  recorded: number;
  replayed: number;
  from: number;
  to: number;
}

export interface Comparison {
  add(step: Step): void;
  differences(decoded: Decoded, assessments: readonly Assessment[]): Difference[];
}

export function compareWithRecorder(profile: Profile): Comparison {
  const pairs: Pair[] = [];
  return {
    add({ logged, unit, inputs: { cycle } }): void {
      if (Number.isNaN(logged.cabSignal)) return;
      const replayed = shownKmh(unit);
      // For green, a recorder may note the code's speed or the train's own maximum.
      const isSameGreen =
        replayed > DARK && unit.cab.signal === "green" && logged.cabSignal === speedOf(profile, unit.cab.code);
      const recorded = isSameGreen ? replayed : logged.cabSignal;
      const last = pairs.at(-1);
      if (last) last.to = cycle;
      if (last?.recorded !== recorded || last.replayed !== replayed)
        pairs.push({ recorded, replayed, from: cycle, to: cycle });
    },
    differences: (decoded, assessments) =>
      disagreements(pairs, cycles(profile.supervision.recorderToleranceS)).map((it) =>
        explained(it, decoded, assessments),
      ),
  };
}

/** Leaves out the short ones in which both made the same change, one before the other. */
function disagreements(pairs: readonly Pair[], tolerance: number): Pair[] {
  const found: Pair[] = [];
  for (let first = 0, next = 0; first < pairs.length; first = next + 1) {
    for (next = first; next < pairs.length && pairs[next].recorded !== pairs[next].replayed; ) next++;
    if (next === first) continue;
    const [from, to] = [pairs[first].from, pairs[next - 1].to];
    const isChange = first === 0 || pairs[first - 1].replayed !== pairs.at(next)?.replayed;
    if (isChange && to - from <= tolerance) continue;
    const longest = pairs.slice(first, next).reduce((a, b) => (b.to - b.from > a.to - a.from ? b : a));
    found.push({ ...longest, from, to });
  }
  return found;
}

function explained(pair: Pair, { segments }: Decoded, assessments: readonly Assessment[]): Difference {
  const [startS, endS, middleS] = [seconds(pair.from), seconds(pair.to), seconds(pair.from + pair.to) / 2];
  const [recorded, replayed] = [shownText(pair.recorded), shownText(pair.replayed)];
  const segment = segments.findLast((it) => it.startS <= middleS) ?? segments[0];
  const fromS = startS - LOOK_BACK_S;
  const deciding = nearestToLimit(
    assessments.filter(({ timeS }) => timeS >= fromS && timeS <= endS),
    segment.code,
  );
  const gap = segment.breaks.find((it) => it.endS >= fromS && it.startS <= endS);
  const levels = segment.cause ?? deciding?.measured ?? segment.measured;
  const signal = {
    margin: deciding ? round(deciding.margin, 3) : null,
    marginName: deciding?.marginName ?? null,
    leftA: levels ? round(levels.left.highA, 1) : null,
    rightA: levels ? round(levels.right.highA, 1) : null,
  };
  const text = [
    `The recorder shows ${recorded} and the replay ${replayed}.`,
    `The replay has ${codeName(segment.code)}${segment.cause && isLoss(segment) ? ` (${causeText(segment.cause)})` : ""}.`,
    levels && `The left rail carries ${signal.leftA} A and the right ${signal.rightA} A.`,
    deciding && `The margin is ${Math.round(100 * deciding.margin)} %, in the ${deciding.marginName} check.`,
    gap
      ? `The replay held its code across a gap from ${gap.startS.toFixed(2)} to ${gap.endS.toFixed(2)} s, which points to the signal.`
      : verdict(pair, segment.code !== null, signal.margin),
  ];
  return { startS, endS, recorded, replayed, signal, text: text.filter(Boolean).join(" ") };
}

/** With a code: the reading that confirmed it most narrowly. With none: the one that came nearest to a code. */
function nearestToLimit(assessments: readonly Assessment[], shown: Code | null): Assessment | undefined {
  return assessments
    .filter(({ code, rejection }) => (shown === null ? rejection : !rejection && code === shown))
    .filter(({ margin }) => Number.isFinite(margin))
    .sort((a, b) => Math.abs(a.margin) - Math.abs(b.margin))[0];
}

function verdict({ recorded, replayed }: Pair, hasCode: boolean, margin: number | null): string | undefined {
  if ([recorded, replayed].some((kmh) => kmh === CAB_SIGNAL_BD || kmh === DARK)) {
    return "The two are in different states: check the state at the start, the buttons and any code 75.";
  }
  if (!hasCode) return recorded > replayed ? "The real unit showed a code that the replay does not accept." : undefined;
  if (margin === null) return undefined;
  return margin < THIN_MARGIN
    ? "The signal was near a limit, which points to the signal."
    : "The signal was sound, which points to the unit, or to its wiring behind the logger.";
}
