import { Phasor, TURN } from "../dsp/phasor";
import { Signal } from "../dsp/signal";
import { Spectrum } from "../dsp/spectrum";
import { CYCLE_RATE_HZ, setting, settingList } from "../settings";
import { Current, CYCLES_PER_MINUTE } from "./current";
import { HOP, MAX_SAMPLES } from "./history";

const BIN_HZ: f64 = 0.1;
const BIN_TURN: f64 = (TURN * BIN_HZ) / CYCLE_RATE_HZ;
/** Carriers are sought this many bins to either side, and their side bands and lines that many. */
const CARRIER_BINS: i32 = 56;
const BINS: i32 = 103;

/**
 * Gives a fit somewhere to start: the code whose carrier and two side bands stand out most in a signal.
 * It decides nothing. A wrong guess gives a fit that leaves too much, and so no code.
 */
export class Guess {
  /** How strong the weaker side band of the best guess is. It is a third of the step, or a little less. */
  sideBandA: f64 = 0;
  private rank: f64 = 0;
  private bin: i32 = 0;
  private period: f64 = 0;
  private length: i32 = 0;
  private spectrum: Spectrum = new Spectrum(BINS, BIN_TURN * HOP);
  private window: Signal = new Signal(MAX_SAMPLES);
  private wave: Signal = new Signal(MAX_SAMPLES);
  private carrier: Phasor = new Phasor();
  private upper: Phasor = new Phasor();
  private lower: Phasor = new Phasor();
  private codes: StaticArray<f64> = settingList("plan.codes");
  private legalBins: i32 = i32(setting("rail.carrierToleranceHz") / BIN_HZ);

  /**
   * Tries each code, or `only` that one, on the end of `signal`: on a whole number of its periods, no fewer than
   * `periods`, that last `span` if the signal does. False if the signal is too short for any.
   */
  search(signal: Signal, periods: i32, span: f64, only: i32): bool {
    this.spectrum.reset();
    this.rank = 0;
    this.sideBandA = 0;
    // The windows are taken from the shortest to the longest.
    for (let done = 0, next = 0; next <= signal.length; done = next) {
      if (next > 0) this.spectrum.extend(signal, next);
      next = i32.MAX_VALUE;
      for (let i = 0; i < this.codes.length; i++) {
        const period = CYCLES_PER_MINUTE / this.codes[i];
        const fitting = Math.min(Math.ceil(span / period), Math.floor((signal.length * HOP) / period));
        const length = i32((Math.max(periods, fitting) * period) / HOP);
        if (only !== 0 && this.codes[i] !== only) continue;
        if (length === done) this.consider(period, length);
        else if (length > done) next = min(next, length);
      }
    }
    return this.rank > 0;
  }

  /** Gives `current` the carrier and the pulses of the best guess. `signal` ends at cycle `now`. */
  describe(signal: Signal, now: i32, kind: i32, current: Current): void {
    const period = this.period;
    const length = this.length;
    const middle = now - ((length - 1) * HOP) / 2.0;
    current.start(kind, this.bin * BIN_TURN, middle);
    const skipped = usize(signal.length - length) << 2;
    memory.copy(changetype<usize>(this.window.re), changetype<usize>(signal.re) + skipped, length << 2);
    memory.copy(changetype<usize>(this.window.im), changetype<usize>(signal.im) + skipped, length << 2);
    this.window.cut(length);
    const carrier = this.line(current.turn, this.carrier);
    const upper = this.line(current.turn + TURN / period, this.upper);
    const lower = this.line(current.turn - TURN / period, this.lower);
    // The side bands lie to either side of the step's phase, by the phase of the pulses.
    let phase = (upper.angle + lower.angle) / 2;
    if (Math.cos(carrier.angle - phase) < 0) phase += Math.PI;
    const lag = phase - upper.angle;
    const firstA = upper.magnitude + lower.magnitude;
    // The second side bands are cos(π × duty cycle) times as strong as the first, before the filter.
    this.line(current.turn + (2 * TURN) / period, upper).rotate(2 * lag - phase);
    this.line(current.turn - (2 * TURN) / period, lower).rotate(-2 * lag - phase);
    const width = (period * Math.acos(Math.max(-0.8, Math.min(0.8, (1.1 * (upper.re + lower.re)) / firstA)))) / Math.PI;
    current.key(period, middle + (lag * period) / TURN - width / 2, width);
  }

  /** The level of the strongest line in all of `signal`, whose turn goes into `line`. It may follow `search`. */
  strongestLine(signal: Signal, line: Current): f64 {
    const spectrum = this.spectrum;
    spectrum.extend(signal, signal.length);
    spectrum.measure();
    let best = 0;
    for (let bin = 1; bin <= 2 * BINS; bin++) if (spectrum.levels[bin] > spectrum.levels[best]) best = bin;
    line.turn = (best - BINS) * BIN_TURN;
    return spectrum.levels[best];
  }

  /** Whether the best guess has its carrier at about this turn. */
  hasCarrier(turn: f64): bool {
    return Math.abs(turn / BIN_TURN - this.bin) < 1.5;
  }

  reset(): void {
    this.spectrum.reset();
  }

  private consider(period: f64, length: i32): void {
    const power = this.spectrum.measure();
    const levels = this.spectrum.levels;
    const apart = i32(Math.round(TURN / period / BIN_TURN));
    let best: f32 = 0;
    let bestBin = BINS;
    for (let bin = BINS - CARRIER_BINS; bin <= BINS + CARRIER_BINS; bin++) {
      const side = min(levels[bin - apart], levels[bin + apart]);
      // A side band can pass for the carrier, so a legal carrier is preferred.
      const score = side * (levels[bin] + side) * (abs(bin - BINS) > this.legalBins ? <f32>0.5 : <f32>1);
      if (score <= best) continue;
      best = score;
      bestBin = bin;
    }
    const carrierA: f64 = levels[bestBin];
    const sideA = min(levels[bestBin - apart], levels[bestBin + apart]);
    // Short pulses have second side bands nearly as strong as the first, which could pass for a code twice as fast.
    const hasSecond = abs(bestBin - BINS) + 2 * apart <= BINS;
    const secondA = hasSecond ? min(sideA, min(levels[bestBin - 2 * apart], levels[bestBin + 2 * apart])) : 0;
    // As a share of what the window holds, so that an earlier, stronger code does not win through a longer window.
    const swing = Math.max(power - carrierA * carrierA, 0.01 * power);
    const rank = (best * (1 + secondA / (2 * sideA))) / Math.sqrt(power * swing);
    if (!(rank > this.rank)) return;
    this.rank = rank;
    this.bin = bestBin - BINS;
    this.period = period;
    this.length = length;
    this.sideBandA = sideA;
  }

  /** The window's phasor at one frequency, as of its middle. */
  private line(turn: f64, result: Phasor): Phasor {
    const length = this.window.length;
    return this.window.project(this.wave.setWave((-turn * (length - 1) * HOP) / 2, turn * HOP, length), result);
  }
}
