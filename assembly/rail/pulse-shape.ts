import { addProduct, Floats, firstOf, get, LANES, newFloats, put, splat } from "../dsp/lanes";
import { TURN } from "../dsp/phasor";
import { CYCLE_RATE_HZ, cycles, setting, settingList } from "../settings";
import { PERIOD_EDGES, Train } from "../train";
import { Window } from "./window";

/** Edges are drawn to a sixteenth of a cycle. */
const FRACTION_BITS: i32 = 4;
const FRACTIONS: i32 = 1 << FRACTION_BITS;

/** Fitted to pulses of 44 and 55 ms at 72 and 78 Hz. */
const OFF_CENTRE: f64 = 0.7;

/** What the carrier filter makes of clean pulses, from its own step response. */
export class PulseShape {
  /** How many cycles an edge reaches to either side: a whole number of vectors in all. */
  private reach: i32;
  /** The step response from 0 to 1, once for each fraction of a cycle by which an edge can be late. */
  private slopes: Floats;
  private blur: f64 = cycles("plan.blurS");

  constructor() {
    const response = settingList("plan.window");
    for (let i = 1; i < response.length; i++) response[i] += response[i - 1];
    const hop = setting("plan.lowRateHz") / CYCLE_RATE_HZ;
    const reach = (i32(Math.ceil(response.length / (2 * hop))) + 1) & -2;
    const slopes = newFloats(FRACTIONS * 2 * reach);
    for (let i = 0; i < FRACTIONS * 2 * reach; i++) {
      const sinceEdge = (i % (2 * reach)) + 1 - reach - (i / (2 * reach) + 0.5) / FRACTIONS;
      const at = Math.max(0, Math.min(sinceEdge * hop + response.length / 2.0 - 1, response.length - 1.001));
      const below = i32(at);
      slopes[i] = f32(response[below] + (at - below) * (response[below + 1] - response[below]));
    }
    this.reach = reach;
    this.slopes = slopes;
  }

  /**
   * The filter widens a short pulse or gap, so that none comes out narrower than its own impulse response.
   * The cubes of the two widths add up, to within 3 ms at the default bandwidth; this takes that back.
   */
  sharpen(train: Train, carrierOffsetHz: f64): void {
    if (train.count < PERIOD_EDGES) return;
    const even = train.meanPhase(0);
    const odd = train.meanPhase(1);
    const width = Math.min(even, odd);
    const blur = this.blur;
    // Off the filter's centre the slopes turn out of phase with the pulse, and so widen it less.
    const turn = (TURN * carrierOffsetHz * blur) / CYCLE_RATE_HZ;
    const widening = (blur * blur * blur) / (1 + turn * turn * OFF_CENTRE);
    const trim = (width - Math.cbrt(Math.max(width * width * width - widening, 1))) / 2;
    for (let i = 0; i < train.count; i++) train.times[i] += even < odd === !(i & 1) ? trim : -trim;
  }

  /** Sets the window's `pulses`. */
  draw(train: Train, window: Window): void {
    const pulses = window.pulses;
    const length = window.length;
    const width = 2 * this.reach;
    let level: f32 = train.firstRises ? 0 : 1;
    let filled = 0;
    for (let i = 0; i < train.count; i++) {
      const fractions = i32(Math.floor((train.times[i] - window.first) * FRACTIONS));
      const start = (fractions >> FRACTION_BITS) + 1 - this.reach;
      const slope = (fractions & (FRACTIONS - 1)) * width - start;
      const end = min(start + width, length);
      const sign: f32 = train.rises(i) ? 1 : -1;
      for (let n = filled; n < end; n += LANES) put(pulses, n, splat(level));
      for (let n = max(start, 0); n < end; n += LANES) {
        put(pulses, n, addProduct(get(pulses, n), splat(sign), firstOf(get(this.slopes, slope + n), end - n)));
      }
      filled = max(filled, end);
      level += sign;
    }
    for (let n = filled; n < length; n += LANES) put(pulses, n, splat(level));
  }
}
