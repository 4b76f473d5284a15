import { significant } from "../common/text.js";
import { type Profile, settingValue } from "../profile/profile.js";
import type { Space } from "./vary.js";

/** The filter, and the checks of a pulse's shape. A limit that stands for a legal one is the user's to move. */
const TUNABLE = [
  "filter.bandwidthHz",
  "filter.stopbandDb",
  "filter.notchWidthHz",
  "filter.notchAbove",
  "pulses.minSwingA",
  "pulses.fallTo",
  "pulses.periodTolerance",
  "rail.maxJitter",
  "rail.minPulseShare",
  "rail.firmShare",
  "rail.maxDistortion",
  "rail.maxExtraPulse",
  "rail.maxNoise",
  "rail.maxBeat",
  "vote.maxCarrierGapHz",
  "vote.maxOffsetS",
];
const FACTORS = [0.9, 1.1, 0.75, 1.25];

/** What a search tries unless it is told otherwise: values around the profile's, and a notch for each of `linesHz`. */
export function nearbySpace(profile: Profile, linesHz: readonly number[]): Space {
  const { carrierHz, bandwidthHz, notchesHz, notchWidthHz } = profile.filter;
  const around = (key: string): number[] =>
    FACTORS.map((it) => significant(it * Number(settingValue(profile, key)), 2));
  // Of lines that one notch would serve, the first stands for all.
  const unfiltered: number[] = [];
  for (const lineHz of linesHz.filter((it) => Math.abs(it - carrierHz) < bandwidthHz)) {
    const isNew = [...notchesHz, ...unfiltered].every((it) => Math.abs(it - lineHz) > notchWidthHz / 4);
    if (isNew) unfiltered.push(lineHz);
  }
  return {
    "filter.notchesHz": unfiltered.map((lineHz) => [...notchesHz, lineHz]),
    ...Object.fromEntries(TUNABLE.map((key) => [key, around(key)])),
  };
}
