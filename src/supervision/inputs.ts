import type { Code } from "../common/track.js";

/** What the decoder gives the on-board unit in one cycle. */
export interface TrackInputs {
  code: Code | null;
  /** When the track began to carry this code, or ceased to carry any. The law's times count from here. */
  changedS: number;
  /** The code before this one ended no more than a section border earlier. */
  afterBorder: boolean;
  /** How long code 75, or else any other codes, have been in the track without a break. The hold does not count. */
  unbrokenS: number;
  /** The pulses of a code other than 75 have begun, and it is still being decoded. */
  codeArriving: boolean;
  /** The tone of an ATBVv beacon that was passed in this cycle. */
  beaconHz: number | null;
}

/** The driver's switches and buttons. */
export interface Controls {
  powered: boolean;
  cabManned: boolean;
  attentionButton: boolean;
  unlockButton: boolean;
  bdButton: boolean;
}

export interface Inputs extends TrackInputs, Controls {
  /** Counts 10 ms cycles. */
  cycle: number;
  /** Null when there has been no speed for too long. */
  speedKmh: number | null;
  /** The driver brakes, by the checked brake inputs. */
  braking: boolean;
  reversing: boolean;
}
