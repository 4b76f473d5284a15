/** One tunable figure: its default, what it may be, and where it comes from. */
export interface Setting<T = SettingValue> {
  default: T;
  unit: string;
  /** "RIS", a requirement such as "STMA-19959", or "ours" for a project choice. */
  origin: string;
  about: string;
  /** The range of a number, or of each number in a list. Absent where only words are allowed. */
  range?: readonly [min: number, max: number];
  words?: readonly string[];
  /** A change the other way lets more pass for a code. Absent where neither way does. */
  safer?: Direction;
}

export type SettingValue = number | string | readonly number[];
export type Section = Record<string, Setting>;

type Direction = "higher" | "lower";
type Range = readonly [min: number, max: number];

export function figure(value: number, unit: string, range: Range, origin: string, about: string): Setting<number> {
  return { default: value, unit, range, origin, about };
}

export function list(
  values: readonly number[],
  unit: string,
  range: Range,
  origin: string,
  about: string,
): Setting<readonly number[]> {
  return { default: values, unit, range, origin, about };
}

/** One of some words. The first is the default. */
export function choice<const W extends string>(words: readonly W[], origin: string, about: string): Setting<W> {
  return { default: words[0], unit: "", words, origin, about };
}

/** A number, or one of some words. The first word is the default. */
export function figureOr<const W extends string>(
  words: readonly W[],
  unit: string,
  range: Range,
  origin: string,
  about: string,
): Setting<W | number> {
  return { default: words[0], unit, range, words, origin, about };
}

/** Marks a limit on which safety rests, with the way in which it gets stricter. */
export function safer<T>(direction: Direction, setting: Setting<T>): Setting<T> {
  return { ...setting, safer: direction };
}
