/** What the track may give (RIS). */
export const LEGAL = {
  carrierHz: 75,
  carrierToleranceHz: 3,
  rateTolerancePerMin: 3,
  minDutyCycle: 0.2,
  maxDutyCycle: 0.8,
  minHighA: 6.5,
  maxHighA: 25,
  maxLowA: 3,
  minStepA: 3.5,
  maxImbalanceA: 3.5,
  borderS: 1.4,
} as const;

// The levels that findings are judged by are the project's own. docs/causes.md lists them.

/** Less is no current to speak of. */
export const MIN_CURRENT_A = 1;
/** A high level between that of a stray code and that of the weakest legal one. */
export const WEAK_A = 4.7;
export const WEAK_STEP_A = 2.5;
/** A level that moves by less is not keyed. */
export const STEADY_STEP_A = 1.2;
/** More than a stray code and an inverter line together. */
export const BURIED_A = 4.2;
/** Levels are known no better than this. */
export const LEVEL_ERROR_A = 0.4;

/** A current that may flow beside the code (RIS). */
export interface Source {
  name: string;
  fromHz: number;
  toHz: number;
  limitA: number;
}

export const CHOPPER_HZ: number = 200 / 3;
export const CHOPPER: Source = { name: "a chopper", fromHz: 65.9, toHz: 67.4, limitA: 5 };
export const STRAY: Source = { name: "another section", fromHz: 74.6, toHz: 75.4, limitA: 3.5 };
export const INVERTER: Source = { name: "an inverter", fromHz: 68, toHz: 82, limitA: 2 };
const MOTOR: Source = { name: "a motor", fromHz: 0, toHz: Infinity, limitA: 3 };
const MAINS: Source = { name: "the traction supply", fromHz: 49, toHz: 51, limitA: 250 };
const SOURCES = [CHOPPER, { ...CHOPPER, fromHz: 99, toHz: 101 }, MAINS, STRAY, INVERTER];

/** The source that may give the most at a frequency. */
export function sourceAt(frequencyHz: number): Source {
  return SOURCES.find(({ fromHz, toHz }) => frequencyHz >= fromHz && frequencyHz <= toHz) ?? MOTOR;
}
