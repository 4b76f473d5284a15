import { InputError } from "../common/errors.js";
import type { Outcome } from "../replay/output/batch.js";
import { replayAll } from "../replay/replay.js";
import { readExpectation } from "./expectation.js";
import { type FileOptions, openReplay } from "./recording.js";

export interface DecodeTask {
  path: string;
  options: FileOptions;
  /** A folder with an expectation for each recording, or one file for all. */
  expect?: { path: string; toleranceS: number };
}

export default async function decodeTask({ path, options, expect }: DecodeTask): Promise<Outcome> {
  try {
    const judge = expect && (await readExpectation(path, expect.path, expect.toleranceS));
    const result = await replayAll(await openReplay(path, options));
    return { ...result, differences: judge?.(result) };
  } catch (error) {
    if (error instanceof InputError) return { input: { file: path }, error: error.message };
    throw error;
  }
}
