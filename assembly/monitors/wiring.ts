import { Phasor } from "../dsp/phasor";
import { onWarning } from "../host";
import { LEFT, RIGHT, setting } from "../settings";

/** A channel with less than this share of the other's 75 Hz energy is dead: 30 dB down. */
const DEAD_SHARE: f64 = 1e-3;

/** Notices a dead channel. It only warns. */
export class Wiring {
  private leftEnergy: f64 = 0;
  private rightEnergy: f64 = 0;
  /** The energy of one pulse of the weakest code that lasts 0.1 s. */
  private minEnergy: f64 = 10 * setting("rail.minHighA") ** 2;

  @inline push(left: Phasor, right: Phasor): void {
    this.leftEnergy += left.re * left.re + left.im * left.im;
    this.rightEnergy += right.re * right.re + right.im * right.im;
  }

  finish(): void {
    const leftIsWeaker = this.leftEnergy < this.rightEnergy;
    const weaker = Math.min(this.leftEnergy, this.rightEnergy);
    const stronger = Math.max(this.leftEnergy, this.rightEnergy);
    if (stronger > 0 && weaker < DEAD_SHARE * stronger && (weaker === 0 || stronger >= this.minEnergy)) {
      onWarning("dead-channel", leftIsWeaker ? LEFT : RIGHT);
    }
  }
}
