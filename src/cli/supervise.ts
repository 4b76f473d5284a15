import type { Command } from "commander";
import { jsonText } from "../common/text.js";
import { openReplay } from "../node/recording.js";
import { replayAll } from "../replay/replay.js";
import { formatSupervision } from "../supervision/format.js";
import { supervise } from "../supervision/supervise.js";
import { addOutputFlags } from "./flags.js";
import { checkOutput, warn, writeOutput } from "./output.js";
import { addProfileFlags, type ProfileFlags } from "./profile-flags.js";
import { addRecordingFlags, fileOptionsFrom, type RecordingFlags, withReadProgress } from "./recording-flags.js";
import { addTrainFlags, type TrainFlags, trainFrom } from "./train-flags.js";

interface Flags extends RecordingFlags, ProfileFlags, TrainFlags {
  train: string;
  format?: "text" | "json";
  output?: string;
}

const EXAMPLE = `
Example:
  atbeg generate signals/incident.yaml -o incident.wav
  atbeg supervise incident.wav --train signals/incident.csv`;

export function define(command: Command): void {
  addOutputFlags(addTrainFlags(command.argument("<recording>", "a WAV, text or raw file; - is stdin"), true));
  addProfileFlags(addRecordingFlags(command)).addHelpText("after", EXAMPLE).action(run);
}

async function run(path: string, flags: Flags): Promise<void> {
  const inputs = [path, flags.right, flags.train, flags.profile];
  await checkOutput(flags.output, inputs);
  const options = await fileOptionsFrom(flags);
  const train = await trainFrom(flags.train, path);
  const decoded = await withReadProgress(path, async (onRead) => replayAll(await openReplay(path, options, onRead)));
  const supervision = supervise(decoded, train.log, { profile: options.profile, offsetS: flags.offset });

  const warnings = [...decoded.warnings, ...train.warnings, ...supervision.warnings];
  warnings.forEach(warn);
  const { version, input, settings } = decoded;
  const provenance = {
    version,
    input: { ...input, trainFile: flags.train },
    settings: { offsetS: flags.offset ?? 0, ...settings },
  };
  const text =
    flags.format === "json" ? jsonText({ ...supervision, warnings, ...provenance }) : formatSupervision(supervision);
  await writeOutput(flags.output, [text], inputs);
}
