import type { Command } from "commander";
import { InputError } from "../common/errors.js";
import { listRecordings } from "../node/folders.js";
import { type Cases, type Recordings, recordingCases, runPlan, suiteCases } from "../node/tuning.js";
import { DEFAULT_PROFILE, type Profile } from "../profile/profile.js";
import { retiredWarnings } from "../profile/retired.js";
import type { Source } from "../tune/format.js";
import type { Bench } from "../tune/search.js";
import { repeated, strayFlag } from "./flags.js";
import { jobsFlag, numberBetween, parseSeed, wholeNumber } from "./number-flags.js";
import { checkOutput, warn } from "./output.js";
import { addProfileFlags, type ProfileFlags } from "./profile-flags.js";
import { withProgress } from "./progress.js";
import { addRecordingFlags, fileOptionsFrom, type RecordingFlags } from "./recording-flags.js";

export interface CaseFlags extends ProfileFlags, RecordingFlags {
  vary?: string[];
  output?: string;
  expect?: string;
  tolerance?: number;
  cases?: number;
  seed: number;
  jobs?: number;
}

const SUITE_FLAGS = ["vary", "verify", "format", "output", "cases", "seed", "jobs", "profile", "set", "testTone"];
const TOLERANCE_S = 0.1;

/** The argument and the flags that `sweep` and `search` share. */
export function addCaseFlags(command: Command, defaultCases: number): Command {
  const tolerance = `how far the start or end of an expected label may be off (default: ${TOLERANCE_S})`;
  command
    .argument("[recordings...]", "files or folders, which need no labels; without any, a suite of synthetic cases")
    .option(
      "--vary <key=values>",
      "a setting and the values to try: 12..24, 12..24:2 or 12,18,24; may be repeated",
      repeated,
    )
    .option("--expect <file>", "a ground truth, labels, or a folder of them (default: any beside the recording)")
    .option("--tolerance <seconds>", tolerance, numberBetween(0, 60))
    .option("--cases <n>", `how many cases the suite has (default: ${defaultCases})`, wholeNumber(5, 100_000))
    .option("--seed <n>", "the seed of the suite", parseSeed, 1)
    .addOption(jobsFlag());
  return addRecordingFlags(addProfileFlags(command));
}

export interface Workload {
  profile: Profile;
  source: Source;
  /** The files that are read, and so must not be written. */
  inputs: (string | undefined)[];
  lossesWith: Recordings["lossesWith"];
  tally: Bench["tally"];
}

/** Checks the flags, the recordings and the output's name, before the long work. */
export async function openWorkload(command: Command, paths: string[], defaultCases: number): Promise<Workload> {
  const flags = command.opts<CaseFlags>();
  const stray = paths.length === 0 && strayFlag(command, SUITE_FLAGS);
  if (stray) throw new InputError(`${stray} is about a recording; name one, or leave the flag out`);
  if (flags.cases && paths.length > 0) throw new InputError("--cases is about the suite; leave it out with recordings");
  const { profile = DEFAULT_PROFILE, ...options } = await fileOptionsFrom(flags);
  retiredWarnings(flags.vary?.map((pair) => pair.split("=")[0]) ?? []).forEach(warn);
  const { seed, cases = defaultCases, tolerance = TOLERANCE_S } = flags;
  const files = await listRecordings(paths);
  await checkOutput(flags.output, files);
  const read = (advance: () => void): Promise<Recordings> =>
    recordingCases(files, { ...options, profile }, flags.expect, tolerance, advance);
  const recordings = files.length > 0 ? await withProgress("Reading", files.length, read) : undefined;
  const { lossesWith = async () => [], unlabelled = [], warnings = [], expectations = [] } = recordings ?? {};
  const inputs = [...files, ...expectations, flags.profile, flags.right];
  await checkOutput(flags.output, inputs);
  warnings.forEach(warn);
  return {
    profile,
    source: recordings
      ? { recordings: files, unlabelled, losses: await lossesWith(profile) }
      : { suite: { seed, cases } },
    inputs,
    lossesWith,
    tally: tallyOn(recordings ?? suiteCases(seed, cases, profile), flags.jobs),
  };
}

function tallyOn({ count, plan }: Cases, jobs?: number): Bench["tally"] {
  return (profiles, half, cases = [...Array(count(half)).keys()]) => {
    const pieces = plan(profiles, cases, half);
    const label = `Scoring ${profiles.length === 1 ? "the profile" : `${profiles.length} profiles`}`;
    return withProgress(label, pieces.length, (advance) => runPlan(pieces, jobs, () => advance()));
  };
}
