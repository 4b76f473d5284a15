// Each rail's high level, twice a second, from the 75 Hz phasors alone: also where the decoder finds no code.
import { quantile } from "../common/statistics.js";
import { CYCLES_PER_SECOND, SIDES, type Side } from "../common/track.js";
import type { Cycle } from "../decoder/types.js";

/** One second holds a whole pulse of the slowest code. */
const WINDOW = CYCLES_PER_SECOND;
const HOP = WINDOW / 2;
/** The legal 3 Hz to either side of the carrier and a margin, in steps that cost less than 2 % of a level. */
const OFFSETS_HZ = Array.from({ length: 39 }, (_, at) => (at - 19) * 0.2);
/** Cycles above and below these shares of the swing are the pulses and the gaps. The rest are edges. */
const HIGH_SHARE = 0.6;
const LOW_SHARE = 0.3;
/** The carrier is not sought again while the pulses add up to this share of their sizes. */
const IN_STEP = 0.99;
/** A dip within this many readings to either side is a section border: those are silent for up to 2 s. */
const BORDER_READINGS = 2;

const turnsOf = (wave: (angle: number) => number): Float64Array[] =>
  OFFSETS_HZ.map((hertz) =>
    Float64Array.from({ length: WINDOW }, (_, at) => wave((2 * Math.PI * hertz * at) / CYCLES_PER_SECOND)),
  );
const COSINES = turnsOf(Math.cos);
const SINES = turnsOf(Math.sin);

type Phasors = Record<"re" | "im", Float64Array>;
const phasors = (): Phasors => ({ re: new Float64Array(WINDOW), im: new Float64Array(WINDOW) });

/** Amperes RMS in each coil, at each of `timeS`. */
export type LevelTrace = Record<Side | "timeS", number[]>;

export class LevelMeter {
  private readonly rails = { left: phasors(), right: phasors() };
  private readonly guide = phasors();
  private readonly trace: LevelTrace = { timeS: [], left: [], right: [] };
  private readonly sizes = new Float64Array(WINDOW);
  private filled = 0;
  /** Which of the offsets the carrier has. */
  private offset = 0;

  add(cycle: Cycle): void {
    const { left, right } = this.rails;
    const at = this.filled++;
    left.re[at] = cycle.leftRe;
    left.im[at] = cycle.leftIm;
    right.re[at] = cycle.rightRe;
    right.im[at] = cycle.rightIm;
    if (this.filled < WINDOW) return;
    this.measure(cycle.timeS - WINDOW / 2 / CYCLES_PER_SECOND);
    for (const values of [left.re, left.im, right.re, right.im]) values.copyWithin(0, HOP);
    this.filled -= HOP;
  }

  /** All readings, with the silence at section borders bridged. */
  end(): LevelTrace {
    const { timeS, left, right } = this.trace;
    const bridged = (levels: number[]): number[] => nearby(nearby(levels, Math.max), Math.min);
    return { timeS, left: bridged(left), right: bridged(right) };
  }

  /** Left minus right shows when the pulses are and how the carrier turns, even where one rail is dead. */
  private measure(timeS: number): void {
    const { rails, guide, sizes } = this;
    let least = Infinity;
    let most = 0;
    for (let at = 0; at < WINDOW; at++) {
      guide.re[at] = rails.left.re[at] - rails.right.re[at];
      guide.im[at] = rails.left.im[at] - rails.right.im[at];
      sizes[at] = Math.sqrt(guide.re[at] ** 2 + guide.im[at] ** 2);
      least = Math.min(least, sizes[at]);
      most = Math.max(most, sizes[at]);
    }
    const [high, low]: number[][] = [[], []];
    for (let at = 0; at < WINDOW; at++) {
      if (sizes[at] >= least + HIGH_SHARE * (most - least)) high.push(at);
      else if (sizes[at] <= least + LOW_SHARE * (most - least)) low.push(at);
    }
    const fullSize = high.reduce((total, at) => total + sizes[at], 0);
    if (Math.hypot(...sumOf(guide, this.offset, high)) < IN_STEP * fullSize) this.offset = carrierOffset(guide, high);
    this.trace.timeS.push(timeS);
    for (const side of SIDES) this.trace[side].push(levelOf(rails[side], this.offset, high, low));
  }
}

/** The sum of some cycles, turned back by one of the carrier's offsets. */
function sumOf({ re, im }: Phasors, offset: number, cycles: readonly number[]): [re: number, im: number] {
  const cos = COSINES[offset];
  const sin = SINES[offset];
  let sumRe = 0;
  let sumIm = 0;
  for (const at of cycles) {
    sumRe += re[at] * cos[at] + im[at] * sin[at];
    sumIm += im[at] * cos[at] - re[at] * sin[at];
  }
  return [sumRe, sumIm];
}

/** The offset at which the pulses add up best. */
function carrierOffset(guide: Phasors, high: readonly number[]): number {
  const powers = OFFSETS_HZ.map((_, offset) => {
    const sum = sumOf(guide, offset, high);
    return sum[0] ** 2 + sum[1] ** 2;
  });
  return Math.max(0, powers.indexOf(Math.max(...powers)));
}

/**
 * The median of the pulses along the carrier, in which a line beside the carrier cancels. Where a stray current works
 * against the code, the step from the gaps to the pulses is greater, and counts instead, as it does for the decoder.
 */
function levelOf(rail: Phasors, offset: number, high: readonly number[], low: readonly number[]): number {
  const [sumRe, sumIm] = sumOf(rail, offset, high);
  const size = Math.hypot(sumRe, sumIm);
  if (!(size > 0)) return 0;
  const [cos, sin] = [COSINES[offset], SINES[offset]];
  const along = (at: number): number =>
    ((rail.re[at] * cos[at] + rail.im[at] * sin[at]) * sumRe +
      (rail.im[at] * cos[at] - rail.re[at] * sin[at]) * sumIm) /
    size;
  const lowA = low.length > 0 ? quantile(low.map(along), 0.5) : 0;
  return Math.max(0, quantile(high.map(along), 0.5) - Math.min(0, lowA));
}

function nearby(levels: readonly number[], pick: (...values: number[]) => number): number[] {
  return levels.map((_, at) => pick(...levels.slice(Math.max(0, at - BORDER_READINGS), at + BORDER_READINGS + 1)));
}
