import { InputError } from "../common/errors.js";
import { printable } from "../common/text.js";
import type { Profile } from "../profile/profile.js";
import { replayAll } from "../replay/replay.js";
import { tallyByWitnesses, type Witness } from "../tune/field.js";
import { type Decoded, type Half, halfOf, type Tally, tallyOf } from "../tune/score.js";
import { suiteCase, tallyCase } from "../tune/suite.js";
import { readExpectation } from "./expectation.js";
import { type FileOptions, openReplay } from "./recording.js";

export interface SuiteTask {
  seed: number;
  cases: number[];
  /** The cases have the test signals that this profile demands. */
  base: Profile;
  profiles: readonly Profile[];
}

export interface FileTask {
  path: string;
  options: FileOptions;
  judge: { expect: string; toleranceS: number } | { witnesses: Witness[] };
  /** Default: all of the recording counts. */
  half?: Half;
}

/** For each case, a tally for each profile. A recording is one case, with the one profile of its options. */
export default async function tuneTask(task: SuiteTask | FileTask): Promise<Tally[][]> {
  if ("path" in task) return [[await tallyFile(task)]];
  const { seed, cases, base, profiles } = task;
  return cases.map((index) => tallyCase(suiteCase(seed, index, base), profiles));
}

async function tallyFile({ path, options, judge: by, half }: FileTask): Promise<Tally> {
  const result = await replayAll(await openReplay(path, options), { skipCauses: true });
  const { segments } = result;
  if ("witnesses" in by) return tallyByWitnesses(segments, by.witnesses, half);
  const differences = await readExpectation(path, by.expect, by.toleranceS);
  const endS = segments.at(-1)?.endS ?? 0;
  if (differences(result).some((it) => it.startS >= endS && it.endS > endS)) {
    throw new InputError(`${printable(path)} ends before its expected result does; check --expect, or give --to`);
  }
  const judge: Decoded["judge"] = (others) => differences({ ...result, segments: others as typeof segments });
  return tallyOf({ segments, judge }, half && halfOf(half, endS));
}
