import { stat } from "node:fs/promises";
import { join, parse } from "node:path";
import { InputError } from "../common/errors.js";
import { printable } from "../common/text.js";
import { differencesFrom, parseExpectation } from "../replay/expect.js";
import type { RecordingResult } from "../replay/replay.js";
import type { Difference } from "../synth/truth.js";
import { readSmallText, systemPath } from "./files.js";
import { isFolder } from "./folders.js";

/** The ground truth of the largest scenario is less than half of this. */
export const MAX_EXPECTATION_MIB = 64;

/** Reads what a recording should give, and returns its judge. A folder holds NAME.truth.json or NAME.labels.txt. */
export async function readExpectation(
  recording: string,
  path: string,
  toleranceS: number,
): Promise<(result: RecordingResult) => Difference[]> {
  const truth = await readSmallText(
    await expectationFile(recording, path),
    (text) => parseExpectation(text, toleranceS),
    MAX_EXPECTATION_MIB,
  );
  return (result) => differencesFrom(result, truth);
}

/** `path` itself, or the recording's file in that folder. */
export async function expectationFile(recording: string, path: string): Promise<string> {
  return (await isFolder(path)) ? findIn(path, parse(recording.replace(/\.gz$/i, "")).name) : path;
}

async function findIn(folder: string, name: string): Promise<string> {
  const names = [`${name}.truth.json`, `${name}.labels.txt`];
  for (const file of names.map((it) => join(folder, it)))
    if (await stat(systemPath(file)).catch(() => null)) return file;
  throw new InputError(printable(`${folder} has no ${names.join(" or ")}; add one, or name the file to expect`));
}
