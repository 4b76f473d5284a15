import { round } from "../common/text.js";
import type { Side } from "../common/track.js";

export type Channel = Side | "both";

/** A condition that failed, with what was measured and the limit that it broke. */
export interface Rejection {
  name: RejectionName;
  channel: Channel;
  value: number;
  limit: number;
  unit: string;
}

interface Wording {
  unit: string;
  decimals: number;
  /** {rail} is the rail or rails, {value} and {limit} are figures with their unit. */
  text: string;
  /** The setting that holds the limit, where one does. */
  setting?: string;
}

function wording(unit: string, decimals: number, text: string, setting?: string): Wording {
  return { unit, decimals, text, setting };
}

/** Every condition that can withhold a code. The kernels use these names. */
export const REJECTIONS = {
  "no-signal": wording("A", 1, "no 75 Hz current: {value}, needs {limit}", "rail.minHighA"),
  "steady-carrier": wording("A", 1, "75 Hz current without pulses: it swings {value}, needs {limit}", "rail.minStepA"),
  "too-few-pulses": wording("edges", 0, "too few pulses so far: {value} at a steady rate, needs {limit}"),
  "irregular-pulses": wording("edges", 0, "irregular pulses: {value} at a steady rate, needs {limit}"),
  "high-level": wording("A", 1, "{rail} high level {value}, needs {limit}", "rail.minHighA"),
  "low-level": wording("A", 1, "{rail} low level {value}, allows {limit}", "rail.maxLowA"),
  step: wording("A", 1, "{rail} step from low to high {value}, needs {limit}", "rail.strayA"),
  carrier: wording("Hz", 1, "{rail} carrier {value}, limit {limit}", "rail.carrierToleranceHz"),
  rate: wording("/min", 1, "{rail} rate {value} is no code, nearest limit {limit}", "rail.rateTolerancePerMin"),
  "duty-cycle": wording("", 2, "{rail} duty cycle {value}, limit {limit}"),
  line: wording("A", 1, "{rail} has a line of {value} beside the pulses, allows {limit}", "rail.maxLineA"),
  stray: wording("A", 1, "{rail} has other pulses of {value} beside the code's, allows {limit}", "rail.maxStrayA"),
  noise: wording("", 2, "{rail} unexplained current near 75 Hz is {value} of the step, allows {limit}"),
  cancelled: wording("", 2, "{rail} other currents cancel {value} of the step, allows {limit}", "rail.maxCancelled"),
  ambiguous: wording(
    "A",
    1,
    "{rail} could be another code plus a stray code of {value}; only above {limit} is that ruled out",
    "rail.strayA",
  ),
  beat: wording(
    "",
    2,
    "{rail} beats rather than pulses: {value} of the step has no edges, allows {limit}",
    "rail.maxBeat",
  ),
  "too-short": wording("s", 2, "the pulses lasted {value}, needs {limit}", "timing.minDecodeS"),
  "codes-differ": wording("/min", 0, "the rails differ: code {value} in the right, {limit} in the left"),
  offset: wording("s", 3, "the rails' pulses are {value} apart, allows {limit}", "vote.maxOffsetS"),
  "carrier-gap": wording("Hz", 1, "the rails' carriers are {value} apart, allows {limit}", "vote.maxCarrierGapHz"),
  phase: wording("°", 0, "the rails' carriers are {value} from opposite, allows {limit}", "vote.phaseToleranceDeg"),
  "test-tone": wording("A", 2, "{coil} test tone {value}, limit {limit}", "testTone.tolerance"),
  "missing-coil": wording("A", 2, "{coil} DC level {value}, limit {limit}", "diagnostics.dcTolerance"),
  "sum-path": wording("A", 1, "the sum path is {value} from left plus right, allows {limit}"),
  "missing-samples": wording("", 0, "{coil} samples are missing"),
  guard: wording("s", 2, "the guard refused evidence of {value}, needs {limit}", "timing.minDecodeS"),
} as const;
export type RejectionName = keyof typeof REJECTIONS;

/** Faults that are only reported, and so are never a rejection. */
const REPORTED = {
  "slow-tone": wording("A", 2, "{coil} 145 Hz tone {value}, limit {limit}"),
  skew: wording("ms", 2, "the right channel lags the left by {value}, limit {limit}"),
} as const;

const WORDINGS = { ...REJECTIONS, ...REPORTED };

const RAILS: Record<Channel, string> = { left: "left rail", right: "right rail", both: "both rails:" };
const COILS: Record<Channel, string> = { left: "left coil", right: "right coil", both: "both coils:" };

/** Rounds the figures of a failed condition, and puts it into words. */
export function describe(
  name: keyof typeof WORDINGS,
  channel: Channel,
  value: number,
  limit: number,
): Omit<Rejection, "name"> & { text: string } {
  const { unit, decimals, text } = WORDINGS[name];
  // A value just past its limit gets more decimals, or the two would read the same.
  const shown =
    [0, 1, 2, 3].map((more) => decimals + more).find((it) => round(value, it) !== round(limit, it)) ?? decimals;
  const figure = (amount: number): string => `${round(amount, shown)}${/^\w/.test(unit) ? " " : ""}${unit}`;
  const words = { rail: RAILS[channel], coil: COILS[channel], value: figure(value), limit: figure(limit) };
  return {
    channel,
    value: round(value, 3),
    limit: round(limit, 3),
    unit,
    text: text.replace(/\{(\w+)\}/g, (_, key: keyof typeof words) => words[key]),
  };
}
