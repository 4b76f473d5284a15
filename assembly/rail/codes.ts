import { Verdict } from "../dsp/verdict";
import { setting, settingList } from "../settings";

/** The listed code rates, and how far a measured rate may be from one. */
export class Codes {
  private rates: StaticArray<f64> = settingList("plan.codes");
  private tolerancePerMin: f64 = setting("rail.rateTolerancePerMin");
  private allowance: f64 = setting("rail.rateAllowance");

  nearest(ratePerMin: f64): i32 {
    let best = this.rates[0];
    for (let i = 1; i < this.rates.length; i++) {
      if (Math.abs(this.rates[i] - ratePerMin) < Math.abs(best - ratePerMin)) best = this.rates[i];
    }
    return i32(best);
  }

  judge(ratePerMin: f64, verdict: Verdict): void {
    const code = this.nearest(ratePerMin);
    verdict.within("rate", ratePerMin, code, this.tolerancePerMin + this.allowance * code);
  }

  /** Whether a track may give this rate, as far as a clean signal can tell. */
  isLegal(ratePerMin: f64): bool {
    return Math.abs(ratePerMin - this.nearest(ratePerMin)) <= this.tolerancePerMin + 0.5;
  }

  /** Whether a rate is so near to a code that the two cannot be told apart within a few seconds. */
  resembles(ratePerMin: f64): bool {
    const code = this.nearest(ratePerMin);
    return Math.abs(ratePerMin - code) <= this.tolerancePerMin + 2 * this.allowance * code;
  }
}
