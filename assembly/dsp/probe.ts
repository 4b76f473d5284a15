import { paddedLength } from "./decimator";
import { Phasor, TURN } from "./phasor";
import { allocate, Stream } from "./stream";
import { correlate } from "./vector";

/** sin³: narrow for its length, and its side lobes fall by 24 dB an octave. */
export function toneWindow(length: i32): StaticArray<f64> {
  const window = new StaticArray<f64>(length);
  for (let i = 0; i < length; i++) {
    const sine = Math.sin((Math.PI * (i + 0.5)) / length);
    window[i] = sine * sine * sine;
  }
  return window;
}

/**
 * Measures one frequency once a cycle, through a window that ends at the newest sample.
 * The result is an RMS phasor that stands still for a sine of exactly that frequency.
 */
export class Probe {
  readonly phasor: Phasor = new Phasor();
  readonly tapsRe: usize;
  private tapsIm: usize;
  private length: i32;
  private radiansPerSample: f64;
  /** The reference oscillator, in f64: after a day its error is below 1e-8. */
  private reference: Phasor = new Phasor().setAngle(0);
  private position: i64 = 0;
  /** Cycles lie n or n + 1 samples apart, so two turns serve for all: one for an even and one for an odd hop. */
  private turns: StaticArray<Phasor> = [new Phasor().setAngle(0), new Phasor().setAngle(0)];
  private hops: StaticArray<i32> = new StaticArray<i32>(2);

  /** `pathGain` is how much of the frequency the stages before the stream have passed. */
  constructor(
    private stream: Stream,
    frequencyHz: f64,
    window: StaticArray<f64>,
    pathGain: f64,
  ) {
    const length = paddedLength(window.length);
    const radiansPerSample = (TURN * frequencyHz) / stream.rateHz;
    this.length = length;
    this.radiansPerSample = radiansPerSample;
    this.tapsRe = allocate(length * 4);
    this.tapsIm = allocate(length * 4);
    let sum: f64 = 0;
    for (let i = 0; i < window.length; i++) sum += window[i];
    const wave = new Phasor();
    const step = new Phasor().setAngle(radiansPerSample);
    wave.set(Math.SQRT2 / (sum * pathGain), 0);
    for (let age = 0; age < window.length; age++) {
      const at = usize(length - 1 - age) * 4;
      store<f32>(this.tapsRe + at, f32(window[age] * wave.re));
      store<f32>(this.tapsIm + at, f32(window[age] * wave.im));
      wave.multiply(step);
    }
  }

  /** Measures up to sample `end`. Call it for every cycle. */
  measure(end: i64): Phasor {
    const hop = i32(end - this.position);
    const turn = this.turns[hop & 1];
    if (this.hops[hop & 1] !== hop) {
      this.hops[hop & 1] = hop;
      turn.setAngle(-hop * this.radiansPerSample);
    }
    this.position = end;
    this.reference.multiply(turn);
    correlate(this.stream.at(end - this.length), this.tapsRe, this.tapsIm, this.length, this.phasor);
    this.phasor.multiply(this.reference);
    return this.phasor;
  }

  /** The level alone, for a probe that is not asked every cycle. */
  levelAt(end: i64): f64 {
    correlate(this.stream.at(end - this.length), this.tapsRe, this.tapsIm, this.length, this.phasor);
    return this.phasor.magnitude;
  }
}
