// The other end of assembly/trace.ts.
import type { History, Trace } from "../causes/history.js";
import { CYCLES_PER_SECOND, SIDES, type Side } from "../common/track.js";
import type { Kernels } from "./kernels.js";
import type { Cycle } from "./types.js";

/** A row has these for the left coil, and then for the right. */
const [RE, IM, RAW_RE, RAW_IM, TONE, COIL] = [0, 1, 2, 3, 4, 5];

/** The cycles that the kernels keep in their memory. It may be read once they have started. */
export class KernelTrace implements History {
  readonly originS: number;
  private readonly capacity: number;
  private view?: Float64Array;
  private readonly cycle = {} as Cycle;

  /** `delayS` is the carrier filter's. */
  constructor(
    private readonly exports: Kernels["exports"],
    private readonly startS: number,
    private readonly delayS: number,
  ) {
    this.originS = this.timeOf(1);
    this.capacity = exports.traceCycles.value;
  }

  get count(): number {
    return this.exports.traceCount();
  }

  /** The object is reused. */
  newest(): Cycle {
    const { rows, count, cycle } = this;
    const left = this.rowOf(count - 1);
    const right = left + COIL;
    cycle.timeS = this.timeOf(count);
    cycle.leftRe = rows[left + RE];
    cycle.leftIm = rows[left + IM];
    cycle.rightRe = rows[right + RE];
    cycle.rightIm = rows[right + IM];
    cycle.leftToneA = rows[left + TONE];
    cycle.rightToneA = rows[right + TONE];
    return cycle;
  }

  read(side: Side, from: number, to: number): Trace {
    const { rows } = this;
    const column = SIDES.indexOf(side) * COIL;
    const phasors = new Float64Array(2 * (to - from));
    const toneA = new Float32Array(to - from);
    for (let n = 0; n < toneA.length; n++) {
      const at = this.rowOf(from + n) + column;
      phasors[2 * n] = rows[at + RAW_RE];
      phasors[2 * n + 1] = rows[at + RAW_IM];
      toneA[n] = rows[at + TONE];
    }
    return { phasors, toneA };
  }

  /** The memory does not grow while a signal runs, so one view serves. */
  private get rows(): Float64Array {
    this.view ??= new Float64Array(this.exports.memory.buffer, this.exports.traceRows(), 2 * COIL * this.capacity);
    return this.view;
  }

  private rowOf(index: number): number {
    return 2 * COIL * (index % this.capacity);
  }

  private timeOf(count: number): number {
    return this.startS + count / CYCLES_PER_SECOND - this.delayS;
  }
}
