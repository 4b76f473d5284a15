import { InputError } from "../common/errors.js";
import { roundStep } from "../common/round-step.js";
import { quoted, significant } from "../common/text.js";
import { parseValue, settingOf } from "../profile/profile.js";
import type { SettingValue } from "../profile/setting.js";

/** Some settings, by dotted key. `withValues` checks them. */
export type Values = Record<string, SettingValue>;
/** The values to try, for each setting. */
export type Space = Record<string, SettingValue[]>;

const MAX_PROFILES = 2000;
/** A range without a step is cut into at most this many, by a round one. */
const ROUND_STEPS = 10;

/** Reads the words after each `--vary`. docs/tuning.md lists their forms. */
export function parseSpace(pairs: readonly string[]): Space {
  const space: Space = {};
  for (const pair of pairs) {
    const [, key, text] = /^([^=]+)=(.+)$/s.exec(pair) ?? [];
    if (!key) throw new InputError(`--vary takes key=a..b, such as filter.bandwidthHz=12..24, not ${quoted(pair)}`);
    const isList = Array.isArray(settingOf(key).default);
    if (key in space) throw new InputError(`--vary names ${key} twice; give all its values at once, with / between`);
    // In a list setting the commas are the list's own.
    const choices = text.split(isList ? "/" : /[,/]/);
    const items = (choice: string): string[][] =>
      choice
        .replace(/^\s*\[|\]\s*$/g, "")
        .split(",")
        .map(expand);
    const texts = choices.flatMap((choice) => product(items(choice)).map(String));
    const values = limited(texts).map((it) => parseValue(key, it) as SettingValue);
    space[key] = [...new Map(values.map((it) => [String(it), it])).values()];
  }
  return space;
}

/** Every combination of the values. The last setting changes fastest. */
export function combinations(space: Space): Values[] {
  const keys = Object.keys(space);
  return product(Object.values(space)).map((values) => Object.fromEntries(keys.map((key, at) => [key, values[at]])));
}

/** As `--set` takes them. */
export function pairsOf(values: Values): string[] {
  return Object.entries(values).map(([key, value]) => `${key}=${value}`);
}

function expand(text: string): string[] {
  if (!text.includes("..")) return [text];
  const match = /^\s*(-?\d*\.?\d+)\.\.(-?\d*\.?\d+)(?::(\d*\.?\d+))?\s*$/.exec(text) ?? [];
  const [from, to] = [Number(match[1]), Number(match[2])];
  const step = match[3] ? +match[3] : roundStep((to - from) / ROUND_STEPS);
  if (!(from < to && step > 0)) {
    throw new InputError(`--vary: ${quoted(text)} is no range; write low..high or low..high:step, as in 12..24:2`);
  }
  const length = Math.min(Math.ceil((to - from) / step - 1e-9), MAX_PROFILES);
  return [...Array.from({ length }, (_, at) => from + at * step), to].map((it) => String(significant(it, 12)));
}

function product<T>(lists: readonly T[][]): T[][] {
  return lists.reduce<T[][]>((rows, list) => limited(rows.flatMap((row) => list.map((it) => [...row, it]))), [[]]);
}

function limited<T>(items: T[]): T[] {
  if (items.length <= MAX_PROFILES) return items;
  throw new InputError(`--vary gives more than ${MAX_PROFILES} profiles; take larger steps, or fewer settings`);
}
