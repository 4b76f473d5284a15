/** One coil's 75 Hz phasor over consecutive cycles, in amperes RMS, as real and imaginary parts in turn. */
export type Phasors = Float64Array;

/** What one coil carried over consecutive cycles. */
export interface Trace {
  phasors: Phasors;
  toneA: Float32Array;
}

/** 20 s: a chunk, with the hold before it and its surroundings. */
const CAPACITY = 2048;

/** The last cycles of one coil. Adding to it is all that is done while a code is shown. */
export class History {
  private readonly values = new Float32Array(3 * CAPACITY);

  set(cycle: number, re: number, im: number, toneA: number): void {
    const at = cycle & (CAPACITY - 1);
    this.values[3 * at] = re;
    this.values[3 * at + 1] = im;
    this.values[3 * at + 2] = toneA;
  }

  read(from: number, to: number): Trace {
    const { values } = this;
    const length = to - from;
    const trace = {
      phasors: new Float64Array(2 * length),
      toneA: new Float32Array(length),
    };
    for (let n = 0; n < length; n++) {
      const at = (from + n) & (CAPACITY - 1);
      if (!Number.isFinite(values[3 * at] + values[3 * at + 1])) continue;
      trace.phasors[2 * n] = values[3 * at];
      trace.phasors[2 * n + 1] = values[3 * at + 1];
      trace.toneA[n] = values[3 * at + 2];
    }
    return trace;
  }
}
