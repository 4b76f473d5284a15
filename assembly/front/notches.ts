import { Phasor, TURN } from "../dsp/phasor";
import { CYCLE_RATE_HZ, setting, settingList } from "../settings";

/** The rail's peak level fades with a time constant of 2 s: slower than any code. */
const PEAK_FADE: f64 = 0.995;
/** A line's power is averaged over half a second. A notch lets go at this share of the power at which it took hold. */
const SMOOTHING: f64 = 0.02;
const RELEASE: f64 = 0.8;

/** Tracks one steady line. */
class Notch {
  readonly line: Phasor = new Phasor();
  /** The line's, smoothed: each edge of the code ruffles it. */
  power: f64 = 0;
  private isOn: bool = false;
  private turn: Phasor = new Phasor();
  private share: f64 = (Math.PI * setting("filter.notchWidthHz")) / CYCLE_RATE_HZ;

  /** `partner` is the notch before it, if that is for the same line. It leaves too little of that to switch this on. */
  constructor(
    offsetHz: f64,
    private partner: Notch | null,
  ) {
    this.turn.setAngle((TURN * offsetHz) / CYCLE_RATE_HZ);
  }

  /** Subtracts the line while it is stronger than `weakA`. */
  @inline clean(signal: Phasor, weakA: f64): void {
    const line = this.line;
    this.power += SMOOTHING * (line.re * line.re + line.im * line.im - this.power);
    const partner = this.partner;
    this.isOn = partner ? partner.isOn : this.power > (this.isOn ? RELEASE : 1) * weakA * weakA;
    const re = signal.re - line.re;
    const im = signal.im - line.im;
    line.approach(signal, this.share);
    line.multiply(this.turn);
    if (this.isOn) signal.set((1 - this.share / 2) * re, (1 - this.share / 2) * im);
  }
}

/**
 * Removes steady lines near the carrier from one rail's phasor. A window narrow enough for that would blur the pulses.
 * A notch rings at each edge, so a weak line is left alone: the rail fits that exactly, beside the code.
 */
export class Notches {
  readonly phasor: Phasor = new Phasor();
  private notches: Notch[] = [];
  /** Of the cleaned phasor. */
  peakA: f64 = 0;
  private weakShare: f64 = setting("filter.notchAbove");
  private minLineA: f64 = setting("filter.notchFromA");

  constructor() {
    const linesHz = settingList("filter.notchesHz");
    for (let i = 0; i < linesHz.length; i++) {
      const isPair = i > 0 && Math.abs(linesHz[i] - linesHz[i - 1]) <= setting("filter.notchWidthHz");
      this.notches.push(new Notch(linesHz[i] - setting("filter.carrierHz"), isPair ? this.notches[i - 1] : null));
    }
  }

  clean(signal: Phasor): void {
    const phasor = this.phasor;
    const weakA = Math.max(this.weakShare * this.peakA, this.minLineA);
    phasor.set(signal.re, signal.im);
    for (let i = 0; i < this.notches.length; i++) this.notches[i].clean(phasor, weakA);
    this.peakA = Math.max(PEAK_FADE * this.peakA, phasor.magnitude);
  }

  reset(): void {
    this.phasor.set(0, 0);
    this.peakA = 0;
    for (let i = 0; i < this.notches.length; i++) {
      this.notches[i].line.set(0, 0);
      this.notches[i].power = 0;
    }
  }
}
