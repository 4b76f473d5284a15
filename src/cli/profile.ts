import type { Command } from "commander";
import { formatProfile } from "../profile/file.js";
import { addProfileFlags, type ProfileFlags, profileFrom } from "./profile-flags.js";

export function define(command: Command): void {
  addProfileFlags(command)
    .addHelpText("after", "\nExample:\n  atbeg profile --set filter.bandwidthHz=16 > narrow.yaml")
    .action(async (flags: ProfileFlags) => {
      process.stdout.write(formatProfile(await profileFrom(flags)));
    });
}
