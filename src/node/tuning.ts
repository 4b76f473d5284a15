import { dirname } from "node:path";
import { InputError } from "../common/errors.js";
import { printable } from "../common/text.js";
import { Survey } from "../inspect/survey.js";
import type { Profile } from "../profile/profile.js";
import { knownScale } from "../replay/calibration.js";
import type { Half, Tally } from "../tune/score.js";
import { expectationFile } from "./expectation.js";
import { runTasks } from "./pool.js";
import { type FileOptions, openFileCoils } from "./recording.js";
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
  expectations: string[];
  /** The spectral lines of all the files, the strongest first. */
  linesHz: number[];
  warnings: string[];
}

/** Reads each recording once, for what is wrong with it and what disturbs it. `expect` defaults to its own folder. */
export async function recordingCases(
  files: string[],
  options: FileOptions & { profile: Profile },
  expect: string | undefined,
  toleranceS: number,
  onFile: () => void,
): Promise<Recordings> {
  if (options.right !== undefined && files.length > 1) throw new InputError("--right goes with one recording");
  const strengths = new Map<number, number>();
  const warnings: string[] = [];
  const expectations: string[] = [];
  for (const path of files) {
    const coils = await openFileCoils(path, options);
    const { sampleRateHz, input, taps } = coils;
    if (!coils.repeatable) throw new InputError("tune reads a recording many times, and a pipe once; save it first");
    if (!knownScale(coils, options.scaleA)) {
      throw new InputError(`${printable(path)}: it states no scale, and thresholds need one; give it with --scale A`);
    }
    expectations.push(await expectationFile(path, expect ?? dirname(path)));
    const channels = Array.from({ length: input.channelCount }, () => taps.left.recording.channels[taps.left.channel]);
    const survey = new Survey({ sampleRateHz, layout: input, channels });
    for await (const frames of coils.frames()) survey.add(frames);
    // Side bands stay in, since a line can lie on one. A notch there gains nothing, and is dropped for that.
    for (const { frequencyHz, levels } of survey.lines([input.left, input.right], options.profile, null)) {
      strengths.set(frequencyHz, Math.max(strengths.get(frequencyHz) ?? 0, ...levels));
    }
    warnings.push(...coils.warnings().map((text) => `${printable(path)}: ${text}`));
    onFile();
  }
  const linesHz = [...strengths].sort(([, a], [, b]) => b - a).map(([hertz]) => hertz);
  const byFile = files.length >= MIN_FILES_TO_SPLIT;
  const numbers = (half?: Half): number[] =>
    [...files.keys()].filter((at) => !half || !byFile || at % 2 === (half === "tuning" ? 0 : 1));
  const plan: Cases["plan"] = (profiles, cases, half) => {
    const ofHalf = numbers(half);
    return cases.flatMap((at, firstCase) => {
      const [path, expect] = [files[ofHalf[at]], expectations[ofHalf[at]]];
      const task = { path, expect, toleranceS, half: byFile ? undefined : half };
      return profiles.map((profile, firstProfile) => ({
        task: { ...task, options: { ...options, profile } },
        firstCase,
        firstProfile,
      }));
    });
  };
  return { count: (half) => numbers(half).length, plan, expectations, linesHz, warnings };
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
