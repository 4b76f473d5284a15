import { round, significant } from "../common/text.js";
import { type Profile, SETTINGS, settingValue } from "../profile/profile.js";
import type { Losses } from "./losses.js";
import type { Values } from "./vary.js";

/** The filter's own figures. The other settings stand for legal limits or guard against false codes. */
const TUNABLE = [...SETTINGS].flatMap(([key, { default: value, origin }]) =>
  key.startsWith("filter.") && typeof value === "number" && origin === "ours" ? key : [],
);
const FACTORS = [0.9, 1.1, 0.75, 1.25];
/** The lines that cost most time. The next step of a search sees those that are left. */
const MAX_LINES = 3;
/** A wide notch takes the side bands of a strong code for a line, and so loses legal codes, unless it waits for more. */
const STRONG_LINES_ONLY = { "filter.notchAbove": 0.5 };

/** What a search tries unless it is told otherwise: the remedies for each line, and values around the profile's. */
export function movesFrom(profile: Profile, losses: readonly Losses[]): Values[] {
  const lines = losses.flatMap(({ line }) => line ?? []).slice(0, MAX_LINES);
  const nearby = TUNABLE.flatMap((key) =>
    FACTORS.map((factor) => ({ [key]: significant(factor * Number(settingValue(profile, key)), 2) })),
  );
  return [...lines.flatMap(({ meanHz }) => remedies(profile, round(meanHz, 1))), ...nearby];
}

/** The mildest first. A line that wanders needs a wider notch or a pair, and may need a narrower band as well. */
function remedies({ filter }: Profile, lineHz: number): Values[] {
  const { carrierHz, bandwidthHz, notchesHz, notchWidthHz, nullsHz, nullWidthHz } = filter;
  const apartFrom = (lines: readonly number[]): number[] => lines.filter((it) => Math.abs(it - lineHz) > notchWidthHz);
  const placed = (key: string, lines: readonly number[]): Values[] => [
    ...(apartFrom(lines).length < lines.length ? [{}] : []),
    { [key]: [...apartFrom(lines), lineHz] },
  ];
  const widths = (key: string, widthHz: number, factors: number[]): Values[] => [
    {},
    ...factors.map((factor) => ({ [key]: significant(factor * widthHz, 2) })),
  ];
  const cross = (...lists: Values[][]): Values[] =>
    lists.reduce((rows, list) => list.flatMap((values) => rows.map((row) => ({ ...row, ...values }))));

  const nulls = cross(placed("filter.nullsHz", nullsHz), widths("filter.nullWidthHz", nullWidthHz, [2, 4]));
  if (Math.abs(lineHz - carrierHz) >= bandwidthHz) return nulls;
  const pairs = [0.5, 1].map((byHz) => ({
    "filter.notchesHz": [...apartFrom(notchesHz), round(lineHz - byHz, 1), round(lineHz + byHz, 1)],
  }));
  const places = [...placed("filter.notchesHz", notchesHz), ...pairs];
  const wider = widths("filter.notchWidthHz", notchWidthHz, [1.5, 2.2, 3.3]);
  const narrower = widths("filter.bandwidthHz", bandwidthHz, [0.88, 0.77]).slice(1);
  return [
    ...cross(places, wider, [{}, STRONG_LINES_ONLY]),
    ...cross(places.slice(0, 1), wider.slice(-1), [STRONG_LINES_ONLY], narrower),
    ...nulls,
  ];
}
