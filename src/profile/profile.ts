import { InputError } from "../common/errors.js";
import { printable } from "../common/text.js";
import type { Code } from "../common/track.js";
import * as decoding from "./decoding.js";
import { RETIRED, RETIRED_KEYS } from "./retired.js";
import type { Section, Setting, SettingValue } from "./setting.js";
import { atbvv, link, supervision, train, trainInputs } from "./supervision.js";

const { filter, pulses, rail, evidence, vote, timing, testTone, slowTone, diagnostics, beacons, speedsKmh } = decoding;
const SECTIONS = {
  filter,
  pulses,
  rail: { ...rail, ...RETIRED.rail },
  evidence,
  vote,
  timing: { ...timing, ...RETIRED.timing },
  testTone,
  slowTone,
  diagnostics,
  beacons,
  speedsKmh,
  train,
  supervision,
  trainInputs,
  link,
  atbvv,
};
type Sections = typeof SECTIONS;
type Values<S extends Section> = { readonly [K in keyof S]: S[K]["default"] };

/** Every tunable figure, by section. Make one with `createProfile`. */
export type Profile = { readonly [S in keyof Sections]: Values<Sections[S]> };
export type ProfileChanges = { readonly [S in keyof Profile]?: Partial<Profile[S]> };

const ALL_SETTINGS: ReadonlyMap<string, Setting> = new Map(
  Object.entries<Section>(SECTIONS).flatMap(([section, settings]) =>
    Object.entries(settings).map(([name, setting]) => [`${section}.${name}`, setting] as const),
  ),
);

/** Every setting that has an effect, by its dotted key, such as "rail.minHighA". */
export const SETTINGS: ReadonlyMap<string, Setting> = new Map(
  [...ALL_SETTINGS].filter(([key]) => !RETIRED_KEYS.includes(key)),
);

type Tree = Record<string, Record<string, SettingValue>>;

export function settingValue(profile: Profile, key: string): SettingValue {
  const [section, name] = key.split(".");
  return (profile as Tree)[section][name];
}

function assemble(pick: (key: string, setting: Setting) => SettingValue): Profile {
  const tree: Tree = {};
  for (const [key, setting] of ALL_SETTINGS) {
    const [section, name] = key.split(".");
    tree[section] ??= {};
    tree[section][name] = Object.freeze(pick(key, setting));
  }
  Object.values(tree).forEach(Object.freeze);
  return Object.freeze(tree) as Profile;
}

export const DEFAULT_PROFILE: Profile = assemble((_, setting) => setting.default);

/** `base` with some settings changed. An unknown key or a value out of range throws an InputError. */
export function createProfile(changes: ProfileChanges = {}, base: Profile = DEFAULT_PROFILE): Profile {
  const entries = Object.entries(mapping(changes, "a profile")).flatMap(([section, values]) => {
    if (!Object.hasOwn(SECTIONS, section)) throw unknown("section", section, Object.keys(SECTIONS));
    return Object.entries(mapping(values ?? {}, section)).map(([name, value]) => [`${section}.${name}`, value]);
  });
  return withValues(base, Object.fromEntries(entries));
}

/** The same, by dotted keys. */
export function withValues(base: Profile, values: Readonly<Record<string, unknown>>): Profile {
  for (const key of Object.keys(values)) settingOf(key);
  const profile = assemble((key, setting) =>
    checked(key, setting, values[key] === undefined ? settingValue(base, key) : values[key]),
  );
  checkTogether(profile);
  return profile;
}

export function settingOf(key: string): Setting {
  const setting = ALL_SETTINGS.get(key);
  if (!setting) throw unknown("setting", key, [...SETTINGS.keys()]);
  return setting;
}

/** Reads a value as it is typed after `--set key=` or into a field: "4.7", "auto", "50,100". */
export function parseValue(key: string, text: string): unknown {
  const word = (part: string): string | number => (part.trim() === "" || Number.isNaN(+part) ? part.trim() : +part);
  if (!Array.isArray(settingOf(key).default)) return word(text);
  const parts = text.replace(/^\s*\[|\]\s*$/g, "");
  return parts.trim() === "" ? [] : parts.split(",").map(word);
}

/** The settings that differ from the defaults, by dotted key. */
export function changedValues(profile: Profile): Record<string, SettingValue> {
  const changed = [...ALL_SETTINGS].filter(
    ([key, setting]) => String(settingValue(profile, key)) !== String(setting.default),
  );
  return Object.fromEntries(changed.map(([key]) => [key, settingValue(profile, key)]));
}

/** The retired settings that a profile has moved from their defaults. */
export function changedRetired(profile: Profile): string[] {
  return RETIRED_KEYS.filter((key) => settingValue(profile, key) !== settingValue(DEFAULT_PROFILE, key));
}

export function speedOf(profile: Profile, code: Code | null): number | null {
  return code === 75 ? null : profile.speedsKmh[code === null ? "noCode" : (`code${code}` as const)];
}

/** What a setting may be, in words: "0.8 to 3 s". */
export function allowedBy(setting: Setting): string {
  const range = setting.range ? [`${setting.range[0]} to ${setting.range[1]} ${setting.unit}`.trim()] : [];
  if (Array.isArray(setting.default)) return `a list of up to ${MAX_LIST_LENGTH} numbers, each ${range[0]}`;
  return [...(setting.words ?? []), ...range].join(" or ");
}

const MAX_LIST_LENGTH = 8;

function checked(key: string, setting: Setting, value: unknown): SettingValue {
  const { range, words } = setting;
  const inRange = (item: unknown): item is number =>
    typeof item === "number" && range !== undefined && item >= range[0] && item <= range[1];
  if (Array.isArray(setting.default)) {
    if (Array.isArray(value) && value.length <= MAX_LIST_LENGTH && value.every(inRange)) return [...value];
  } else if (inRange(value) || (typeof value === "string" && words?.includes(value))) {
    return value;
  }
  const shown = typeof value === "number" ? String(value) : printable(JSON.stringify(value).slice(0, 60));
  throw new InputError(`${key} must be ${allowedBy(setting)}, not ${shown}`);
}

function checkTogether({ filter, diagnostics }: Profile): void {
  const near = (lines: readonly number[], distanceHz: number): number | undefined =>
    lines.find((hertz) => Math.abs(hertz - filter.carrierHz) < distanceHz);
  const nearNull = near(filter.nullsHz, 15);
  if (nearNull !== undefined) {
    throw new InputError(`filter.nullsHz: ${nearNull} Hz is within 15 Hz of the carrier; put it in filter.notchesHz`);
  }
  const inSlope = near(filter.nullsHz, filter.bandwidthHz / 2 + 6);
  if (inSlope !== undefined) {
    throw new InputError(
      `filter.bandwidthHz leaves less than 6 Hz between the pass band and the null at ${inSlope} Hz`,
    );
  }
  const nearNotch = near(filter.notchesHz, 1);
  if (nearNotch !== undefined) throw new InputError(`filter.notchesHz: ${nearNotch} Hz would remove the carrier`);
  if (diagnostics.dcLevelA === 0) {
    throw new InputError("diagnostics.dcLevelA cannot be 0, which is what a missing coil gives; use off");
  }
}

function mapping(value: unknown, what: string): object {
  if (typeof value === "object" && value !== null && !Array.isArray(value)) return value;
  throw new InputError(`${what} must hold "key: value" pairs; \`atbeg profile\` prints an example`);
}

function unknown(what: string, name: string, known: readonly string[]): InputError {
  const pairs = (text: string): string[] => [...text.toLowerCase()].map((char, at, chars) => char + chars[at + 1]);
  const typed = new Set(pairs(name));
  const likeness = (key: string): number =>
    pairs(key).filter((pair) => typed.has(pair)).length / (key.length + name.length);
  const best = known.reduce((a, b) => (likeness(b) > likeness(a) ? b : a));
  const hint = likeness(best) > 0.25 ? `did you mean ${best}?` : "`atbeg profile` lists them";
  return new InputError(`there is no ${what} "${printable(name.slice(0, 60))}"; ${hint}`);
}
