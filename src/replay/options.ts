import type { Side } from "../common/track.js";
import type { Profile } from "../profile/profile.js";
import type { RecordingOptions } from "../recording/recording.js";
import type { ChannelChoice } from "./channels.js";

/** Which samples are decoded. */
export interface CoilOptions extends RecordingOptions {
  /** The left and the right coil. Default: the columns with those names, else the first two. */
  channels?: readonly [ChannelChoice, ChannelChoice];
  /** A coil that is wired the other way. */
  invert?: Side;
  /** The part to read, in seconds from the first sample. */
  fromS?: number;
  toS?: number;
}

/** When and where the run was. */
export interface PlaceOptions {
  /** The time of the first sample, instead of what the file states: "14:31:20" or "2026-03-02 14:31:20". */
  clock?: string;
  /** Added to the log's times to give seconds from the first sample. Default: by both clocks, else 0. */
  offsetS?: number;
  /** A channel of the recording that has the train's speed. */
  speedChannel?: ChannelChoice;
  /** Its km/h per 1.0 of sample. Default: by the channel's unit. */
  speedScaleKmh?: number;
  /** The position at the first sample. The speed then gives the kilometres, whatever the log's km column says. */
  startKm?: number;
  /** Whether they count down from there. */
  fallingKm?: boolean;
}

/** A way to choose a part of a run, instead of `fromS` and `toS`. */
export interface AroundOptions {
  /** A clock time: "14:32:10" or "2026-03-02 14:32:10". */
  at?: string;
  /** A kilometre. With `at`, the pass that is nearest to that time. */
  atKm?: number;
  /** How many seconds before and after it. Default 120. */
  aroundS?: number;
}

export interface RunOptions extends CoilOptions, PlaceOptions, AroundOptions {
  /** Amperes of rail current per 1.0 of sample. Default: what the file states, else an estimate. */
  scaleA?: number;
  /** The right coil's scale, where it differs. `scaleA` is then the left one's. */
  rightScaleA?: number;
  profile?: Profile;
}
