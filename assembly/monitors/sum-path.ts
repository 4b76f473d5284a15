import { add, LANES } from "../dsp/lanes";
import { magnitude, Phasor } from "../dsp/phasor";
import { Demodulator } from "../front/demodulator";
import { Rates } from "../front/rates";
import { BOTH, cycles, setting } from "../settings";
import { Watch } from "./watch";

/** What f32 rounding can leave of very large currents, as a share of them. */
const ROUNDING: f64 = 1e-4;

/**
 * STMA-29047: left plus right is demodulated apart, with state of its own. Demodulation is linear, so the result
 * equals the sum of the two rails' own results unless one of the three is corrupt.
 */
export class SumPath {
  private demodulator: Demodulator;
  readonly watch: Watch = new Watch("sum-path", BOTH, 0, 0, cycles("diagnostics.recoveryS"));
  private toleranceA: f64 = setting("diagnostics.sumToleranceA");

  constructor(rates: Rates) {
    this.demodulator = new Demodulator(rates);
  }

  /** Adds the coils' new blocks. */
  take(left: Demodulator, right: Demodulator): void {
    const sum = this.demodulator.middle;
    const count = i32(left.middle.end - sum.end);
    const lefts = left.middle.at(sum.end);
    const rights = right.middle.at(sum.end);
    const sums = sum.append(count);
    for (let at: usize = 0; at < usize(count) * 4; at += LANES * 4) {
      store<Lanes>(sums + at, add(load<Lanes>(lefts + at), load<Lanes>(rights + at)));
    }
    this.demodulator.decimate();
  }

  check(now: i32, lowEnd: i64, left: Phasor, right: Phasor): void {
    const sum = this.demodulator.carrier.measure(lowEnd);
    // Missing samples are a fault of their own, and leave all three unknown alike.
    if (!sum.isKnown && !(left.isKnown && right.isKnown)) return;
    const errorA = magnitude(sum.re - left.re - right.re, sum.im - left.im - right.im);
    const sizeA = Math.abs(left.re) + Math.abs(left.im) + Math.abs(right.re) + Math.abs(right.im);
    this.watch.check(now, errorA, 0, this.toleranceA + ROUNDING * sizeA);
  }
}
