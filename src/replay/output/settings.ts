import { shellWord } from "../../common/text.js";
import { changedValues } from "../../profile/profile.js";
import type { Provenance } from "../replay.js";

/** The settings in force, as the flags that repeat the decode: for formats with room for one line only. */
export function settingsFlags({ input, settings }: Provenance): string {
  const flags = {
    join: (input.parts?.length ?? 0) > 1,
    right: input.rightFile,
    raw: settings.raw,
    "raw-channels": settings.rawChannels,
    rate: settings.rateHz,
    // With the flag, an estimate would pass for a calibration.
    scale: settings.scaleFrom === "estimate" ? undefined : [settings.scaleA, settings.rightScaleA ?? []].flat(),
    channels: settings.channels,
    invert: settings.invert,
    from: settings.fromS,
    to: settings.toS,
    clock: settings.clock,
    train: input.trainFile,
    offset: settings.offsetS,
    "speed-channel": settings.speedChannel,
    "speed-scale": settings.speedScaleKmh,
    "start-km": settings.startKm,
    "falling-km": settings.fallingKm,
  };
  const changes = Object.entries(changedValues(settings.profile)).map(([key, value]) => ["set", `${key}=${value}`]);
  return [...Object.entries(flags), ...changes]
    .filter(([, value]) => value !== undefined && value !== false)
    .map(([name, value]) => (value === true ? `--${name}` : `--${name} ${shellWord(String(value))}`))
    .join(" ");
}
