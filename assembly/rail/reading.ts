import { Verdict } from "../dsp/verdict";
import { Current } from "./current";

/** What a rail made of one window. Times are in cycles. */
export class Reading {
  readonly track: Current = new Current();
  /** The code nearest to the rate, whether or not it was accepted. */
  code: i32 = 0;
  readonly verdict: Verdict = new Verdict();
  firstEdge: f64 = 0;
  lastEdge: f64 = 0;
  /** The share of the carrier that the filter passed. The track's phasors are as it passed them. */
  gain: f64 = 1;
  /** The most that the fit left of any sample, and the most that it could have left. */
  leftoverA: f64 = 0;
  allowedA: f64 = 0;

  get highA(): f64 {
    return this.track.highA / this.gain;
  }

  get lowA(): f64 {
    return this.track.low.magnitude / this.gain;
  }

  get stepA(): f64 {
    return this.track.step.magnitude / this.gain;
  }

  /** How far the low level lies against the step. A track's own low level lies along it. */
  get againstA(): f64 {
    const track = this.track;
    return -(track.low.re * track.step.re + track.low.im * track.step.im) / (track.step.magnitude * this.gain);
  }

  copy(other: Reading): void {
    this.track.copy(other.track);
    this.verdict.copy(other.verdict);
    this.code = other.code;
    this.firstEdge = other.firstEdge;
    this.lastEdge = other.lastEdge;
    this.gain = other.gain;
    this.leftoverA = other.leftoverA;
    this.allowedA = other.allowedA;
  }
}
