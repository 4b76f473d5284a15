import { round } from "../common/text.js";
import { CYCLES_PER_SECOND } from "../common/track.js";

/** How many pulses or gaps lasted from `fromS` up to `toS`. The last bin is open, and has no `toS`. */
export interface Bin {
  fromS: number;
  toS: number | null;
  left: number;
  right: number;
}

const BIN_CYCLES = 2;
/** One second: longer than any code's period. */
const WINDOW_CYCLES = CYCLES_PER_SECOND;
const BINS = WINDOW_CYCLES / BIN_CYCLES + 1;
/** An edge is the crossing of the middle between the recent extremes, by this share of their distance. */
const HYSTERESIS = 0.1;
const MIN_SWING_A = 1.2;

/** Times one coil's pulses and gaps from its level alone, so that it also shows what the decoder refuses. */
export class PulseMeter {
  readonly pulses = new Uint32Array(BINS);
  readonly gaps = new Uint32Array(BINS);
  private readonly recent = new Float32Array(WINDOW_CYCLES);
  private lowA = 0;
  private highA = 0;
  private cycle = 0;
  private isHigh = false;
  private edgeCycle = Number.NaN;

  add(levelA: number): void {
    const { recent } = this;
    const at = this.cycle++ % WINDOW_CYCLES;
    const leaves = recent[at];
    recent[at] = levelA;
    // The window is searched only when one of its extremes leaves it.
    if (leaves === this.lowA || leaves === this.highA) {
      this.lowA = this.highA = recent[at];
      for (let other = 0; other < WINDOW_CYCLES; other++) this.include(recent[other]);
    } else this.include(recent[at]);
    const { lowA, highA } = this;
    // The level of half a window ago is judged, so that the first pulse is measured against its own top.
    const share = (recent[(this.cycle + WINDOW_CYCLES / 2) % WINDOW_CYCLES] - lowA) / (highA - lowA);
    if (highA - lowA < MIN_SWING_A || (this.isHigh ? share > 0.5 - HYSTERESIS : share < 0.5 + HYSTERESIS)) return;
    const bin = Math.min(BINS - 1, Math.floor((this.cycle - this.edgeCycle) / BIN_CYCLES));
    if (bin >= 0) (this.isHigh ? this.pulses : this.gaps)[bin]++;
    this.isHigh = !this.isHigh;
    this.edgeCycle = this.cycle;
  }

  private include(levelA: number): void {
    if (levelA < this.lowA) this.lowA = levelA;
    if (levelA > this.highA) this.highA = levelA;
  }
}

/** The bins that hold anything. */
export function histogramOf(left: Uint32Array, right: Uint32Array): Bin[] {
  const edgeS = (bin: number): number => round((bin * BIN_CYCLES) / CYCLES_PER_SECOND, 2);
  return [...left.keys()]
    .map((bin) => ({
      fromS: edgeS(bin),
      toS: bin < BINS - 1 ? edgeS(bin + 1) : null,
      left: left[bin],
      right: right[bin],
    }))
    .filter((bin) => bin.left + bin.right > 0);
}
