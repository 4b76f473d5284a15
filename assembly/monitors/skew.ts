import { Phasor, TURN } from "../dsp/phasor";
import { BOTH, cycles, setting } from "../settings";
import { Watch } from "./watch";

/** The phases are averaged over this many cycles. */
const AVERAGE: i32 = 20;
/** At this unrest a cycle counts for a quarter. */
const CALM: f64 = 0.2;

/**
 * The delay between the channels (STMA-9003), from the phases of the two test tones. The slow tone gives it but for
 * whole periods of 6.9 ms, and half a carrier period lies just there (STMA-9041). The fast tone tells which it is.
 */
export class Skew {
  /** As slow as the tone that it rests on. */
  private watch: Watch = new Watch("skew", BOTH, 0, cycles("slowTone.faultAfterS"), cycles("diagnostics.recoveryS"));
  private slow: Phasor = new Phasor();
  private fast: Phasor = new Phasor();
  private lead: Phasor = new Phasor();
  private skewMs: f64 = 0;

  private slowPeriodMs: f64 = 1000 / setting("slowTone.frequencyHz");
  private fastPeriodMs: f64 = 1000 / setting("testTone.frequencyHz");
  private maxSkewMs: f64 = setting("diagnostics.maxSkewMs");
  private toleranceMs: f64 = (this.fastPeriodMs * setting("diagnostics.skewToleranceDeg")) / 360;

  pushFast(left: Phasor, right: Phasor): void {
    this.lead.setLead(left, right);
    this.fast.approach(this.lead, 1.0 / AVERAGE);
  }

  /** `unrest` is how far the two are from their smoothed values, as a share of the level. */
  pushSlow(now: i32, left: Phasor, right: Phasor, unrest: f64, hasFast: bool): void {
    // The edges of a code splash into the slow tone, so the cycles between them get the say.
    const calm = 1 / (1 + (unrest / CALM) * (unrest / CALM));
    this.lead.setLead(left, right);
    this.lead.set(this.lead.re * calm * calm, this.lead.im * calm * calm);
    this.slow.approach(this.lead, 1.0 / AVERAGE);
    if (now % AVERAGE === 0) this.skewMs = this.measure(hasFast);
    this.watch.check(now, this.skewMs, 0, this.maxSkewMs);
  }

  private measure(hasFast: bool): f64 {
    const nearest = (this.slow.angle / TURN) * this.slowPeriodMs;
    if (!hasFast || Math.abs(nearest) > this.maxSkewMs) return nearest;
    // The slow tone's phase is the less sure, so the fast tone is believed where it shows no skew.
    if (this.mismatchMs(0) <= this.toleranceMs && Math.abs(nearest) <= this.maxSkewMs / 2) return 0;
    let best = nearest;
    for (let periods = -1; periods <= 1; periods += 2) {
      const other = nearest + periods * this.slowPeriodMs;
      if (this.mismatchMs(other) < this.mismatchMs(best)) best = other;
    }
    return best;
  }

  /** How far a skew is from the nearest one that gives the fast tone's phase. */
  private mismatchMs(skewMs: f64): f64 {
    const turns = skewMs / this.fastPeriodMs - this.fast.angle / TURN;
    return Math.abs(turns - Math.round(turns)) * this.fastPeriodMs;
  }
}
