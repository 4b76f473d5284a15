// From all that was found in a stretch to its one cause.
import { sumOf } from "../common/statistics.js";
import { round } from "../common/text.js";
import { type Code, SIDES, type Side, type Span } from "../common/track.js";
import type { Band } from "./band.js";
import { type Before, borderText, isBorder, isQuiet, isStart } from "./border.js";
import type { Cause, CauseName } from "./cause.js";
import type { Levels, Tallies, Tally } from "./tally.js";
import { describe, NAMES, type Statement } from "./wording.js";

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
  const whole = { startS: before?.lastEdgeS ?? startS, endS };
  const plain = (name: CauseName, text: string): Cause => causeOf({ name, text }, whole, tallies.whole);

  const fault = faultOf(stretch, found);
  if (fault) return causeOf(fault, fault, tallies.whole);
  const gap = { startS, endS, before, next, found, isDisturbed: !!measured?.isIllegal && !isQuiet(measured.tally) };
  if (!before && isStart(gap)) return plain("start", "the recording has only just begun");
  if (before && isBorder(gap)) return plain("code-change", borderText(before.code, next));
  const span = leading?.span ?? whole;
  // Noise that reaches full scale would have done the same harm below it.
  const isNoise =
    measured?.name === "interference" && measured.frequencyHz === undefined && measured.tally.seconds > 0.8;
  const clipped = SIDES.filter((side) => !isNoise && clips(side, span));
  // Clipping explains whatever else is wrong with its rail, but not what is wrong with the other.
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
    .filter((group) => sumOf(group, (it) => it.seconds / (it.isGrave ? MIN_GRAVE_S : MIN_SLIGHT_S)) >= 1)
    .sort((a, b) => sumOf(b, (it) => it.weight) - sumOf(a, (it) => it.weight));
  if (groups.length === 0) return null;
  // A slight finding in one rail must not share the blame for a grave one in the other.
  const grave = groups[0].filter(({ isGrave }) => isGrave);
  const group = sumOf(grave, (it) => it.weight) > 0.25 * sumOf(groups[0], (it) => it.weight) ? grave : groups[0];
  const [left, right] = SIDES.map((rail) =>
    sumOf(group, (it) => (it.side === rail || it.side === "both" ? it.weight : 0)),
  );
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
  const graveS = sumOf(found, (tally) => (tally.isGrave ? tally.seconds : 0));
  if (graveS > 2 * worst.seconds + 2) return null;
  const noisy = found.filter(
    ({ symptom, isGrave, toneA }) => symptom === "other-current" && isGrave && toneA > 2 * (worst.limit ?? Infinity),
  );
  if (worst.kind === "test-tone" && sumOf(noisy, (tally) => tally.seconds) > 0.25 * worst.seconds) return null;
  const isInBoth = others.some(({ kind, seconds }) => kind === worst.kind && seconds >= 0.5 * worst.seconds);
  const text = isInBoth ? worst.text.replace(/^(left|right) coil/, "both coils:") : worst.text;
  const { startS, endS, value, limit, unit } = worst;
  const side = isInBoth ? "both" : worst.channel;
  // Missing samples have no figure.
  return { name: "input-fault", side, text, startS, endS, ...(unit && { value, limit, unit }) };
}
