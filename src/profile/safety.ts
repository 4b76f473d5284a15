import type { Setting, SettingValue } from "./setting.js";

/** Whether a value lets more pass for a code than the default does: a limit that is eased, or a monitor that is off. */
export function weakensSafety({ safer, default: usual }: Setting, value: SettingValue): boolean {
  if (value === "off") return usual !== "off";
  if (typeof value !== "number" || typeof usual !== "number") return false;
  return safer === "higher" ? value < usual : safer === "lower" && value > usual;
}
