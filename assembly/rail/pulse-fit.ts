import { addProduct, get, LANES, mul, put, splat, sub } from "../dsp/lanes";
import { LineFit } from "../dsp/line-fit";
import { magnitude, Phasor } from "../dsp/phasor";
import { EDGES_KEPT } from "../edges";
import { cycles } from "../settings";
import { Train } from "../train";
import { CarrierFinder } from "./carrier";
import { crossing, halfwayCrossing } from "./crossing";
import { PulseShape } from "./pulse-shape";
import { Window } from "./window";

/** Edges that move less than this many cycles are where they belong. */
export const SETTLED: f64 = 1;
const MAX_ROUNDS: i32 = 4;
/** And if they move less than this, the levels that were fitted with the guess stand. */
const EXACT: f64 = 0.2;

/**
 * Fits pulses to one rail's own phasors:  phasor = (low + step × pulses) × carrier.
 * A stray current moves `low` and leaves `step`, which a threshold on the magnitude could not tell apart.
 * A proposed train only says where to look; carrier, levels and edges all come from this rail.
 */
export class PulseFit {
  readonly window: Window = new Window();
  /** The edges as this rail has them. */
  readonly train: Train = new Train();
  readonly low: Phasor = new Phasor();
  readonly step: Phasor = new Phasor();
  carrierOffsetHz: f64 = 0;
  /** How far an edge still moved in the last round, in cycles. */
  drift: f64 = 0;
  /** The step at each edge, as a share of the mean step, and the high level there. */
  readonly shares: StaticArray<f64> = new StaticArray<f64>(EDGES_KEPT);
  readonly highsA: StaticArray<f64> = new StaticArray<f64>(EDGES_KEPT);

  private guess: Train = new Train();
  private shape: PulseShape = new PulseShape();
  private carrier: CarrierFinder = new CarrierFinder();
  private line: LineFit = new LineFit();
  private edgeCycles: f64 = cycles("plan.edgeS");

  get highA(): f64 {
    return this.levelA(1);
  }

  /** Where this rail's edges are not the proposed ones, it starts again from its own, so that no bias is left. */
  fit(proposal: Train): void {
    const train = this.train;
    const guess = this.guess;
    const middle = (proposal.start + proposal.end) / 2;
    for (let round = 0; round === 0 || (round < MAX_ROUNDS && this.drift > SETTLED); round++) {
      guess.copy(round === 0 ? proposal : train);
      this.findEdges(middle);
    }
    this.shape.sharpen(train, this.carrierOffsetHz);
    if (train.distanceFrom(guess) <= EXACT) return;
    this.shape.draw(train, this.window);
    this.fitLevels();
    for (let i = 0; i < train.count; i++) this.fitEdge(train, i);
  }

  /** Phasors are given as they stood at cycle `middle`, which is the same in both rails. */
  private findEdges(middle: f64): void {
    const guess = this.guess;
    const window = this.window;
    window.cut(guess);
    this.shape.draw(guess, window);
    this.carrierOffsetHz = this.carrier.settle(window, guess.count, middle - window.first);
    this.fitLevels();
    this.train.copy(guess);
    const isShort = Math.min(guess.meanPhase(0), guess.meanPhase(1)) < 1.5 * this.edgeCycles;
    for (let i = 0; i < guess.count; i++) this.train.times[i] = window.first + this.findEdge(guess, i, isShort);
    this.drift = this.train.distanceFrom(guess);
  }

  private fitEdge(train: Train, index: i32): LineFit {
    const window = this.window;
    const edge = this.line.fit(
      window.pulses,
      window.along,
      window.border(train, index),
      window.border(train, index + 1) + 1,
    );
    this.shares[index] = edge.slope;
    this.highsA[index] = this.levelA(edge.offset + edge.slope);
    return edge;
  }

  /**
   * Where the fitted halfway level is crossed. A short phase never reaches its level, so there the fit would depend on
   * the guess, and halfway is taken between the extremes instead.
   */
  private findEdge(guess: Train, index: i32, isShort: bool): f64 {
    const window = this.window;
    const from = window.border(guess, index);
    const to = window.border(guess, index + 1);
    const sign: f32 = guess.rises(index) ? 1 : -1;
    const edge = this.fitEdge(guess, index);
    const fitted = crossing(window.along, from, to, edge.offset + edge.slope / 2, sign);
    if (!isShort) return fitted;
    const reach = i32(this.edgeCycles);
    return halfwayCrossing(window.along, max(from, i32(fitted) + 1 - reach), min(to, i32(fitted) + reach), sign);
  }

  /** Sets `low` and `step`, and the window's `along` and `across`. */
  private fitLevels(): void {
    const window = this.window;
    const low = this.low;
    const step = this.step;
    const line = this.line.fit(window.pulses, window.re, 0, window.length);
    low.re = line.offset;
    step.re = line.slope;
    line.fit(window.pulses, window.im, 0, window.length);
    low.im = line.offset;
    step.im = line.slope;

    const power = Math.max(step.re * step.re + step.im * step.im, 1e-12);
    const lowRe = splat(f32(low.re));
    const lowIm = splat(f32(low.im));
    const unitRe = splat(f32(step.re / power));
    const unitIm = splat(f32(step.im / power));
    for (let n = 0, length = window.length; n < length; n += LANES) {
      const re = sub(get(window.re, n), lowRe);
      const im = sub(get(window.im, n), lowIm);
      put(window.along, n, addProduct(mul(re, unitRe), im, unitIm));
      put(window.across, n, sub(mul(im, unitRe), mul(re, unitIm)));
    }
  }

  private levelA(share: f64): f64 {
    return magnitude(this.low.re + share * this.step.re, this.low.im + share * this.step.im);
  }
}
