import { magnitude, Phasor, TURN } from "../dsp/phasor";
import { Probe } from "../dsp/probe";
import { Demodulator } from "../front/demodulator";
import { Rates } from "../front/rates";
import { onWarning } from "../host";
import { BOTH, CYCLE_RATE_HZ, setting } from "../settings";
import { Skew } from "./skew";
import { ToneMonitor } from "./tone-monitor";

/** The slow tone lies 5 Hz from the third mains harmonic. Three poles at this frequency keep that 37 dB down. */
const SLOW_POLE_HZ: f64 = 1.2;
/** The cycles that those poles take to come within 15 % of a tone that starts. */
const SLOW_SETTLING: i32 = 75;
/** A code's side bands near 145 Hz stay below this share of its level. They are no tone to learn. */
const SIDE_BAND: f64 = 0.03;

/** One coil's two tones. */
class CoilTones {
  readonly fast: Probe;
  readonly slow: Phasor = new Phasor();
  readonly slowProbe: Probe;
  private first: Phasor = new Phasor();
  private second: Phasor = new Phasor();

  constructor(rates: Rates, coil: Demodulator) {
    const fastHz = setting("testTone.frequencyHz");
    const slowHz = setting("slowTone.frequencyHz");
    this.fast = new Probe(coil.middle, fastHz, rates.toneWindow, rates.middleGain(fastHz));
    this.slowProbe = new Probe(coil.low, slowHz, rates.slowWindow, rates.lowGain(slowHz));
  }

  get slowUnrest(): f64 {
    const raw = this.slowProbe.phasor;
    return magnitude(raw.re - this.slow.re, raw.im - this.slow.im) / this.slow.magnitude;
  }

  measureSlow(end: i64): void {
    const share = (TURN * SLOW_POLE_HZ) / CYCLE_RATE_HZ;
    const phasor = this.slowProbe.measure(end);
    // Across missing samples the poles keep what they had: a gap is a fault of its own.
    if (!phasor.isKnown) return;
    this.first.approach(phasor, share);
    this.second.approach(this.first, share);
    this.slow.approach(this.second, share);
  }
}

/** The 2133.3 Hz and 145 Hz tones of both coils, and the skew that they show. Only the first can block a code. */
export class TestTones {
  readonly fast: ToneMonitor;
  private slow: ToneMonitor = new ToneMonitor("slowTone", "slow-tone", true);
  private skew: Skew = new Skew();
  private left: CoilTones;
  private right: CoilTones;
  private measuresFast: bool;

  constructor(rates: Rates, left: Demodulator, right: Demodulator) {
    const isCarried = rates.carries(setting("testTone.frequencyHz"));
    this.fast = new ToneMonitor("testTone", "test-tone", isCarried);
    this.left = new CoilTones(rates, left);
    this.right = new CoilTones(rates, right);
    const isWanted = setting("plan.testToneIsOn") > 0;
    this.measuresFast = isCarried && (isWanted || setting("plan.traces") > 0);
    if (isWanted && !isCarried) onWarning("test-tone-rate", BOTH);
  }

  get leftA(): f64 {
    return this.left.fast.phasor.magnitude;
  }

  get rightA(): f64 {
    return this.right.fast.phasor.magnitude;
  }

  /** `carrierA` is the recent peak of the 75 Hz current. */
  push(now: i32, middleEnd: i64, lowEnd: i64, carrierA: f64, isMuted: bool): void {
    const left = this.left;
    const right = this.right;
    if (this.measuresFast) {
      left.fast.measure(middleEnd);
      right.fast.measure(middleEnd);
    }
    if (this.slow.isOn) {
      left.measureSlow(lowEnd);
      right.measureSlow(lowEnd);
    }
    if (isMuted) return;
    if (this.fast.isOn) this.fast.push(now, left.fast.phasor, right.fast.phasor);
    if (!this.slow.isOn || now < SLOW_SETTLING) return;
    const isSideBand =
      !this.slow.isMonitoring && Math.max(left.slow.magnitude, right.slow.magnitude) < SIDE_BAND * carrierA;
    if (!isSideBand) this.slow.push(now, left.slow, right.slow);
    if (!this.slow.isMonitoring || this.slow.isFaulty) return;
    const hasFast = this.fast.isMonitoring && !this.fast.isFaulty;
    if (hasFast) this.skew.pushFast(left.fast.phasor, right.fast.phasor);
    const unrest = (left.slowUnrest + right.slowUnrest) / 2;
    if (unrest < Infinity) this.skew.pushSlow(now, left.slowProbe.phasor, right.slowProbe.phasor, unrest, hasFast);
  }

  finish(): void {
    if (this.fast.isOn && !this.fast.isMonitoring) onWarning("test-tone-absent", BOTH);
  }
}
