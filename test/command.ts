import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll } from "vitest";

/** Runs the built command. */
export const atbeg = (...words) => spawnSync(process.execPath, ["dist/cli.cjs", ...words], { encoding: "utf8" });

/** An empty folder that goes when the file's tests have run. Call it at the top of the file. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "atbeg-"));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
