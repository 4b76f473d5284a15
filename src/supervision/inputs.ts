import type { Code } from "../common/track.js";

/** What the decoder gives the on-board unit in one cycle. */
export interface TrackInputs {
  code: Code | null;
  /** With code 75: how long its pulses have lasted in the track, from their first edge. The hold does not count. */
  code75S: number;
  /** The tone of an ATBVv beacon that was passed in this cycle. */
  beaconHz: number | null;
}

/** What the train gives it. */
export interface TrainInputs {
  /** Null when there has been no speed for too long. */
  speedKmh: number | null;
  /** The driver brakes, by the checked brake inputs. */
  braking: boolean;
  reversing: boolean;
  powered: boolean;
  cabManned: boolean;
  attentionButton: boolean;
  unlockButton: boolean;
  bdButton: boolean;
}

export interface Inputs extends TrackInputs, TrainInputs {
  /** Counts 10 ms cycles. */
  cycle: number;
}
