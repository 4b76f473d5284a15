import { type Command, Option } from "commander";
import { inspect } from "../inspect/inspect.js";
import { formatInspection } from "../inspect/text.js";
import { refuseOverwrite } from "../node/files.js";
import { fileSources } from "../node/recording.js";
import { warn, writeOutput } from "./output.js";
import { addProfileFlags, type ProfileFlags } from "./profile-flags.js";
import { addRecordingFlags, fileOptionsFrom, type RecordingFlags, withReadProgress } from "./recording-flags.js";

interface Flags extends RecordingFlags, ProfileFlags {
  format: "text" | "json";
  output?: string;
}

export function define(command: Command): void {
  command.argument("<recording>", "a WAV, text or raw file; - is stdin");
  addProfileFlags(addRecordingFlags(command))
    .addOption(new Option("--format <format>", "of the result").choices(["text", "json"]).default("text"))
    .option("-o, --output <file>", "write the result there instead of to stdout")
    .addHelpText("after", "\nExample:\n  atbeg inspect signals/demo.wav --from 12 --to 24")
    .action(async (path: string, flags: Flags) => {
      const options = await fileOptionsFrom(flags);
      const inputs = [path, flags.right, flags.profile];
      if (flags.output) await refuseOverwrite(flags.output, inputs);
      const inspection = await withReadProgress(path, async (onRead) => {
        const [source, right] = await fileSources(path, options, onRead);
        return inspect(source, options, right);
      });
      inspection.warnings.forEach(warn);
      const text = flags.format === "json" ? `${JSON.stringify(inspection, null, 2)}\n` : formatInspection(inspection);
      await writeOutput(flags.output, [text], inputs);
    });
}
