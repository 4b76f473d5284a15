import { CYCLE_RATE_HZ, settingList } from "../settings";
import { Train } from "../train";

/** The steady beat that lies nearest to a train's edges, by least squares. It takes three edges or more. */
export class Keying {
  /** In cycles. */
  period: f64 = 0;
  dutyCycle: f64 = 0;
  /** The RMS distance of the edges from the beat, as a share of the period. */
  jitter: f64 = 0;
  /** How far the most deviant period is from the mean one, as a share. */
  unevenness: f64 = 0;
  /** The code whose rate is nearest. */
  code: i32 = 0;
  private codes: StaticArray<f64> = settingList("plan.codes");

  get ratePerMin(): f64 {
    return (60 * CYCLE_RATE_HZ) / this.period;
  }

  fit(train: Train): void {
    // Even and odd edges lie on two parallel lines.
    const evenMiddle = f64((train.count - 1) >> 1) / 2;
    const oddMiddle = f64((train.count - 2) >> 1) / 2;
    let evenMean: f64 = 0;
    let oddMean: f64 = 0;
    let moment: f64 = 0;
    let spread: f64 = 0;
    for (let i = 0; i < train.count; i++) {
      const time = train.times[i] - train.start;
      const beats = (i >> 1) - (i & 1 ? oddMiddle : evenMiddle);
      if (i & 1) oddMean += time / (2 * oddMiddle + 1);
      else evenMean += time / (2 * evenMiddle + 1);
      moment += beats * time;
      spread += beats * beats;
    }
    const period = moment / spread;
    const evenStart = evenMean - evenMiddle * period;
    const oddStart = oddMean - oddMiddle * period;
    let squares: f64 = 0;
    this.unevenness = 0;
    for (let i = 0; i < train.count; i++) {
      const error = train.times[i] - train.start - (i & 1 ? oddStart : evenStart) - (i >> 1) * period;
      squares += error * error;
      if (i < 2) continue;
      this.unevenness = Math.max(this.unevenness, Math.abs((train.times[i] - train.times[i - 2]) / period - 1));
    }
    const firstPhase = (oddStart - evenStart) / period;
    this.period = period;
    this.dutyCycle = train.firstRises ? firstPhase : 1 - firstPhase;
    this.jitter = Math.sqrt(squares / train.count) / period;
    this.code = this.nearestCode(this.ratePerMin);
  }

  private nearestCode(ratePerMin: f64): i32 {
    let nearest = this.codes[0];
    for (let i = 1; i < this.codes.length; i++) {
      if (Math.abs(this.codes[i] - ratePerMin) < Math.abs(nearest - ratePerMin)) nearest = this.codes[i];
    }
    return i32(nearest);
  }
}
