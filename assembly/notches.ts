import { Phasor, TURN } from "./dsp/phasor";
import { CYCLE_RATE_HZ, setting, settingList } from "./settings";

/** The rail's peak level fades with a time constant of 2 s: slower than any code. */
const PEAK_FADE: f64 = 0.995;

/** Tracks one steady line. */
class Notch {
  readonly line: Phasor = new Phasor();
  private turn: Phasor = new Phasor();
  private share: f64 = (Math.PI * setting("filter.notchWidthHz")) / CYCLE_RATE_HZ;

  constructor(offsetHz: f64) {
    this.turn.setAngle((TURN * offsetHz) / CYCLE_RATE_HZ);
  }

  /** Subtracts `depth` of the line, 0 to 1. */
  @inline clean(signal: Phasor, depth: f64): void {
    const line = this.line;
    const gain = 1 - (depth * this.share) / 2;
    const re = gain * (signal.re - depth * line.re);
    const im = gain * (signal.im - depth * line.im);
    line.approach(signal, this.share);
    line.multiply(this.turn);
    signal.set(re, im);
  }
}

/**
 * Removes steady lines near the carrier from one rail's phasor. A window narrow enough for that would blur the pulses.
 * A weak line is left alone: it does no harm, and it may be a side band that gives the code's pulses their shape.
 */
export class Notches {
  readonly phasor: Phasor = new Phasor();
  private notches: Notch[] = [];
  /** Of the cleaned phasor. */
  peakA: f64 = 0;
  private weakShare: f64 = setting("filter.notchAbove");

  constructor() {
    const linesHz = settingList("filter.notchesHz");
    for (let i = 0; i < linesHz.length; i++) this.notches.push(new Notch(linesHz[i] - setting("filter.carrierHz")));
  }

  clean(signal: Phasor): void {
    const phasor = this.phasor;
    const weakA = this.weakShare * this.peakA;
    phasor.set(signal.re, signal.im);
    for (let i = 0; i < this.notches.length; i++) {
      const notch = this.notches[i];
      const lineA = notch.line.magnitude;
      // The depth grows from none at `weakA` to all at 1.5 times that.
      notch.clean(phasor, lineA >= 1.5 * weakA ? 1 : lineA > weakA ? (2 * (lineA - weakA)) / weakA : 0);
    }
    this.peakA = Math.max(PEAK_FADE * this.peakA, phasor.magnitude);
  }

  reset(): void {
    this.phasor.set(0, 0);
    this.peakA = 0;
    for (let i = 0; i < this.notches.length; i++) this.notches[i].line.set(0, 0);
  }
}
