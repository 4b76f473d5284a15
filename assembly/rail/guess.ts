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
/** A fitted carrier takes away all that lies within so many bins of it. */
const TAKEN_BINS: i32 = 1;

/**
 * Gives a fit somewhere to start: the code whose carrier and two side bands stand out most in a signal.
 * It decides nothing. A wrong guess gives a fit that leaves too much, and so no code.
 */
export class Guess {
  /** How strong the weaker side band of the best guess is. It is a third of the step, or a little less. */
  sideBandA: f64 = 0;
  lineTurn: f64 = 0;
  private rank: f64 = 0;
  private bin: i32 = 0;
  private period: f64 = 0;
  private length: i32 = 0;
  /** For each bin, whether a fit has taken a steady current there out of the signal. */
  private isTaken: StaticArray<bool> = new StaticArray<bool>(2 * BINS + 1);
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
   * `periods`, that last `span` if the signal does. False if the signal is too short for any. It follows `reset`.
   */
  search(signal: Signal, periods: i32, span: f64, only: i32): bool {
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
    const stronger = upper.magnitude >= lower.magnitude ? upper : lower;
    if (Math.min(upper.magnitude, lower.magnitude) < stronger.magnitude / 2) phase = carrier.angle;
    const lag = stronger === upper ? phase - upper.angle : lower.angle - phase;
    const firstA = upper.magnitude + lower.magnitude;
    // The second side bands are cos(π × duty cycle) times as strong as the first, before the filter.
    this.line(current.turn + (2 * TURN) / period, upper).rotate(2 * lag - phase);
    this.line(current.turn - (2 * TURN) / period, lower).rotate(-2 * lag - phase);
    const width = (period * Math.acos(Math.max(-0.8, Math.min(0.8, (1.1 * (upper.re + lower.re)) / firstA)))) / Math.PI;
    current.key(period, middle + (lag * period) / TURN - width / 2, width);
  }

  /** The level of the strongest line in all of `signal`, whose turn goes into `lineTurn`. It may follow `search`. */
  strongestLine(signal: Signal): f64 {
    const spectrum = this.spectrum;
    spectrum.extend(signal, signal.length);
    spectrum.measure();
    let best = 0;
    for (let bin = 1; bin <= 2 * BINS; bin++) if (spectrum.levels[bin] > spectrum.levels[best]) best = bin;
    // What the filter lets through of far too much 50 or 100 Hz lies at half the window's sample rate.
    const mainsA = signal.project(this.wave.setWave(0, Math.PI, signal.length), this.carrier).magnitude;
    this.lineTurn = mainsA > spectrum.levels[best] ? Math.PI / HOP : (best - BINS) * BIN_TURN;
    return Math.max(mainsA, spectrum.levels[best]);
  }

  /** Whether the best guess has its carrier at about this turn. */
  hasCarrier(turn: f64): bool {
    return Math.abs(turn / BIN_TURN - this.bin) < 1.5;
  }

  reset(): void {
    this.spectrum.reset();
    this.isTaken.fill(false);
  }

  /** The signal is what a fit has left, which has taken away any steady current at this turn. */
  allowFor(turn: f64): void {
    const bin = BINS + i32(Math.round(turn / BIN_TURN));
    this.isTaken.fill(true, max(0, bin - TAKEN_BINS), max(0, bin + TAKEN_BINS + 1));
  }

  private consider(period: f64, length: i32): void {
    const power = this.spectrum.measure();
    const levels = this.spectrum.levels;
    const apart = TURN / period / BIN_TURN;
    const nearer = i32(Math.round(apart));
    let best: f32 = 0;
    let bin = BINS;
    for (let at = BINS - CARRIER_BINS; at <= BINS + CARRIER_BINS; at++) {
      const side = this.sideBand(at, nearer);
      const score = side * (this.carrierAt(at, side) + side) * this.priorAt(at);
      if (score <= best) continue;
      best = score;
      bin = at;
    }
    const carrierA: f64 = levels[bin];
    const sideA: f64 = max(this.sideBand(bin, i32(apart)), this.sideBand(bin, i32(apart) + 1));
    // Short pulses have second side bands nearly as strong as the first, which could pass for a code twice as fast.
    const secondA = abs(bin - BINS) + 2 * apart < BINS ? Math.min(sideA, this.sideBand(bin, i32(2 * apart + 0.5))) : 0;
    // As a share of what the window holds, so that an earlier, stronger code does not win through a longer window.
    const swing = Math.max(power - carrierA * carrierA, 0.01 * power);
    const score = (sideA + secondA / 2) * (this.carrierAt(bin, f32(sideA)) + sideA) * this.priorAt(bin);
    const rank = score / Math.sqrt(power * swing);
    if (!(rank > this.rank)) return;
    this.rank = rank;
    this.bin = bin - BINS;
    this.period = period;
    this.length = length;
    this.sideBandA = sideA;
  }

  /** A side band, or the middle between two lines, can pass for the carrier. So a legal carrier is preferred. */
  @inline private priorAt(bin: i32): f32 {
    return abs(bin - BINS) > this.legalBins ? 0.5 : 1;
  }

  /** The level at `bin`. Where that has been taken away, pulses with this side band would have had half as much again. */
  @inline private carrierAt(bin: i32, side: f32): f32 {
    return this.isTaken[bin] ? <f32>1.5 * side : this.spectrum.levels[bin];
  }

  /** The weaker of the two side bands around `bin`. For one that has been taken away, the carrier or the other stands in. */
  @inline private sideBand(bin: i32, apart: i32): f32 {
    const levels = this.spectrum.levels;
    const isTaken = this.isTaken;
    const lower = !isTaken[bin - apart] ? bin - apart : isTaken[bin] ? bin + apart : bin;
    const upper = !isTaken[bin + apart] ? bin + apart : isTaken[bin] ? bin - apart : bin;
    return min(levels[lower], levels[upper]);
  }

  /** The window's phasor at one frequency, as of its middle. */
  private line(turn: f64, result: Phasor): Phasor {
    const length = this.window.length;
    return this.window.project(this.wave.setWave((-turn * (length - 1) * HOP) / 2, turn * HOP, length), result);
  }
}
