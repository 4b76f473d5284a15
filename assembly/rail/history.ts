import { Phasor } from "../dsp/phasor";
import { Signal } from "../dsp/signal";

/** A window takes the phasor of every second cycle: the carrier filter passes nothing beyond 25 Hz. */
export const HOP: i32 = 2;
/** The longest window, in cycles. */
export const MAX_WINDOW: i32 = 600;
export const MAX_SAMPLES: i32 = MAX_WINDOW / HOP + 1;

const RING: i32 = 1024;

/** The rail's last seconds: one 75 Hz phasor for each cycle of 10 ms. */
export class History {
  /** The newest cycle. */
  now: i32 = 0;
  /** The first cycle after the last gap in the samples. */
  since: i32 = 1;
  private re: StaticArray<f32> = new StaticArray<f32>(RING);
  private im: StaticArray<f32> = new StaticArray<f32>(RING);

  @inline push(now: i32, phasor: Phasor): void {
    this.now = now;
    this.re[now & (RING - 1)] = f32(phasor.re);
    this.im[now & (RING - 1)] = f32(phasor.im);
  }

  /** The earliest cycle at which a window can start. */
  @inline get earliest(): i32 {
    return max(this.since, this.now - MAX_WINDOW);
  }

  /** Fills `window` from about cycle `start` to the newest. */
  load(start: f64, window: Signal): void {
    const length = i32((this.now - start) / HOP) + 1;
    for (let n = 0, cycle = this.now - (length - 1) * HOP; n < length; n++, cycle += HOP) {
      window.re[n] = this.re[cycle & (RING - 1)];
      window.im[n] = this.im[cycle & (RING - 1)];
    }
    window.cut(length);
  }
}
