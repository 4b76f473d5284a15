import { InputError } from "../common/errors.js";
import { parseYaml } from "../common/yaml.js";
import { allowedBy, createProfile, type Profile, SETTINGS, settingValue } from "./profile.js";

const FORMAT_VERSION = 1;

/** Reads a profile file, YAML or JSON. Settings that it leaves out keep their defaults. */
export function parseProfile(text: string): Profile {
  const content = parseYaml(text) ?? {};
  if (typeof content !== "object" || Array.isArray(content)) return createProfile(content as never);
  const { formatVersion = FORMAT_VERSION, ...changes } = content as Record<string, unknown>;
  if (formatVersion !== FORMAT_VERSION) {
    throw new InputError(
      `this atbeg reads profiles of formatVersion ${FORMAT_VERSION} only; a newer one may read this`,
    );
  }
  return createProfile(changes);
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
