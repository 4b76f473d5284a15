import type { Profile } from "../profile/profile.js";
import { COMBINED } from "./families/combined.js";
import { DETECTION } from "./families/detection.js";
import { DOUBLE_FAULTS } from "./families/double-faults.js";
import { FALSE_SIGNALS } from "./families/false-signals.js";
import { FORGED, SINGLE_CHANNEL } from "./families/single-channel.js";
import { STORED } from "./families/stored.js";
import { VALID_CODES } from "./families/valid-codes.js";
import type { Family } from "./family.js";

/** The families of the synthetic campaign. */
export const FAMILIES: readonly Family[] = [
  STORED,
  ...SINGLE_CHANNEL,
  FORGED,
  ...COMBINED,
  ...FALSE_SIGNALS,
  ...DOUBLE_FAULTS,
  ...DETECTION,
  ...VALID_CODES,
];

/** The monitor that a family tests and the profile switches off, if there is one. */
export function switchedOff(family: Family, profile: Profile): string | undefined {
  return family.monitors?.find((monitor) => profile[monitor].levelA === "off");
}
