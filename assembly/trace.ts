import { Phasor } from "./dsp/phasor";
import { allocate } from "./dsp/stream";
import { onCycle } from "./host";
import { setting } from "./settings";

/** 20 s for the host to look back on, and the cycles of the longest block. */
export const TRACE_CYCLES: i32 = 4096;
const ROW_BYTES: i32 = 80;

/** The last cycles, for the host to read when it needs them. src/decoder/trace.ts is the other end. */
export class Trace {
  readonly isOn: bool = setting("plan.traces") > 0;
  readonly rows: usize = this.isOn ? allocate(TRACE_CYCLES * ROW_BYTES) : 0;
  count: i32 = 0;
  private isShown: bool = setting("plan.showsCycles") > 0;

  /** The row of the cycle that is being run. */
  @inline private get row(): usize {
    return this.rows + (this.count & (TRACE_CYCLES - 1)) * ROW_BYTES;
  }

  /** A coil's five figures: its phasor after and before the notches, and the level of its test tone. */
  @inline write(channel: i32, cleaned: Phasor, raw: Phasor, isMuted: bool, toneA: f64): void {
    const at = this.row + (channel * ROW_BYTES) / 2;
    store<f64>(at, cleaned.re);
    store<f64>(at, cleaned.im, 8);
    store<f64>(at, isMuted ? 0 : raw.re, 16);
    store<f64>(at, isMuted ? 0 : raw.im, 24);
    store<f64>(at, toneA < Infinity ? toneA : 0, 32);
  }

  @inline endCycle(): void {
    this.count++;
    if (this.isShown) onCycle();
  }
}
