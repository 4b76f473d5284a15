import { Phasor, TURN } from "../dsp/phasor";
import { CYCLE_RATE_HZ, cycles, setting } from "../settings";

/** A tone is steady while its level changes by less than this share. Noise at its frequency is not. */
const STEADY: f64 = 0.12;
/** The fewest steady cycles that make a tone: what 55 ms pulses give before they can be a code. */
const MIN_STEADY_CYCLES: i32 = 6;

/** For `auto`: learns the level of a tone that one coil shows, even if it is chopped. */
export class ToneLearner {
  /** The mean level of the steady cycles so far, or 0. */
  levelA: f64 = 0;
  private count: i32 = 0;
  private run: i32 = 0;
  private firstAt: i32 = 0;
  private lastAt: i32 = 0;
  private previous: Phasor = new Phasor();
  private lead: Phasor = new Phasor();

  private minA: f64;
  private steadyCycles: f64;
  private recovery: f64;
  private minCosine: f64;

  constructor(section: string) {
    this.minA = setting(`${section}.autoMinA`);
    this.steadyCycles = cycles(`${section}.autoSteadyS`);
    this.recovery = cycles(`${section}.recoveryS`);
    this.minCosine = Math.cos((TURN * setting(`${section}.autoToleranceHz`)) / CYCLE_RATE_HZ);
  }

  /** True once the tone has been seen for long enough. */
  push(now: i32, tone: Phasor): bool {
    const levelA = tone.magnitude;
    this.run = levelA >= this.minA && this.isSteady(tone, levelA) ? this.run + 1 : 0;
    this.previous.set(tone.re, tone.im);
    if (now - this.lastAt > this.recovery) this.levelA = 0;
    if (this.run < 2) return false;
    if (Math.abs(levelA - this.levelA) > STEADY * levelA) {
      this.count = 0;
      this.firstAt = now;
    }
    this.levelA += (levelA - this.levelA) / ++this.count;
    this.lastAt = now;
    return this.count >= MIN_STEADY_CYCLES && now - this.firstAt >= this.steadyCycles;
  }

  private isSteady(tone: Phasor, levelA: f64): bool {
    const previousA = this.previous.magnitude;
    this.lead.setLead(tone, this.previous);
    return Math.abs(levelA - previousA) <= STEADY * levelA && this.lead.re >= this.minCosine * levelA * previousA;
  }
}
