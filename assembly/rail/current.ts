import { magnitude, Phasor, TURN } from "../dsp/phasor";
import { CYCLE_RATE_HZ } from "../settings";

export const CYCLES_PER_MINUTE: f64 = 60 * CYCLE_RATE_HZ;

/** The track's current: a carrier that is switched between a low and a high level. */
export const TRACK: i32 = 0;
/** Pulses with nothing between them, as from another section. */
export const STRAY: i32 = 1;
/** A steady current. Its level is `low`. */
export const LINE: i32 = 2;

/**
 * One current in a rail: (low + step × pulses) × carrier. Times are in cycles.
 * Edges are numbered from the one at `rise`; even ones rise, and odd ones fall.
 */
export class Current {
  kind: i32 = TRACK;
  /** The carrier against 75 Hz, in radians per cycle. */
  turn: f64 = 0;
  /** By what share of them the levels grow in a cycle, as the train nears the feed. */
  growth: f64 = 0;
  /** The time at which the phasors hold. */
  origin: f64 = 0;
  readonly low: Phasor = new Phasor();
  readonly step: Phasor = new Phasor();
  period: f64 = 1;
  rise: f64 = 0;
  width: f64 = 0;

  /** Starts as a current of no strength, for a fit to give it one. */
  start(kind: i32, turn: f64, origin: f64): Current {
    this.kind = kind;
    this.turn = turn;
    this.growth = 0;
    this.origin = origin;
    this.low.set(0, 0);
    this.step.set(0, 0);
    return this;
  }

  key(period: f64, rise: f64, width: f64): void {
    this.period = period;
    this.rise = rise;
    this.width = width;
  }

  copy(other: Current): void {
    this.start(other.kind, other.turn, other.origin).key(other.period, other.rise, other.width);
    this.growth = other.growth;
    this.low.set(other.low.re, other.low.im);
    this.step.set(other.step.re, other.step.im);
  }

  /** The same current, described from another time. */
  moveTo(origin: f64): void {
    const angle = this.turn * (origin - this.origin);
    const gain = Math.max(0.1, 1 + this.growth * (origin - this.origin));
    this.low.rotate(angle, gain);
    this.step.rotate(angle, gain);
    this.growth /= gain;
    this.origin = origin;
    if (this.kind !== LINE) this.rise += Math.round((origin - this.rise) / this.period) * this.period;
  }

  /** The same current, with its pauses called pulses. */
  flip(): void {
    this.low.set(this.low.re + this.step.re, this.low.im + this.step.im);
    this.step.set(-this.step.re, -this.step.im);
    this.key(this.period, this.rise + this.width, this.period - this.width);
  }

  @inline edge(index: i32): f64 {
    return this.rise + (index >> 1) * this.period + (index & 1) * this.width;
  }

  /** The number of the last edge at or before `time`. */
  edgeBefore(time: f64): i32 {
    const periods = Math.floor((time - this.rise) / this.period);
    return 2 * i32(periods) + i32(time - this.rise - periods * this.period >= this.width);
  }

  /** The level of the pulses' side band that lies `order` times their rate from the carrier. */
  sideBandA(order: f64): f64 {
    return Math.abs((this.step.magnitude * Math.sin(Math.PI * order * this.dutyCycle)) / (Math.PI * order));
  }

  @inline get highA(): f64 {
    return magnitude(this.low.re + this.step.re, this.low.im + this.step.im);
  }

  @inline get ratePerMin(): f64 {
    return CYCLES_PER_MINUTE / this.period;
  }

  @inline get dutyCycle(): f64 {
    return this.width / this.period;
  }

  @inline get offsetHz(): f64 {
    return (this.turn * CYCLE_RATE_HZ) / TURN;
  }
}
