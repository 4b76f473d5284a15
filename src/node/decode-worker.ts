import { InputError } from "../common/errors.js";
import { printable } from "../common/text.js";
import type { Outcome } from "../replay/output/batch.js";
import { replayAll } from "../replay/replay.js";
import { readExpectation } from "./expectation.js";
import type { Entry } from "./folders.js";
import { type FileOptions, openReplay } from "./recording.js";

export interface DecodeTask extends Entry {
  options: FileOptions;
  /** A folder with an expectation for each recording, or one file for all. */
  expect?: { path: string; toleranceS: number };
}

export default async function decodeTask({ path, error, options, expect }: DecodeTask): Promise<Outcome> {
  // Half a surrogate pair, which stands for a byte that is not UTF-8, would spoil the JSON for strict readers.
  const file = path.replace(/\p{Cs}/gu, printable);
  if (error) return { input: { file }, error };
  try {
    const judge = expect && (await readExpectation(path, expect.path, expect.toleranceS));
    const result = await replayAll(await openReplay(path, options));
    return { ...result, input: { ...result.input, file }, differences: judge?.(result) };
  } catch (error) {
    if (error instanceof InputError) return { input: { file }, error: error.message };
    throw error;
  }
}
