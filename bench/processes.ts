// Whole processes, timed in turn so that a busy moment hits them all alike.
import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { quantile } from "../src/common/statistics.js";

const GNU_TIME = "/usr/bin/time";
const ROUNDS = Number(process.env.ROUNDS ?? 5);

/** Removed when the benchmark ends. */
export const folder = mkdtempSync(join(tmpdir(), "atbeg-bench-"));
process.on("exit", () => rmSync(folder, { recursive: true }));
process.on("SIGINT", () => process.exit(130));

export const FLOOR = [process.execPath, "bench/peers/floor.js"];
export const DECODE = [process.execPath, "dist/cli.cjs", "decode", "--format", "json"];

export interface Timing {
  seconds: number[];
  /** NaN without GNU time. */
  peakMiB: number;
}

export const median = (values: number[]): number => quantile(values, 0.5);

export function succeeds([program, ...words]: string[]): boolean {
  return spawnSync(program, words, { stdio: "ignore" }).status === 0;
}

export function timeInTurn(commands: string[][]): Timing[] {
  const timings = commands.map((): Timing => ({ seconds: [], peakMiB: 0 }));
  const memoryFile = join(folder, "memory");
  const wrapper = existsSync(GNU_TIME) ? [GNU_TIME, "-f", "%M", "-o", memoryFile] : [];
  // Round 0 fills the page cache.
  for (let round = 0; round <= ROUNDS; round++) {
    commands.forEach((command, index) => {
      const start = performance.now();
      if (!succeeds([...wrapper, ...command])) throw new Error(`failed: ${command.join(" ")}`);
      if (round > 0) timings[index].seconds.push((performance.now() - start) / 1000);
      const peakMiB = wrapper.length > 0 ? Number(readFileSync(memoryFile, "utf8")) / 1024 : Number.NaN;
      timings[index].peakMiB = Math.max(timings[index].peakMiB, peakMiB);
    });
  }
  return timings;
}
