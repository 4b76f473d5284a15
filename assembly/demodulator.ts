import { Decimator, paddedLength } from "./dsp/decimator";
import { Phasor, TURN } from "./dsp/phasor";
import { Probe } from "./dsp/probe";
import { Stream } from "./dsp/stream";
import { BLOCK_FRAMES, Rates, SECOND_ORDER } from "./rates";
import { CYCLE_RATE_HZ, setting, settingList } from "./settings";

/** Tracks a steady line near the carrier, and subtracts it. A window that could do so would blur the pulses. */
class Notch {
  readonly line: Phasor = new Phasor();
  private turn: Phasor = new Phasor();
  private share: f64 = (Math.PI * setting("filter.notchWidthHz")) / CYCLE_RATE_HZ;

  constructor(offsetHz: f64) {
    this.turn.setAngle((TURN * offsetHz) / CYCLE_RATE_HZ);
  }

  @inline clean(signal: Phasor): void {
    const line = this.line;
    const re = signal.re - line.re;
    const im = signal.im - line.im;
    line.approach(signal, this.share);
    line.multiply(this.turn);
    const gain = 1 - this.share / 2;
    signal.set(re * gain, im * gain);
  }
}

/** From one signal at the middle rate to its 75 Hz phasor, once a cycle. Each coil has one, and so has their sum. */
export class Demodulator {
  readonly middle: Stream;
  readonly low: Stream;
  readonly phasor: Phasor;
  private decimator: Decimator<f32>;
  readonly probe: Probe;
  private notches: Notch[] = [];

  constructor(rates: Rates) {
    const capacity = BLOCK_FRAMES / rates.firstFactor + 1;
    const history = paddedLength(rates.toneWindow.length);
    const decimator = new Decimator<f32>(rates.middleHz, rates.secondFactor, SECOND_ORDER, 1, history, capacity);
    const low = new Stream(rates.lowHz, rates.lowHistory, capacity / rates.secondFactor + 1);
    const carrierHz = setting("filter.carrierHz");
    const probe = new Probe(low, carrierHz, rates.carrierWindow, rates.lowGain(carrierHz));
    this.decimator = decimator;
    this.middle = decimator.input;
    this.low = low;
    this.probe = probe;
    this.phasor = probe.phasor;
    const notchesHz = settingList("filter.notchesHz");
    for (let i = 0; i < notchesHz.length; i++) this.notches.push(new Notch(notchesHz[i] - carrierHz));
  }

  /** Follows the new block in `middle`. */
  decimate(): void {
    this.decimator.run(this.low);
  }

  /** Sets `phasor` for the cycle that ends at low-rate sample `end`. It is NaN while a sample is missing. */
  measure(end: i64): void {
    const phasor = this.probe.measure(end);
    for (let i = 0; i < this.notches.length; i++) this.notches[i].clean(phasor);
  }

  /** Forgets the lines. Only the notches would remember a missing sample for good. */
  reset(): void {
    this.phasor.set(0, 0);
    for (let i = 0; i < this.notches.length; i++) this.notches[i].line.set(0, 0);
  }
}
