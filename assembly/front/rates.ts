import { splineGain } from "../dsp/decimator";
import { toneWindow } from "../dsp/probe";
import { CYCLE_RATE_HZ, setting, settingList } from "../settings";

/** The most frames that one call takes. A block and its copies stay in the processor's cache. */
export const BLOCK_FRAMES: i32 = 8192;

export const FIRST_ORDER: i32 = 4;
export const SECOND_ORDER: i32 = 3;

/** Two cycles, so that a beacon of 30 ms fills a window. */
const TONE_WINDOW_S: f64 = 0.02;
/** Long enough to keep 250 A of 50 Hz out of the 145 Hz tone. */
const SLOW_WINDOW_S: f64 = 0.08;
/** A tone needs this much room below half the sample rate, or its mirror image falls into its window. */
const TONE_ROOM_HZ: f64 = 100;

/**
 * The three sample rates and their windows, as src/profile/filter-design.ts planned them. Full-rate samples are
 * touched once; the tones are read at the middle rate, and the carrier at the low one. Nothing here changes.
 */
export class Rates {
  readonly fullHz: f64 = setting("plan.sampleRateHz");
  readonly firstFactor: i32 = i32(setting("plan.firstFactor"));
  readonly secondFactor: i32 = i32(setting("plan.secondFactor"));
  readonly middleHz: f64 = this.fullHz / this.firstFactor;
  readonly lowHz: f64 = setting("plan.lowRateHz");
  readonly carrierWindow: StaticArray<f64> = settingList("plan.window");
  readonly toneWindow: StaticArray<f64> = toneWindow(i32(TONE_WINDOW_S * this.middleHz));
  readonly slowWindow: StaticArray<f64> = toneWindow(i32(SLOW_WINDOW_S * this.lowHz));

  get lowHistory(): i32 {
    return max(this.carrierWindow.length, this.slowWindow.length);
  }

  /** How many cycles pass before the carrier's window is full. */
  get fillCycles(): i32 {
    return i32(Math.ceil(((this.carrierWindow.length + SECOND_ORDER + 1) / this.lowHz) * CYCLE_RATE_HZ));
  }

  carries(frequencyHz: f64): bool {
    return frequencyHz + TONE_ROOM_HZ <= this.middleHz / 2;
  }

  middleGain(frequencyHz: f64): f64 {
    return splineGain(frequencyHz, this.fullHz, this.firstFactor, FIRST_ORDER);
  }

  lowGain(frequencyHz: f64): f64 {
    return this.middleGain(frequencyHz) * splineGain(frequencyHz, this.middleHz, this.secondFactor, SECOND_ORDER);
  }
}
