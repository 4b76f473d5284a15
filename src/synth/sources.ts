import { SIDES, type Side, type Span } from "../common/track.js";
import { type Block, indexAt, type Stage, timeAt } from "./block.js";
import { eachLevel, type Keying } from "./keying.js";
import { createRandom, hash, subSeed, uniformAt } from "./random.js";

const TURN = 2 * Math.PI;
const WANDER_PERIOD_S = 11;
/** A wandering frequency is constant for this long. Its phase stays continuous. */
const WANDER_STEP_S = 0.05;

export type Gains = Readonly<Record<Side, number>>;
export const GAINS = {
  both: { left: 1, right: 1 },
  opposed: { left: 1, right: -1 },
  left: { left: 1, right: 0 },
  right: { left: 0, right: 1 },
} as const satisfies Record<string, Gains>;

/** Amperes RMS: constant, or from the first figure at the start to the second at the end. */
export type Level = number | readonly [number, number];

/** Every current and tone is one of these: a keyed sine that reaches each coil with a gain. */
export interface Wave extends Keying {
  frequencyHz: number;
  highA: Level;
  lowA?: Level;
  gains: Gains;
  /** At time 0, so that waves of one frequency keep their distance in phase. */
  phaseDeg?: number;
  rightTurnDeg?: number;
  wanderHz?: number;
}

export function wave(spec: Wave): Stage {
  const { frequencyHz, gains, phaseDeg = 0, rightTurnDeg = 0, wanderHz = 0, startS, endS } = spec;
  const wanderStart = TURN * uniformAt(spec.seed, -9);
  const angleAt = (timeS: number): number =>
    TURN * (frequencyHz * timeS + phaseDeg / 360) +
    (wanderHz && wanderHz * WANDER_PERIOD_S * Math.sin((TURN * timeS) / WANDER_PERIOD_S + wanderStart));
  const peakAt = (level: Level, timeS: number): number =>
    Math.SQRT2 *
    (typeof level === "number" ? level : level[0] + ((level[1] - level[0]) * (timeS - startS)) / (endS - startS));
  const parts = rightTurnDeg
    ? [
        { gains: { ...gains, right: 0 }, turn: 0 },
        { gains: { ...gains, left: 0 }, turn: (TURN * rightTurnDeg) / 360 },
      ]
    : [{ gains, turn: 0 }];

  const addRun = (block: Block, from: number, to: number, level: Level): void => {
    const fromS = timeAt(block, from);
    const toS = timeAt(block, to);
    const angle = angleAt(fromS);
    const step = (angleAt(toS) - angle) / (to - from);
    const peak = peakAt(level, fromS);
    const slope = (peakAt(level, toS) - peak) / (to - from);
    for (const part of parts) addSine(block, part.gains, from, to, { angle: angle + part.turn, step, peak, slope });
  };
  return (block) =>
    eachLevel(spec, timeAt(block, 0), timeAt(block), (fromS, toS, high) => {
      const level = high ? spec.highA : spec.lowA;
      if (!level) return;
      const end = indexAt(block, toS);
      const stride = wanderHz ? Math.ceil(WANDER_STEP_S * block.sampleRateHz) : end;
      for (let at = indexAt(block, fromS); at < end; at += stride) addRun(block, at, Math.min(at + stride, end), level);
    });
}

/** A sine over some samples: its angle and its peak at the first, and how much each grows with a sample. */
type Sine = Record<"angle" | "step" | "peak" | "slope", number>;

// sin(x + step) = 2 cos(step) sin(x) - sin(x - step). Each run starts from the exact phase, so nothing drifts.
// The recurrence sets the pace, so two coils take no longer than one.
function addSine(
  { left, right }: Record<Side, Float32Array>,
  gains: Gains,
  from: number,
  to: number,
  sine: Sine,
): void {
  const { angle, step, slope } = sine;
  const { left: leftGain, right: rightGain } = gains;
  const twiceCos = 2 * Math.cos(step);
  for (let at = from, now = Math.sin(angle), before = Math.sin(angle - step), peak = sine.peak; at < to; at++) {
    left[at] += leftGain * peak * now;
    right[at] += rightGain * peak * now;
    const next = twiceCos * now - before;
    before = now;
    now = next;
    peak += slope;
  }
}

/** A direct current. */
export function offset(span: Span, levelA: number, gains: Gains): Stage {
  return (block) => {
    const end = indexAt(block, span.endS);
    for (const side of SIDES) {
      const samples = block[side];
      const addedA = levelA * gains[side];
      for (let at = indexAt(block, span.startS); at < end; at++) samples[at] += addedA;
    }
  };
}

const GAUSSIAN_MASK = 0xfff;
const GAUSSIANS: Float32Array = gaussianTable(GAUSSIAN_MASK + 1);

/** Normally distributed values, with a mean of exactly 0 and an RMS of exactly 1. */
function gaussianTable(length: number): Float32Array {
  const random = createRandom(0);
  const draw = (): number => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(TURN * random());
  const half = Array.from({ length: length / 2 }, draw);
  const rms = Math.hypot(...half) / Math.sqrt(half.length);
  return Float32Array.from(half.flatMap((value) => [value / rms, -value / rms]));
}

/** White noise, independent in each coil. */
export function noise(span: Span, rmsA: number, gains: Gains, seed: number): Stage {
  return (block) => {
    const { left, right } = block;
    const leftA = rmsA * gains.left;
    const rightA = rmsA * gains.right;
    const base = (seed + block.firstFrame) | 0;
    for (let at = indexAt(block, span.startS), end = indexAt(block, span.endS); at < end; at++) {
      const bits = hash((base + at) | 0);
      left[at] += leftA * GAUSSIANS[bits & GAUSSIAN_MASK];
      right[at] += rightA * GAUSSIANS[(bits >>> 16) & GAUSSIAN_MASK];
    }
  };
}

/** Magnetised rail joints. The flux through a coil rises and falls, so each gives one cycle of a sine. */
export function impulses(perMinute: number, peakA: number, widthS: number, seed: number): Stage {
  const spacingS = 60 / perMinute;
  return (block) => {
    // Each stretch of `spacingS` has one joint, at a random moment and in a random rail.
    for (let n = Math.floor((timeAt(block, 0) - widthS) / spacingS); n * spacingS < timeAt(block); n++) {
      const random = createRandom(subSeed(seed, n));
      const startS = (n + random()) * spacingS;
      const gains = random() < 0.5 ? GAINS.left : GAINS.right;
      const peak = peakA * (0.5 + 0.5 * random()) * (random() < 0.5 ? -1 : 1);
      const from = indexAt(block, startS);
      const angle = (TURN * (timeAt(block, from) - startS)) / widthS;
      const step = TURN / widthS / block.sampleRateHz;
      addSine(block, gains, from, indexAt(block, startS + widthS), { angle, step, peak, slope: 0 });
    }
  };
}

/** A rolling bogie lifts one coil as it lowers the other. */
export function sway(depth: number, frequencyHz: number): Stage {
  return (block) => {
    const { left, right } = block;
    const change = { left: new Float32Array(left.length), right: new Float32Array(left.length) };
    const angle = TURN * frequencyHz * timeAt(block, 0);
    const step = (TURN * frequencyHz) / block.sampleRateHz;
    addSine(change, GAINS.opposed, 0, left.length, { angle, step, peak: depth, slope: 0 });
    for (let at = 0; at < left.length; at++) {
      left[at] *= 1 + change.left[at];
      right[at] *= 1 + change.right[at];
    }
  };
}
