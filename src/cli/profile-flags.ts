import type { Command } from "commander";
import { InputError } from "../common/errors.js";
import { printable } from "../common/text.js";
import { readSmallText } from "../node/files.js";
import { DEFAULT_PROFILE, type Profile, parseValue, withValues } from "../profile/profile.js";
import { retiredWarnings } from "../profile/retired.js";
import { repeated } from "./flags.js";
import { warn } from "./output.js";

export interface ProfileFlags {
  profile?: string;
  set?: string[];
  testTone?: string;
}

export function addProfileFlags(command: Command): Command {
  return command
    .option("--profile <file>", "settings that differ from the defaults; `atbeg profile` prints them all")
    .option("--set <key=value>", "change one setting; may be repeated", repeated)
    .option(
      "--test-tone <auto|off|level>",
      "the unit's 2133.3 Hz tone: auto (default) requires it once it has been seen, off ignores it, and a level in A RMS requires it from the start",
    );
}

/** The defaults, then --profile, then --set, then --test-tone. */
export async function profileFrom(flags: ProfileFlags): Promise<Profile> {
  const values: Record<string, unknown> = {};
  for (const pair of flags.set ?? []) {
    const match = /^([^=]+)=(.*)$/s.exec(pair);
    if (!match) throw new InputError(`--set takes key=value, such as rail.minHighA=5, not "${printable(pair)}"`);
    values[match[1]] = parseValue(match[1], match[2]);
  }
  if (flags.testTone !== undefined) values["testTone.levelA"] = parseValue("testTone.levelA", flags.testTone);
  retiredWarnings(Object.keys(values)).forEach(warn);
  return withValues(flags.profile === undefined ? DEFAULT_PROFILE : await readProfile(flags.profile), values);
}

async function readProfile(path: string): Promise<Profile> {
  const { parseProfile } = await import("../profile/file.js");
  return readSmallText(path, (text) => parseProfile(text, warn));
}
