import { add, addProduct, LANES, reversed, splat, sub, total } from "./lanes";
import { Phasor, TURN } from "./phasor";
import { allocate, Stream } from "./stream";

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
 * Measures one frequency once a cycle, through a symmetric window that ends at the newest sample.
 * The result is an RMS phasor that stands still for a sine of exactly that frequency.
 */
export class Probe {
  readonly phasor: Phasor = new Phasor();
  /** For the first half of the window: a vector of cosine taps and a vector of sine taps, in turn. */
  readonly taps: usize;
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
    const length = window.length;
    const radiansPerSample = (TURN * frequencyHz) / stream.rateHz;
    this.length = length;
    this.radiansPerSample = radiansPerSample;
    this.taps = allocate(length * 4);
    let sum: f64 = 0;
    for (let i = 0; i < length; i++) sum += window[i];
    const wave = new Phasor().setAngle((radiansPerSample * (length - 1)) / 2);
    const step = new Phasor().setAngle(-radiansPerSample);
    for (let n = 0; 2 * n < length; n++) {
      // The middle sample of an odd window is met from both ends.
      const tap = ((2 * n + 1 === length ? 0.5 : 1) * Math.SQRT2 * window[n]) / (sum * pathGain);
      const at = this.taps + usize(n + (n & -LANES)) * 4;
      store<f32>(at, f32(tap * wave.re));
      store<f32>(at + sizeof<Lanes>(), f32(tap * wave.im));
      wave.multiply(step);
    }
  }

  /** Measures up to sample `end`. */
  measure(end: i64): Phasor {
    const hop = i32(end - this.position);
    const turn = this.turns[hop & 1];
    if (this.hops[hop & 1] !== hop) {
      this.hops[hop & 1] = hop;
      turn.setAngle(-hop * this.radiansPerSample);
    }
    this.position = end;
    this.reference.multiply(turn);
    this.correlate(end);
    this.phasor.multiply(this.reference);
    return this.phasor;
  }

  /** The level alone. */
  @inline levelAt(end: i64): f64 {
    this.correlate(end);
    return this.phasor.magnitude;
  }

  /** Samples equally far from the middle share their taps, so they are joined first: half the multiplications. */
  @inline private correlate(end: i64): void {
    let early = this.stream.at(end - this.length);
    let late = early + usize(this.length - LANES) * 4;
    let re = splat(0);
    let im = re;
    for (let taps = this.taps, last = taps + usize(this.length) * 4; taps < last; taps += 2 * sizeof<Lanes>()) {
      const first = load<Lanes>(early);
      const second = reversed(load<Lanes>(late));
      re = addProduct(re, add(first, second), load<Lanes>(taps));
      im = addProduct(im, sub(first, second), load<Lanes>(taps, sizeof<Lanes>()));
      early += sizeof<Lanes>();
      late -= sizeof<Lanes>();
    }
    this.phasor.set(total(re), total(im));
  }
}
