import { TURN } from "./dsp/phasor";
import { CYCLE_RATE_HZ, cycles, setting, settingList } from "./settings";
import { PERIOD_EDGES, Train } from "./train";

/** Fitted to pulses of 44 and 55 ms at 72 and 78 Hz. */
const OFF_CENTRE: f64 = 0.7;

/** What the carrier filter makes of clean pulses, from its own step response. */
export class PulseShape {
  /** From 0 to 1, at the low rate. */
  private response: StaticArray<f32>;
  private samplesPerCycle: f64 = setting("plan.lowRateHz") / CYCLE_RATE_HZ;
  private blur: f64 = cycles("plan.blurS");

  constructor() {
    const window = settingList("plan.window");
    const response = new StaticArray<f32>(window.length + 1);
    for (let i = 0; i < window.length; i++) response[i + 1] = response[i] + f32(window[i]);
    this.response = response;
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

  /** Fills `pulses`, whose first sample is cycle `first`: 0 at the low level and 1 at the high one. */
  draw(train: Train, first: i32, pulses: StaticArray<f32>, length: i32): void {
    const response = this.response;
    const hop = this.samplesPerCycle;
    const reach = (response.length - 1) / (2 * hop);
    let level: f32 = train.firstRises ? 0 : 1;
    let filled = 0;
    for (let i = 0; i < train.count; i++) {
      const begins = train.times[i] - first - reach;
      const end = min(i32(Math.ceil(begins + 2 * reach - 1e-6)), length);
      const sign: f32 = train.rises(i) ? 1 : -1;
      for (; filled < end; filled++) pulses[filled] = level;
      for (let n = max(0, i32(Math.ceil(begins))); n < end; n++) {
        const at = (n - begins) * hop;
        const below = i32(at);
        pulses[n] += sign * (response[below] + f32(at - below) * (response[below + 1] - response[below]));
      }
      level += sign;
    }
    for (; filled < length; filled++) pulses[filled] = level;
  }
}
