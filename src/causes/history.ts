import type { Side } from "../common/track.js";

/** One coil's 75 Hz phasor over consecutive cycles, in amperes RMS, as real and imaginary parts in turn. */
export type Phasors = Float64Array;

/** What one coil carried over consecutive cycles. */
export interface Trace {
  phasors: Phasors;
  toneA: Float32Array;
}

/** The last 20 s of both coils or more: a chunk, with the hold before it and its surroundings. */
export interface History {
  /** The time of cycle 0, and how many cycles there have been. */
  readonly originS: number;
  readonly count: number;
  read(side: Side, from: number, to: number): Trace;
}
