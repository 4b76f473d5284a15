import type { Band } from "./band.js";
import type { RailLevels } from "./cause.js";
import type { Phasors, Trace } from "./history.js";
import { meanPower } from "./phasors.js";
import { type Rhythm, rhythmsOf } from "./rhythm.js";
import { MARGIN, type Separation, separate } from "./separate.js";

/** Rails are judged in blocks of this many cycles. */
export const BLOCK = 10;
/** No phase of a legal code is as long as this many blocks. */
const LONG_PHASE = 9;
/** A smaller step is no edge. */
const MIN_EDGE_A = 0.8;

/** What one rail carried during one block. */
export interface RailState extends RailLevels {
  /** The RMS of all other currents over 0.3 s, after the filter. */
  otherA: number;
  /** The same without what a chopper may give, which is more than all other legal currents together. */
  excessA: number;
  rhythm: Rhythm | null;
  toneA: number;
}

export interface RailReading {
  raw: Phasors;
  other: Phasors;
  envelopeA: Float64Array;
  /** Block b begins at cycle `cycleOf(b)` of the trace. */
  blocks: RailState[];
}

export const cycleOf = (block: number): number => MARGIN + BLOCK * block;

/** Measures one rail from its own signal alone. */
export function readRail({ phasors, toneA }: Trace, band: Band): RailReading {
  const parts = separate(phasors, band);
  const { envelopeA, other, chopperPower } = parts;
  const count = Math.max(0, Math.floor((envelopeA.length - 2 * MARGIN) / BLOCK));
  const tops = new Float64Array(count);
  const bottoms = new Float64Array(count);
  for (let block = 0; block < count; block++) {
    tops[block] = extreme(envelopeA, cycleOf(block), cycleOf(block + 1), 1);
    bottoms[block] = extreme(envelopeA, cycleOf(block), cycleOf(block + 1), -1);
  }
  const highs = bridge(tops, 1);
  const lows = bridge(bottoms, -1);
  const blocks: RailState[] = [];
  for (let block = 0; block < count; block++) {
    const from = cycleOf(block);
    const otherPower = meanPower(other, from - BLOCK, from + 2 * BLOCK);
    blocks.push({
      highA: highs[block],
      lowA: lows[block],
      otherA: Math.sqrt(otherPower),
      excessA: Math.sqrt(Math.max(0, otherPower - chopperPower[from])),
      rhythm: null,

      toneA: toneA[from],
    });
  }
  const edges = edgesOf(envelopeA, highs, lows);
  for (const rhythm of rhythmsOf(edges, parts, band)) enter(rhythm, edges, parts, blocks);
  return { raw: phasors, other, envelopeA, blocks };
}

function mean(values: ArrayLike<number>, from: number, to: number): number {
  let sum = 0;
  for (let at = from; at < to; at++) sum += values[at];
  return sum / (to - from);
}

/** The greatest value for a `sign` of 1, and the least for -1. */
function extreme(values: Float64Array, from: number, to: number, sign: number): number {
  let found = -Infinity;
  for (let at = Math.max(0, from); at < Math.min(to, values.length); at++) found = Math.max(found, sign * values[at]);
  return sign * found;
}

/** Fills the dips that keying leaves, or with a `sign` of -1 cuts its pulses. A lasting change keeps its place. */
function bridge(values: Float64Array, sign: number): Float64Array {
  const reach = (LONG_PHASE - 1) / 2;
  const spread = values.map((_, at) => extreme(values, at - reach, at + reach + 1, sign));
  return spread.map((_, at) => extreme(spread, at - reach, at + reach + 1, -sign));
}

/** When the envelope crosses the middle between its levels, beginning with a rise. */
function edgesOf(envelopeA: Float64Array, highs: Float64Array, lows: Float64Array): number[] {
  const edges: number[] = [];
  let isHigh = true;
  for (let block = 0; block < highs.length; block++) {
    const highA = extreme(highs, block - 1, block + 2, 1);
    const lowA = extreme(lows, block - 1, block + 2, -1);
    if (highA - lowA < MIN_EDGE_A) continue;
    const middleA = (highA + lowA) / 2;
    for (let n = cycleOf(block); n < cycleOf(block + 1); n++) {
      const sign: number = isHigh ? -1 : 1;
      if (sign * (envelopeA[n] - middleA) < 0.12 * (highA - lowA)) continue;
      isHigh = !isHigh;
      if (!isHigh && edges.length === 0) continue;
      let past = n;
      while (past > n - BLOCK && sign * (envelopeA[past - 1] - middleA) > 0) past--;
      const share = (envelopeA[past] - middleA) / (envelopeA[past] - envelopeA[past - 1]);
      edges.push(past - (share >= 0 && share <= 1 ? share : 0));
    }
  }
  return edges;
}

/** Within a rhythm the levels are read between the edges, which noise and the filter's overshoot do not bias. */
function enter(rhythm: Rhythm, edges: readonly number[], { envelopeA }: Separation, blocks: RailState[]): void {
  const levelAfter = (edge: number): number => {
    const inset = Math.min(5, (edges[edge + 1] - edges[edge]) / 2);
    const from = Math.round(edges[edge] + inset);
    return mean(envelopeA, from, Math.max(from, Math.round(edges[edge + 1] - inset)) + 1);
  };
  const blockAt = (cycle: number): number => Math.max(0, Math.round((cycle - MARGIN) / BLOCK));
  const first = edges.indexOf(rhythm.rises[0]);
  for (let edge = first; edge < first + 2 * (rhythm.rises.length - 1); edge += 2) {
    const state = { rhythm, highA: levelAfter(edge), lowA: levelAfter(edge + 1) };
    for (const block of blocks.slice(blockAt(edges[edge]), blockAt(edges[edge + 2]))) Object.assign(block, state);
  }
}
