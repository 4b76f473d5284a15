// From all that was found in a stretch to its one cause.
import { round } from "../common/text.js";
import { type Code, SIDES, type Side, type Span } from "../common/track.js";
import type { Band } from "./band.js";
import type { Cause, CauseName } from "./cause.js";
import { LEGAL } from "./limits.js";
import type { Levels, Tallies, Tally } from "./tally.js";
import { describe, NAMES, type Statement } from "./wording.js";

/** The code before a stretch. */
export interface Before {
  code: Code;
  lastEdgeS: number;
  dutyCycle: number;
}

/** An input fault that blocks the code. */
export interface Blockage extends Span {
  kind: string;
  channel: Side | "both";
  text: string;
  value?: number;
  limit?: number;
  unit?: string;
}

export interface Stretch {
  startS: number;
  before: Before | null;
  tallies: Tallies;
  /** By kind and channel. */
  faults: Map<string, Blockage & { seconds: number }>;
}

/** Less than this much of a finding is chance, or the edge of something else. */
const MIN_GRAVE_S = 0.25;
const MIN_SLIGHT_S = 0.8;
/** Legal disturbances may keep a decoder in doubt this much longer than its deadline. */
const DOUBT_S = 4;
/** At the start, the filters need this long to settle on a line that is harmless from then on. */
const SETTLING_S = 2;

const sum = (tallies: readonly Tally[], of: (tally: Tally) => number): number =>
  tallies.reduce((total, tally) => total + of(tally), 0);

const periodS = (code: Code): number => 60 / code;
/** A code is due within four periods, or one period after the minimum decoding time, and 0.3 s for the filter. */
const deadlineS = (code: Code): number => Math.max(4 * periodS(code), 0.8 + periodS(code)) + 0.3;

/** `clips` says whether an input clipped for much of a span. */
export function conclude(
  stretch: Stretch,
  endS: number,
  next: Code | null,
  band: Band,
  clips: (side: Side, span: Span) => boolean,
): Cause {
  const { startS, before, tallies } = stretch;
  const found = tallies.list();
  const leading = leadingOf(found);
  const measured = leading && { ...describe(leading.tally, leading.side, band), tally: leading.tally };
  const plain = (name: CauseName, text: string): Cause =>
    causeOf({ name, text }, { startS: before?.lastEdgeS ?? startS, endS }, tallies.whole);

  const fault = faultOf(stretch, found);
  if (fault) return causeOf(fault, fault, tallies.whole);
  // What is slight and legal does not make a loss of a start or a border that takes a little longer.
  const slackS = measured?.isIllegal && !isQuiet(measured.tally) ? 0 : DOUBT_S;
  if (!before) {
    const lateS = endS - startS - deadlineS(next ?? 75) - SETTLING_S;
    // A recording may begin in a border.
    const isHarmless = lateS <= quietSecondsOf(found) && fitsBorder(found, null, next, endS - startS, slackS, 0.6);
    if ((next !== null && lateS <= 0) || isHarmless) {
      return plain("start", "the recording has only just begun");
    }
  } else if (isBorder(before, next, endS, found, slackS)) {
    return plain("code-change", borderText(before.code, next));
  }
  // Clipping explains whatever else is wrong with its rail, but not what is wrong with the other.
  const span = leading?.span ?? { startS: before?.lastEdgeS ?? startS, endS };
  // Noise that reaches full scale would have done the same harm below it.
  const isNoise =
    measured?.name === "interference" && measured.frequencyHz === undefined && measured.tally.seconds > 0.8;
  const clipped = SIDES.filter((side) => !isNoise && clips(side, span));
  if (clipped.length === 2 || (clipped.length === 1 && (!leading?.tally.isGrave || leading.side === clipped[0]))) {
    const side = clipped.length === 2 ? "both" : clipped[0];
    const text = `${side === "both" ? "both inputs clip" : `the ${side} input clips`}: the signal is larger than the recording can hold`;
    return causeOf({ name: "input-fault", side, text }, span, leading?.tally ?? tallies.whole);
  }
  if (measured) return causeOf(measured, leading.span, measured.tally);
  return plain("unknown", "the signal shows nothing that is outside the limits");
}

function causeOf(
  { name, side, text, frequencyHz, levelA, value, limit, unit }: Statement,
  span: Span,
  { levels }: Levels,
): Cause {
  const [left, right] = levels.map(({ highA, lowA }) => ({ highA: round(highA, 1), lowA: round(lowA, 1) }));
  const figures = Object.entries({ side, text, frequencyHz, levelA, value, limit, unit }).filter(
    ([, it]) => it !== undefined,
  );
  return {
    name,
    ...Object.fromEntries(figures),
    text,
    startS: round(span.startS, 2),
    endS: round(span.endS, 2),
    left,
    right,
  };
}

/** The cause with the most weight, and among its findings the weightiest on the side that they point to together. */
function leadingOf(found: readonly Tally[]): { tally: Tally; side: Side | "both"; span: Span } | null {
  const groups = [...new Set(found.map(({ symptom }) => NAMES[symptom]))]
    .map((name) => found.filter(({ symptom }) => NAMES[symptom] === name))
    .filter((group) => sum(group, (it) => it.seconds / (it.isGrave ? MIN_GRAVE_S : MIN_SLIGHT_S)) >= 1)
    .sort((a, b) => sum(b, (it) => it.weight) - sum(a, (it) => it.weight));
  if (groups.length === 0) return null;
  // A slight finding in one rail must not share the blame for a grave one in the other.
  const grave = groups[0].filter(({ isGrave }) => isGrave);
  const group = sum(grave, (it) => it.weight) > 0.25 * sum(groups[0], (it) => it.weight) ? grave : groups[0];
  const [left, right] = ["right", "left"].map((other) => sum(group, (it) => (it.side === other ? 0 : it.weight)));
  const side = Math.min(left, right) >= 0.5 * Math.max(left, right) ? "both" : left > right ? "left" : "right";
  const tally = group.find((it) => it.side === side) ?? group[0];
  const alike = group.filter((it) => it.isGrave === tally.isGrave && it.weight >= 0.2 * tally.weight);
  const span = { startS: Math.min(...alike.map((it) => it.startS)), endS: Math.max(...alike.map((it) => it.endS)) };
  return { tally, side, span };
}

/** A fault that blocks is the cause, unless something else lasted much longer, or noise in the rail tripped it. */
function faultOf({ faults }: Stretch, found: readonly Tally[]): (Statement & Span) | null {
  const [worst, ...others] = [...faults.values()].sort((a, b) => b.seconds - a.seconds);
  if (!worst) return null;
  const graveS = sum(found, (tally) => (tally.isGrave ? tally.seconds : 0));
  if (graveS > 2 * worst.seconds + 2) return null;
  const noisy = found.filter(
    ({ symptom, isGrave, toneA }) => symptom === "other-current" && isGrave && toneA > 2 * (worst.limit ?? Infinity),
  );
  if (worst.kind === "test-tone" && sum(noisy, (tally) => tally.seconds) > 0.25 * worst.seconds) return null;
  const isInBoth = others.some(({ kind, seconds }) => kind === worst.kind && seconds >= 0.5 * worst.seconds);
  const text = isInBoth ? worst.text.replace(/^(left|right) coil/, "both coils:") : worst.text;
  const { startS, endS, value, limit, unit } = worst;
  const side = isInBoth ? "both" : worst.channel;
  // Missing samples have no figure.
  return { name: "input-fault", side, text, startS, endS, ...(unit && { value, limit, unit }) };
}

/** Both rails alike are without pulses. */
const isQuiet = ({ symptom, side, isGrave }: Tally): boolean =>
  isGrave && side === "both" && (symptom === "absent" || symptom === "high-level" || symptom === "steady");

const quietSecondsOf = (found: readonly Tally[]): number => sum(found.filter(isQuiet), (tally) => tally.seconds);

/**
 * A border is quiet for 1.4 s and the low phases on either side at most, and the next code is then found in time.
 * A new carrier may look like another current for a moment, but that is opposed as the track's own is.
 */
function fitsBorder(
  found: readonly Tally[],
  before: Before | null,
  next: Code | null,
  lengthS: number,
  slackS: number,
  maxForeignS: number,
): boolean {
  const oldLowS = before ? (1 - before.dutyCycle) * periodS(before.code) : 0;
  const newLowS = next === before?.code ? oldLowS : LEGAL.maxDutyCycle * periodS(next ?? 75);
  const grave = found.filter((tally) => tally.isGrave && !isQuiet(tally));
  return (
    lengthS <= (before ? periodS(before.code) : 0) + LEGAL.borderS + deadlineS(next ?? 75) + slackS &&
    quietSecondsOf(found) <= oldLowS + LEGAL.borderS + newLowS + 0.1 &&
    sum(grave, (tally) => tally.opposedS) <= 2.5 &&
    sum(grave, (tally) => tally.seconds - tally.opposedS) < maxForeignS
  );
}

function isBorder(before: Before, next: Code | null, endS: number, found: readonly Tally[], slackS: number): boolean {
  const fits = (slackS: number, maxForeignS: number): boolean =>
    fitsBorder(found, before, next, endS - before.lastEdgeS, slackS, maxForeignS);
  // A change that takes no longer than a clean one may was not harmed by what else there was.
  if (next !== null && next !== before.code) return fits(0, 1.2) || fits(slackS, 0.6);
  // A quiet that outlasts the hold and goes on to the end of the input is longer than any border.
  if (next === null && found.some((tally) => isQuiet(tally) && tally.endS > endS - 1)) return false;
  // Without a change of code, only the quiet shows that there was a border.
  return quietSecondsOf(found) >= 0.8 && fits(slackS, 0.6);
}

function borderText(old: Code, next: Code | null): string {
  if (next === old) return `a section border within code ${old}; the hold ended before the code was found again`;
  return `a section border from code ${old} to ${next ?? "a code that was not yet found"}`;
}
