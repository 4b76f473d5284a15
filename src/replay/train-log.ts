type Column = ArrayLike<number>;

/** The value of `cabSignal` while the unit shows BD: out of service. */
export const CAB_SIGNAL_BD = -1;

/**
 * What the train did, a column for each signal. Switches are 0 or 1. NaN is a cell without a value: the one before
 * it holds. A column that is absent is unknown.
 */
export interface TrainLog {
  /** Never runs backwards. */
  timeS: Column;
  /** A negative speed is reversing. */
  speedKmh?: Column;
  brake?: Column;
  /** The antivalent partner of `brake`. */
  brakeInverse?: Column;
  /** A second pair of brake inputs. */
  brake2?: Column;
  brake2Inverse?: Column;
  /** Two measurements of the brake pipe. */
  pressure1Bar?: Column;
  pressure2Bar?: Column;
  /** 1 forward, 0 neutral, -1 reversing. */
  direction?: Column;
  /** A cab is manned. */
  cab?: Column;
  /** The unit is switched on. */
  power?: Column;
  attention?: Column;
  unlock?: Column;
  /** The button that puts the unit out of service. */
  bd?: Column;
  /** The speed that the real unit showed, in km/h, or -1 for BD. */
  cabSignal?: Column;
  /** The line's kilometre count. It may fall, and may jump where the count changes. */
  km?: Column;
  /** Degrees north and east. */
  lat?: Column;
  lon?: Column;
}

export type Signal = keyof TrainLog;

/** A log as its file has it. */
export interface LoggedTrain {
  name: string;
  log: TrainLog;
  /** Where its times tell the time of day. They count from a midnight, and run on past the next. */
  clock?: {
    /** The date that starts at that midnight, in days since 1970: none, one, or both readings of 02/03/2026. */
    days: number[];
    /** Where the file states a zone, the times are UTC, and this is how far the zone is ahead. */
    zoneS?: number;
  };
  warnings: string[];
}

/** What turns each unit of speed into km/h, by its letters. */
export const SPEED_UNITS: Record<string, number> = {
  kmh: 1,
  kmu: 1,
  kph: 1,
  kmph: 1,
  ms: 3.6,
  mps: 3.6,
  mph: 1.609344,
};

/** A heading or a unit without its case, spaces and punctuation. */
export function bare(text: string): string {
  return text.toLowerCase().replace(/[^a-z\d]/g, "");
}
