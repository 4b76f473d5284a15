import { type Command, Option } from "commander";
import { InputError } from "../common/errors.js";
import { fileSource } from "../node/source.js";
import { type LoggedTrain, readTrainLog } from "../supervision/log-file.js";
import { numberBetween } from "./number-flags.js";

export interface TrainFlags {
  train?: string;
  offset?: number;
}

export function addTrainFlags(command: Command, required: boolean): Command {
  const train = new Option("--train <log>", "the train's log: text with the columns time, speed and brake");
  return command
    .addOption(train.makeOptionMandatory(required))
    .option(
      "--offset <seconds>",
      "added to the log's times to put them on the recording's clock",
      numberBetween(-1e10, 1e10),
    );
}

export async function trainFrom(path: string, recordingPath: string | undefined): Promise<LoggedTrain> {
  if (path === "-" && recordingPath === "-") throw new InputError("only one of the recording and the log can be piped");
  return readTrainLog(await fileSource(path));
}
