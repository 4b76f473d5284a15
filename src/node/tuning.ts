import { dirname } from "node:path";
import { isLoss } from "../causes/cause.js";
import { InputError } from "../common/errors.js";
import { printable } from "../common/text.js";
import type { Segment } from "../decoder/types.js";
import type { Profile } from "../profile/profile.js";
import { knownScale } from "../replay/calibration.js";
import { type RecordingResult, replayAll, replayOfCoils } from "../replay/replay.js";
import { witnessesOf } from "../tune/field.js";
import { type Losses, lossesOf } from "../tune/losses.js";
import type { Half, Tally } from "../tune/score.js";
import { expectationFile, MAX_EXPECTATION_MIB, readExpectation } from "./expectation.js";
import { readSmallText } from "./files.js";
import { runTasks } from "./pool.js";
import { type FileOptions, openFileCoils, openReplay } from "./recording.js";
import type { FileTask, SuiteTask } from "./tune-worker.js";

/** What profiles are scored on: the suite, or recordings. */
export interface Cases {
  count(half?: Half): number;
  /** Cuts the scoring of some profiles on some cases into tasks. */
  plan(profiles: readonly Profile[], cases: readonly number[], half?: Half): Piece[];
}

/** A task, and the first case and profile that it covers. */
interface Piece {
  task: SuiteTask | FileTask;
  firstCase: number;
  firstProfile: number;
}

const DECODES_PER_TASK = 100;
/** From this many recordings on, whole ones are held out. Fewer might all differ, and so each gives half its time. */
const MIN_FILES_TO_SPLIT = 8;

/** The held-out cases are as many again, and follow the others. */
export function suiteCases(seed: number, count: number, base: Profile): Cases {
  return {
    count: () => count,
    plan(profiles, cases, half) {
      const size = Math.ceil(DECODES_PER_TASK / profiles.length);
      const numbers = cases.map((at) => (half === "held-out" ? count + at : at));
      return Array.from({ length: Math.ceil(cases.length / size) }, (_, at) => ({
        task: { seed, cases: numbers.slice(at * size, (at + 1) * size), base, profiles },
        firstCase: at * size,
        firstProfile: 0,
      }));
    },
  };
}

export interface Recordings extends Cases {
  /** The files with expected results that were read. */
  expectations: string[];
  unlabelled: string[];
  warnings: string[];
  /** Why a profile loses the code in the recordings. */
  lossesWith(profile: Profile): Promise<Losses[]>;
}

/**
 * Decodes each recording once, for why it loses the code and for what that decode can vouch for. Without `expect`, an
 * expected result beside the recording is used where there is one.
 */
export async function recordingCases(
  files: string[],
  options: FileOptions & { profile: Profile },
  expect: string | undefined,
  toleranceS: number,
  onFile: () => void,
): Promise<Recordings> {
  if (options.right !== undefined && files.length > 1) throw new InputError("--right goes with one recording");
  const warnings: string[] = [];
  const expectations: string[] = [];
  const judges: FileTask["judge"][] = [];
  const decodes: Segment[][] = [];
  for (const path of files) {
    const coils = await openFileCoils(path, options);
    if (!coils.repeatable) throw new InputError("tune reads a recording many times, and a pipe once; save it first");
    if (!knownScale(coils, options.scaleA, options.rightScaleA)) {
      throw new InputError(`${printable(path)}: it states no scale, and thresholds need one; give it with --scale A`);
    }
    const file = await (expect
      ? expectationFile(path, expect)
      : expectationFile(path, dirname(path)).catch(() => null));
    const result = await replayAll(await replayOfCoils(coils, options));
    const isCircular = file !== null && (await repeatsDecode(file, result, toleranceS));
    if (isCircular) {
      warnings.push(`${printable(file)} only repeats this decode, with its losses, so it is not used as the truth`);
    }
    if (file) expectations.push(file);
    judges.push(file && !isCircular ? { expect: file, toleranceS } : { witnesses: witnessesOf(result) });
    decodes.push(result.segments);
    warnings.push(...coils.warnings().map((text) => `${printable(path)}: ${text}`));
    onFile();
  }
  async function lossesWith(profile: Profile): Promise<Losses[]> {
    if (profile === options.profile) return lossesOf(decodes.flat());
    const again: Segment[][] = [];
    for (const path of files) again.push((await replayAll(await openReplay(path, { ...options, profile }))).segments);
    return lossesOf(again.flat());
  }
  // Of field recordings, the one with the loss might be the one that is held out.
  const byFile = files.length >= MIN_FILES_TO_SPLIT && judges.every((it) => "expect" in it);
  const numbers = (half?: Half): number[] =>
    [...files.keys()].filter((at) => !half || !byFile || at % 2 === (half === "tuning" ? 0 : 1));
  const plan: Cases["plan"] = (profiles, cases, half) => {
    const ofHalf = numbers(half);
    return cases.flatMap((at, firstCase) => {
      const task = { path: files[ofHalf[at]], judge: judges[ofHalf[at]], half: byFile ? undefined : half };
      return profiles.map((profile, firstProfile) => ({
        task: { ...task, options: { ...options, profile } },
        firstCase,
        firstProfile,
      }));
    });
  };
  const unlabelled = files.filter((_, at) => "witnesses" in judges[at]);
  return { count: (half) => numbers(half).length, plan, expectations, unlabelled, warnings, lossesWith };
}

/** Labels that `decode` wrote of this very result would score it full, and call each recovered code a false one. */
async function repeatsDecode(file: string, result: RecordingResult, toleranceS: number): Promise<boolean> {
  const isWrittenHere = (text: string): boolean => /^\S+\t\S+\tatbeg \S+, formatVersion/m.test(text);
  if (!result.segments.some(isLoss) || !(await readSmallText(file, isWrittenHere, MAX_EXPECTATION_MIB))) return false;
  return (await readExpectation(result.input.file, file, toleranceS))(result).length === 0;
}

/** Runs a plan on worker threads. For each profile, it gives a tally for each case. */
export async function runPlan(pieces: readonly Piece[], jobs?: number, onResult?: () => void): Promise<Tally[][]> {
  const tasks = pieces.map(({ task }) => task);
  const results = await runTasks<Piece["task"], Tally[][]>("tune-worker", tasks, { jobs, onResult });
  const byProfile: Tally[][] = [];
  for (const [at, { firstCase, firstProfile }] of pieces.entries()) {
    for (const [row, tallies] of results[at].entries()) {
      for (const [column, tally] of tallies.entries()) {
        byProfile[firstProfile + column] ??= [];
        byProfile[firstProfile + column][firstCase + row] = tally;
      }
    }
  }
  return byProfile;
}
