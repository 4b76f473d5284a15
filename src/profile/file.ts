import { checkFormatVersion } from "../common/version.js";
import { parseYaml } from "../common/yaml.js";
import { allowedBy, createProfile, type Profile, SETTINGS, settingValue } from "./profile.js";
import { retiredWarnings } from "./retired.js";

const FORMAT_VERSION = 1;
/** Several times what a profile with every setting holds. */
const MAX_VALUES = 2000;

/** Reads a profile file, YAML or JSON. Settings that it leaves out keep their defaults. */
export function parseProfile(text: string, warn?: (text: string) => void): Profile {
  const content = parseYaml(text, MAX_VALUES) ?? {};
  if (typeof content !== "object" || Array.isArray(content)) return createProfile(content as never);
  const { formatVersion = FORMAT_VERSION, ...changes } = content as Record<string, unknown>;
  checkFormatVersion(formatVersion, "profiles", FORMAT_VERSION);
  const profile = createProfile(changes);
  const keys = Object.entries(changes).flatMap(([section, values]) =>
    Object.keys(values ?? {}).map((name) => `${section}.${name}`),
  );
  for (const warning of retiredWarnings(keys)) warn?.(warning);
  return profile;
}

/** A profile as a commented file to edit. */
export function formatProfile(profile: Profile): string {
  const lines = [
    "# An atbeg profile. Use it with --profile FILE. A setting that you delete keeps its default.",
    "# Origins: RIS is the Regeling indienststelling spoorvoertuigen, STMA-n a requirement of the STM ATB,",
    '# and "ours" a choice of this project. Levels are amperes RMS of rail current.',
    `formatVersion: ${FORMAT_VERSION}`,
  ];
  let current = "";
  for (const [key, setting] of SETTINGS) {
    const [section, name] = key.split(".");
    if (section !== current) lines.push("", `${section}:`);
    current = section;
    const value = settingValue(profile, key);
    const shown = Array.isArray(value) ? `[${value.join(", ")}]` : value;
    lines.push(`  # ${setting.about} (${setting.origin})`, `  ${name}: ${shown} # ${allowedBy(setting)}`);
  }
  return `${lines.join("\n")}\n`;
}
