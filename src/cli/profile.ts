import type { Command } from "commander";
import { formatProfile } from "../profile/file.js";
import { outputFlag } from "./flags.js";
import { writeOutput } from "./output.js";
import { addProfileFlags, type ProfileFlags, profileFrom } from "./profile-flags.js";

export function define(command: Command): void {
  addProfileFlags(command)
    .addOption(outputFlag())
    .addHelpText("after", "\nExample:\n  atbeg profile --set filter.bandwidthHz=16 -o narrow.yaml")
    .action(async (flags: ProfileFlags & { output?: string }) => {
      await writeOutput(flags.output, [formatProfile(await profileFrom(flags))], [flags.profile]);
    });
}
