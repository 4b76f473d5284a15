import { shellWord } from "../../common/text.js";
import { changedValues } from "../../profile/profile.js";
import type { Provenance } from "../replay.js";

/** The settings in force, as the flags that repeat the decode: for formats with room for one line only. */
export function settingsFlags({ input, settings }: Provenance): string {
  const flags = {
    right: input.rightFile,
    raw: settings.raw,
    "raw-channels": settings.rawChannels,
    rate: settings.rateHz,
    // With the flag, an estimate would pass for a calibration.
    scale: settings.scaleFrom === "estimate" ? undefined : settings.scaleA,
    channels: settings.channels,
    invert: settings.invert,
    from: settings.fromS,
    to: settings.toS,
  };
  const changes = Object.entries(changedValues(settings.profile)).map(([key, value]) => ["set", `${key}=${value}`]);
  return [...Object.entries(flags), ...changes]
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => `--${name} ${shellWord(String(value))}`)
    .join(" ");
}
