import { once } from "node:events";
import { writeAtomically } from "../node/files.js";

/** Writes results to stdout as they come, or else to a file: whole, and never over one of `inputs`. */
export async function writeOutput(
  path: string | undefined,
  parts: Iterable<string> | AsyncIterable<string>,
  inputs: readonly (string | undefined)[],
): Promise<void> {
  if (path !== undefined && path !== "-") return writeAtomically(path, parts, inputs);
  for await (const part of parts) if (!process.stdout.write(part)) await once(process.stdout, "drain");
}

export function warn(text: string): void {
  process.stderr.write(`atbeg: warning: ${text}\n`);
}
