// What a survey keeps of one run: levels and losses of code by position. Everything else works from this alone.
import type { CauseName } from "../causes/cause.js";
import type { Side } from "../common/track.js";

export const SUMMARY_FORMAT = 1;

/** Positions are compared in bins of 25 m. Bin `n` begins at km `n / BINS_PER_KM`. */
export const BINS_PER_KM = 40;

export const binOf = (km: number): number => Math.floor(km * BINS_PER_KM + 1e-9);
export const kmOf = (bin: number): number => bin / BINS_PER_KM;

export type Toward = "rising" | "falling";
export type Sides = Side | "both";

/** A stretch of the line. `fromKm` is the lower end, whichever way the train went. */
export interface Stretch {
  fromKm: number;
  toKm: number;
}

/** A loss of code. Its stretch is where the signal was wrong, and its times are when there was no code. */
export interface Loss extends Stretch {
  startS: number;
  endS: number;
  clockS?: number;
  cause: CauseName;
  /** As the train's coils see it. */
  side: Sides;
  frequencyHz?: number;
  text: string;
}

/** A part of a run in which the kilometres go one way without a jump. Most runs have one. */
export interface Leg {
  toward: Toward;
  firstBin: number;
  /** The high level that each coil saw, in amperes RMS, for each bin from `firstBin` up. */
  leftA: number[];
  rightA: number[];
  losses: Loss[];
  /** Kilometre, longitude and latitude of one point after another, by rising kilometre. Empty without coordinates. */
  route: number[];
}

export interface Summary {
  date?: string;
  clockS?: number;
  /** False if the scale was estimated, so that the levels say nothing in amperes. */
  calibrated: boolean;
  /** True for a scenario. */
  synthetic?: boolean;
  legs: Leg[];
  warnings: string[];
}
