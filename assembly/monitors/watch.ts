import { onFaultEnd, onFaultStart } from "../host";

/**
 * Turns a check of every cycle into a fault. Deviations with less than `recovery` between them are one episode, and
 * an episode that spans `faultAfter` is a fault. So a signal that is chopped at a code rate is a fault too.
 */
export class Watch {
  isFaulty: bool = false;
  /** The last deviation: its cycle, what was measured, and the limit that it broke. */
  deviatedAt: i32 = i32.MIN_VALUE / 2;
  value: f64 = 0;
  limit: f64 = 0;
  private episodeStart: i32 = 0;
  private run: i32 = 0;

  /** Times are in cycles. A run shorter than `glitch` is no deviation. */
  constructor(
    readonly kind: string,
    readonly channel: i32,
    private glitch: f64,
    private faultAfter: f64,
    private recovery: f64,
  ) {}

  /** Checks that `value` is within `tolerance` of `centre`. */
  @inline check(now: i32, value: f64, centre: f64, tolerance: f64): void {
    if (Math.abs(value - centre) <= tolerance) this.pass(now);
    else this.deviate(now, value, value < centre ? centre - tolerance : centre + tolerance);
  }

  @inline pass(now: i32): void {
    this.run = 0;
    if (this.isFaulty && now - this.deviatedAt > this.recovery) {
      this.isFaulty = false;
      onFaultEnd(now, this.kind, this.channel);
    }
  }

  deviate(now: i32, value: f64, limit: f64): void {
    if (++this.run < this.glitch) return;
    if (now - this.deviatedAt > this.recovery + 1) this.episodeStart = now - this.run + 1;
    // The last cycles of a deviation lie on its slope, so the worst value of the run is kept.
    if (now > this.deviatedAt + 1 || !(Math.abs(value - limit) <= Math.abs(this.value - this.limit))) {
      this.value = value;
      this.limit = limit;
    }
    this.deviatedAt = now;
    if (this.isFaulty || now - this.episodeStart < this.faultAfter) return;
    this.isFaulty = true;
    onFaultStart(now, this.kind, this.channel, this.value, this.limit);
  }
}
