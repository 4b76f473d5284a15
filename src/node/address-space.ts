import { readFileSync } from "node:fs";

const GIB = 2 ** 30;
/** Node reserves 1.1 GiB for itself and 0.7 GiB for each thread, most of it never used. The rest is for data. */
const PROCESS_BYTES = 2 * GIB;
const THREAD_BYTES = GIB;

/** What `ulimit -v` allows, as clusters set it. Linux alone enforces such a limit. */
export function addressLimitBytes(): number {
  try {
    return Number(/^Max address space +(\d+)/m.exec(readFileSync("/proc/self/limits", "latin1"))?.[1] ?? Infinity);
  } catch {
    return Infinity;
  }
}

/** As many of the `wanted` threads as the address space has room for. One too many would abort the process. */
export function threadsThatFit(wanted: number): number {
  return Math.max(1, Math.min(wanted, Math.floor((addressLimitBytes() - PROCESS_BYTES) / THREAD_BYTES)));
}
