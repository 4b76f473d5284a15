import { stat } from "node:fs/promises";
import { type Command, InvalidArgumentError, Option } from "commander";
import { InputError } from "../common/errors.js";
import {
  type Encoding,
  MAX_CHANNELS,
  MAX_SAMPLE_RATE_HZ,
  MIN_SAMPLE_RATE_HZ,
  SAMPLE_BYTES,
} from "../common/samples.js";
import { SIDES, type Side } from "../common/track.js";
import type { FileOptions, Paths } from "../node/recording.js";
import { numberBetween, wholeNumber } from "./number-flags.js";
import { type ProfileFlags, profileFrom } from "./profile-flags.js";
import { withProgress } from "./progress.js";

/** A smaller file is read before a progress bar could be. */
const PROGRESS_BYTES = 64 * 1024 * 1024;

/** For the help of an argument that names a recording. */
export const RECORDING_HELP = "WAV, text, TDMS, MAT, NumPy or raw samples, also gzipped; - is stdin";

export interface RecordingFlags {
  /** The left coil's, and the right one's if it differs. */
  scale?: number[];
  channels?: [string, string];
  right?: string;
  invert?: Side;
  raw?: Encoding;
  rawChannels?: number;
  rate?: number;
  from?: number;
  to?: number;
}

export function addRecordingFlags(command: Command): Command {
  return command
    .option(
      "--scale <amperes>",
      "amperes of rail current per volt, or at full scale; two figures, as in 25,26.5, give each coil its own",
      parseScale,
    )
    .option("--channels <left,right>", "the coils, by number from 1 or by column name", parseChannels)
    .option("--right <file>", "the right coil, where it has a file of its own")
    .addOption(new Option("--invert <side>", "a coil that is wired the other way").choices(SIDES))
    .addOption(
      new Option("--raw <encoding>", "read samples that have no header; needs --rate").choices(
        Object.keys(SAMPLE_BYTES),
      ),
    )
    .option(
      "--raw-channels <n>",
      "how many channels the raw samples have (default: 2, or 1 with --right)",
      wholeNumber(1, MAX_CHANNELS),
    )
    .option(
      "--rate <hz>",
      "the sample rate, where the file has none or a wrong one",
      numberBetween(MIN_SAMPLE_RATE_HZ, MAX_SAMPLE_RATE_HZ),
    )
    .option("--from <time>", "start this long after the first sample: seconds, or [h:]mm:ss", parseTime)
    .option("--to <time>", "stop this long after the first sample", parseTime);
}

/** The options for `openReplay`, with the profile if the command has its flags too. */
export async function fileOptionsFrom(flags: RecordingFlags & ProfileFlags): Promise<FileOptions> {
  const { scale, channels, right, invert, raw, rawChannels, rate, from, to } = flags;
  if (rawChannels !== undefined && !raw) throw new InputError("--raw-channels goes with --raw, as in --raw s16le");
  if (to !== undefined && to <= (from ?? 0))
    throw new InputError(`--to (${to} s) must come after --from (${from ?? 0} s)`);
  const profile = await profileFrom(flags);
  const [scaleA, rightScaleA] = scale ?? [];
  return {
    scaleA,
    rightScaleA,
    channels,
    right,
    invert,
    raw,
    rawChannels,
    rateHz: rate,
    fromS: from,
    toS: to,
    profile,
  };
}

/** Runs `work` on a recording, under a progress bar if it is a large file. `work` passes `onRead` to its reader. */
export async function withReadProgress<T>(
  paths: Paths,
  work: (onRead?: (bytes: number) => void) => Promise<T>,
): Promise<T> {
  let size = 0;
  for (const path of [paths].flat()) size += (await stat(path).catch(() => null))?.size ?? 0;
  return size > PROGRESS_BYTES ? withProgress("Reading", size, work) : work();
}

function parseScale(text: string): number[] {
  const scales = text.split(",").map(numberBetween(1e-9, 1e9));
  // "12,5" is more likely a decimal comma than two coils that differ so much.
  const isDecimal = /^\d+,\d+$/.test(text) && Math.max(...scales) > 1.5 * Math.min(...scales);
  if (scales.length <= 2 && !isDecimal) return scales;
  throw new InvalidArgumentError(
    "It must be one scale with a decimal point, as in 12.5, or one for each coil, as in 12.0,5.0.",
  );
}

function parseChannels(text: string): [string, string] {
  const [left, right, ...rest] = text.split(",").map((part) => part.trim());
  if (left && right && rest.length === 0) return [left, right];
  throw new InvalidArgumentError("It must name two channels, as in 3,4 or CH1,CH2.");
}

export function parseTime(text: string): number {
  if (/^(\d+(:[0-5]\d){0,2}(\.\d*)?|\.\d+)$/.test(text))
    return text.split(":").reduce((sum, part) => sum * 60 + +part, 0);
  throw new InvalidArgumentError("It must be a number of seconds, as in 92.5, or 1:32.5.");
}
