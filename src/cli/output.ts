import { once } from "node:events";
import { access } from "node:fs/promises";
import { dirname } from "node:path";
import { InputError } from "../common/errors.js";
import { printable } from "../common/text.js";
import { fileError, refuseOverwrite, writeAtomically } from "../node/files.js";
import { isFolder } from "../node/folders.js";

/** Writes results to stdout as they come, or else to a file: whole, and never over one of `inputs`. */
export async function writeOutput(
  path: string | undefined,
  parts: Iterable<string> | AsyncIterable<string>,
  inputs: readonly (string | undefined)[],
): Promise<void> {
  if (path !== undefined && path !== "-") return writeAtomically(path, parts, inputs);
  for await (const part of parts) if (!process.stdout.write(part)) await once(process.stdout, "drain");
}

/** Refuses an output that cannot be written: before hours of work, not after. */
export async function checkOutput(path: string | undefined, inputs: readonly (string | undefined)[]): Promise<void> {
  if (path === undefined || path === "-") return;
  if (path === "") throw new InputError("the output's name is empty; give one, as in -o result.txt");
  await refuseOverwrite(path, inputs);
  if (await isFolder(path)) throw new InputError(`cannot write ${printable(path)}: it is a folder`);
  await access(dirname(path)).catch((error) => Promise.reject(fileError(error, "write", path)));
}

export function warn(text: string): void {
  process.stderr.write(`atbeg: warning: ${text}\n`);
}
