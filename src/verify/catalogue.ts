import type { Profile } from "../profile/profile.js";
import { COMBINED } from "./families/combined.js";
import { DETECTION } from "./families/detection.js";
import { DOUBLE_FAULTS } from "./families/double-faults.js";
import { FALSE_SIGNALS } from "./families/false-signals.js";
import { FORGED, SINGLE_CHANNEL } from "./families/single-channel.js";
import { STORED } from "./families/stored.js";
import { VALID_CODES } from "./families/valid-codes.js";
import type { Family } from "./family.js";
import { UNIT_FAMILIES } from "./unit/families.js";

/** The families of the synthetic campaign. */
export const FAMILIES: readonly Family[] = [
  ...STORED,
  ...SINGLE_CHANNEL,
  FORGED,
  ...COMBINED,
  ...FALSE_SIGNALS,
  ...DOUBLE_FAULTS,
  ...DETECTION,
  ...VALID_CODES,
  ...UNIT_FAMILIES,
];

/** Why a family is left out with this profile, or on the test bench, if it is. */
export function whyNotRun(family: Family, profile: Profile, onBench: boolean): string | undefined {
  const off = family.monitors?.find((monitor) => profile[monitor].levelA === "off");
  if (off) return `${off}.levelA is off`;
  if (!onBench) return undefined;
  if (family.residual) return "no decoder can stop them";
  if (family.unit || family.detects) return "they judge more than the code, which is all that the bench sees";
  const unstated = family.monitors?.some((monitor) => profile[monitor].levelA === "auto");
  return unstated ? "the recording has no test tone; --test-tone LEVEL adds it" : undefined;
}
