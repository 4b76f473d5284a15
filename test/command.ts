import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { afterAll } from "vitest";

export const CLI = resolve("dist/cli.cjs");

/** Runs the built command, with options of `spawnSync` such as `cwd` and `input`. */
export const runCommand = (words, options = {}) =>
  spawnSync(process.execPath, [CLI, ...words], { encoding: "utf8", maxBuffer: 1e7, ...options });

export const atbeg = (...words) => runCommand(words);

/** An empty folder that goes when the file's tests have run. Call it at the top of the file. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "atbeg-"));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
