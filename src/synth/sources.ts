import { SIDES, type Side, type Span } from "../common/track.js";
import { type Block, indexAt, type Stage, timeAt } from "./block.js";
import { eachLevel, type Keying } from "./keying.js";
import { createRandom, hash, subSeed, uniformAt } from "./random.js";

const TURN = 2 * Math.PI;
const WANDER_PERIOD_S = 11;
/** A wandering frequency is constant for this long. Its phase stays continuous. */
const WANDER_STEP_S = 0.05;

export type Gains = Readonly<Record<Side, number>>;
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
  const together = gains.left !== 0 && gains.right !== 0 && rightTurnDeg === 0;

  const addRun = (block: Block, from: number, to: number, level: Level): void => {
    const fromS = timeAt(block, from);
    const toS = timeAt(block, to);
    const angle = angleAt(fromS);
    const step = (angleAt(toS) - angle) / (to - from);
    const peak = peakAt(level, fromS);
    const slope = (peakAt(level, toS) - peak) / (to - from);
    if (together) addSineToBoth(block, gains, from, to, angle, step, peak, slope);
    for (const side of together ? [] : SIDES) {
      const turn = side === "right" ? (TURN * rightTurnDeg) / 360 : 0;
      if (gains[side]) addSine(block[side], from, to, angle + turn, step, gains[side] * peak, gains[side] * slope);
    }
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

// sin(x + step) = 2 cos(step) sin(x) - sin(x - step). Each run starts from the exact phase, so nothing drifts.
function addSine(
  samples: Float32Array,
  from: number,
  to: number,
  angle: number,
  step: number,
  peak: number,
  slope: number,
): void {
  const twiceCos = 2 * Math.cos(step);
  for (let at = from, sine = Math.sin(angle), before = Math.sin(angle - step), size = peak; at < to; at++) {
    samples[at] += size * sine;
    const next = twiceCos * sine - before;
    before = sine;
    sine = next;
    size += slope;
  }
}

/** The same for both coils at once, which takes no longer: the recurrence sets the pace. */
function addSineToBoth(
  { left, right }: Block,
  { left: leftGain, right: rightGain }: Gains,
  from: number,
  to: number,
  angle: number,
  step: number,
  peak: number,
  slope: number,
): void {
  const twiceCos = 2 * Math.cos(step);
  for (let at = from, sine = Math.sin(angle), before = Math.sin(angle - step), size = peak; at < to; at++) {
    left[at] += leftGain * size * sine;
    right[at] += rightGain * size * sine;
    const next = twiceCos * sine - before;
    before = sine;
    sine = next;
    size += slope;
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
      const samples = random() < 0.5 ? block.left : block.right;
      const sizeA = peakA * (0.5 + 0.5 * random()) * (random() < 0.5 ? -1 : 1);
      const from = indexAt(block, startS);
      const angle = (TURN * (timeAt(block, from) - startS)) / widthS;
      addSine(samples, from, indexAt(block, startS + widthS), angle, TURN / widthS / block.sampleRateHz, sizeA, 0);
    }
  };
}

/** A rolling bogie lifts one coil as it lowers the other. */
export function sway(depth: number, frequencyHz: number): Stage {
  return (block) => {
    const { left, right } = block;
    const change = new Float32Array(left.length);
    const radiansPerS = TURN * frequencyHz;
    addSine(change, 0, left.length, radiansPerS * timeAt(block, 0), radiansPerS / block.sampleRateHz, depth, 0);
    for (let at = 0; at < left.length; at++) {
      left[at] *= 1 + change[at];
      right[at] *= 1 - change[at];
    }
  };
}
