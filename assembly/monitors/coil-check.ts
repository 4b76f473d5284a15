import { Stream } from "../dsp/stream";
import { CYCLE_RATE_HZ, cycles, setting } from "../settings";
import { Watch } from "./watch";

/** Samples that are missing again within this many cycles belong to the same gap. */
const GAP_RECOVERY: f64 = 1;

/** What one coil's mean level shows: missing samples, and a missing coil (STMA-25931). */
export class CoilCheck {
  private samples: Watch;
  private coil: Watch;
  private position: i64 = 0;
  private dcA: f64 = 0;
  /** NaN where the check is off. */
  private dueA: f64 = setting("diagnostics.dcLevelA");
  private toleranceA: f64 = Math.abs(this.dueA) * setting("diagnostics.dcTolerance");

  /** `sign` is -1 for a coil that is inverted on its way in. */
  constructor(
    channel: i32,
    private sign: f64,
    private low: Stream,
  ) {
    this.samples = new Watch("missing-samples", channel, 0, 0, GAP_RECOVERY);
    this.coil = new Watch(
      "missing-coil",
      channel,
      0,
      cycles("diagnostics.dcFaultAfterS"),
      cycles("diagnostics.recoveryS"),
    );
  }

  @inline get isFaulty(): bool {
    return this.samples.isFaulty || this.coil.isFaulty;
  }

  push(now: i32, end: i64): void {
    const count = i32(end - this.position);
    const from = this.low.at(this.position);
    this.position = end;
    let sum: f32 = 0;
    for (let i = 0; i < count; i++) sum += load<f32>(from + usize(i) * 4);
    if (!(abs(sum) < Infinity)) {
      this.samples.deviate(now, 0, 0);
      return;
    }
    this.samples.pass(now);
    if (Number.isNaN(this.dueA)) return;
    // A time constant of one second.
    this.dcA += ((this.sign * sum) / count - this.dcA) / CYCLE_RATE_HZ;
    this.coil.check(now, this.dcA, this.dueA, this.toleranceA);
  }
}
