import { stat } from "node:fs/promises";
import { InputError } from "../common/errors.js";
import { descriptorOf } from "../node/files.js";
import { checkWritable, type Inputs, type Parts, writeAtomically } from "../node/writing.js";

const STDOUT = "/dev/stdout";

/**
 * Writes results to stdout as they come, or else to a file: whole, and never over one of `inputs`. A reader such as
 * `head` that leaves early stops parts that are still being made, unless a verdict needs them to `runToEnd`.
 */
export function writeOutput(path: string | undefined, parts: Parts, inputs: Inputs, runToEnd = false): Promise<void> {
  return writeAtomically(named(path), parts, inputs, runToEnd);
}

/** Refuses an output that cannot be written: before hours of work, not after. */
export function checkOutput(path: string | undefined, inputs: Inputs): Promise<void> {
  return checkWritable(named(path), inputs);
}

/** Whether an output is stdout, another open file or a device, and so has no folder for files beside it. */
export async function isStream(path: string): Promise<boolean> {
  if (descriptorOf(named(path)) !== undefined) return true;
  return (await stat(path).catch(() => null))?.isCharacterDevice() ?? false;
}

function named(path = "-"): string {
  if (path === "") throw new InputError("the output's name is empty; give one, as in -o result.txt");
  return path === "-" ? STDOUT : path;
}

const warned = new Set<string>();

/** Once, however many stages notice it. */
export function warn(text: string): void {
  if (warned.has(text)) return;
  warned.add(text);
  process.stderr.write(`atbeg: warning: ${text}\n`);
}
