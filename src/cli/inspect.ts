import type { Command } from "commander";
import { jsonText } from "../common/text.js";
import { inspect } from "../inspect/inspect.js";
import { formatInspection } from "../inspect/text.js";
import { openFileRun } from "../node/recording.js";
import { addOutputFlags } from "./flags.js";
import { checkOutput, warn, writeOutput } from "./output.js";
import { addProfileFlags, type ProfileFlags } from "./profile-flags.js";
import { RECORDING_HELP, withReadProgress } from "./recording-flags.js";
import { addRunFlags, type RunFlags, runFrom } from "./run-flags.js";

interface Flags extends RunFlags, ProfileFlags {
  format?: "text" | "json";
  output?: string;
}

export function define(command: Command): void {
  command.argument("<recording...>", `a file, or several with --join: ${RECORDING_HELP}`);
  addOutputFlags(addProfileFlags(addRunFlags(command)))
    .addHelpText("after", "\nExample:\n  atbeg inspect signals/demo.wav --from 12 --to 24")
    .action(async (names: string[], flags: Flags) => {
      const { paths, options, inputs } = await runFrom(names, flags);
      await checkOutput(flags.output, inputs);
      const inspection = await withReadProgress(paths, async (onRead) =>
        inspect(await openFileRun(paths, options, onRead)),
      );
      inspection.warnings.forEach(warn);
      const text = flags.format === "json" ? jsonText(inspection) : formatInspection(inspection);
      await writeOutput(flags.output, [text], inputs);
    });
}
