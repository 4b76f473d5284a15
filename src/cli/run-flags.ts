import type { Command } from "commander";
import { InputError } from "../common/errors.js";
import { listParts } from "../node/folders.js";
import type { FileOptions } from "../node/recording.js";
import { DEFAULT_AROUND_S } from "../replay/around.js";
import { numberBetween } from "./number-flags.js";
import type { ProfileFlags } from "./profile-flags.js";
import { addRecordingFlags, fileOptionsFrom, parseTime, type RecordingFlags } from "./recording-flags.js";

export interface RunFlags extends RecordingFlags {
  join?: boolean;
  clock?: string;
  train?: string;
  offset?: number;
  speedChannel?: string;
  speedScale?: number;
  startKm?: number;
  fallingKm?: boolean;
  at?: string;
  atKm?: number;
  around?: number;
}

const parseKm = (text: string): number => numberBetween(-1e5, 1e5)(text.replace(",", "."));

/** The flags of a recording, and those that say when and where it was made. */
export function addRunFlags(command: Command): Command {
  return addRecordingFlags(command)
    .option("--at <clock>", "read only the minutes around a clock time, such as 14:32:10")
    .option("--at-km <km>", "read only the minutes around a kilometre", parseKm)
    .option(
      "--around <time>",
      `how much to read on each side of --at or --at-km (default: ${DEFAULT_AROUND_S} s)`,
      parseTime,
    )
    .option("--join", "the files are the parts of one run")
    .option("--clock <clock>", "the time of the first sample, such as 14:31:20 or 2026-03-02T14:31:20")
    .option("--train <log>", "the train's log: text with a time column, and speed, brake, km and others")
    .option(
      "--offset <seconds>",
      "added to the log's times to give seconds from the first sample (default: line them up by their clocks)",
      numberBetween(-1e10, 1e10),
    )
    .option("--speed-channel <channel>", "a channel that has the train's speed, by number or name")
    .option("--speed-scale <km/h>", "the km/h of that channel per volt, or at full scale", numberBetween(-1e9, 1e9))
    .option("--start-km <km>", "the position at the first sample; the speed gives the rest", parseKm)
    .option("--falling-km", "the kilometres count down from --start-km");
}

export async function runOptionsFrom(flags: RunFlags & ProfileFlags): Promise<FileOptions> {
  const { clock, train, offset, speedChannel, speedScale, startKm, fallingKm, at, atKm, around } = flags;
  return {
    ...(await fileOptionsFrom(flags)),
    ...{ clock, train, offsetS: offset, speedChannel, speedScaleKmh: speedScale, startKm, fallingKm },
    ...{ at, atKm, aroundS: around },
  };
}

export interface NamedRun {
  paths: string[];
  options: FileOptions;
  /** Every file that is read, which no output may replace. */
  inputs: (string | undefined)[];
}

/** The one run that a command's arguments name. With --join, a folder stands for the recordings in it. */
export async function runFrom(names: readonly string[], flags: RunFlags & ProfileFlags): Promise<NamedRun> {
  if (names.length > 1 && !flags.join) {
    throw new InputError(`${names.length} recordings are named; add --join if they are the parts of one run`);
  }
  const options = await runOptionsFrom(flags);
  const paths = flags.join ? await listParts(names, flags.train) : [...names];
  if (flags.join && flags.right !== undefined) options.right = await listParts([flags.right], flags.train);
  return { paths, options, inputs: [paths, options.right, flags.train, flags.profile].flat() };
}
