import type { Command } from "commander";
import { jsonText } from "../common/text.js";
import { inspect } from "../inspect/inspect.js";
import { formatInspection } from "../inspect/text.js";
import { fileSources } from "../node/recording.js";
import { addOutputFlags } from "./flags.js";
import { checkOutput, warn, writeOutput } from "./output.js";
import { addProfileFlags, type ProfileFlags } from "./profile-flags.js";
import { addRecordingFlags, fileOptionsFrom, type RecordingFlags, withReadProgress } from "./recording-flags.js";

interface Flags extends RecordingFlags, ProfileFlags {
  format?: "text" | "json";
  output?: string;
}

export function define(command: Command): void {
  command.argument("<recording>", "a WAV, text or raw file; - is stdin");
  addOutputFlags(addProfileFlags(addRecordingFlags(command)))
    .addHelpText("after", "\nExample:\n  atbeg inspect signals/demo.wav --from 12 --to 24")
    .action(async (path: string, flags: Flags) => {
      const options = await fileOptionsFrom(flags);
      const inputs = [path, flags.right, flags.profile];
      await checkOutput(flags.output, inputs);
      const inspection = await withReadProgress(path, async (onRead) => {
        const [source, right] = await fileSources(path, options, onRead);
        return inspect(source, options, right);
      });
      inspection.warnings.forEach(warn);
      const text = flags.format === "json" ? jsonText(inspection) : formatInspection(inspection);
      await writeOutput(flags.output, [text], inputs);
    });
}
