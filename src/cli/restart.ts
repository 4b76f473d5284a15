import { fstatSync } from "node:fs";
import { InputError } from "../common/errors.js";
import { addressLimitBytes } from "../node/address-space.js";
import { descriptorOf, STOP_SIGNALS } from "../node/files.js";

const NO_GUARDS = "--disable-wasm-trap-handler";
/** 256 MiB, in pages of 64 KiB. */
const SMALL_MEMORY = "--wasm-max-mem-pages=4096";

/** V8 reserves 10 GiB around each decoder's memory, unless Node was started without these guard regions. */
export function needsRestart(): boolean {
  return !process.execArgv.includes(SMALL_MEMORY) && addressLimitBytes() < Infinity;
}

/** Runs the command in a Node that reserves little, and ends as that does. */
export async function restart(words: readonly string[]): Promise<void> {
  if (!process.allowedNodeEnvironmentFlags.has(NO_GUARDS)) {
    throw new InputError(
      "under a limit on virtual memory (ulimit -v), atbeg needs Node 20.15 or later; or lift the limit",
    );
  }
  const { spawn } = await import("node:child_process");
  const flags = [...process.execArgv, NO_GUARDS, SMALL_MEMORY];
  const child = spawn(process.execPath, [...flags, process.argv[1], ...words], { stdio: descriptorsOf(words) });
  for (const signal of STOP_SIGNALS) process.on(signal, () => child.kill(signal));
  const [status, signal] = await new Promise<[number | null, NodeJS.Signals | null]>((resolve, reject) =>
    child.on("error", reject).on("exit", (...end) => resolve(end)),
  );
  process.exitCode = status ?? 2;
  if (signal) process.removeAllListeners(signal).kill(process.pid, signal);
}

/** The standard three, and those that the arguments name: a shell turns `<(...)` into /dev/fd/63. */
function descriptorsOf(words: readonly string[]): (number | "ignore")[] {
  const named = words.flatMap((word) => descriptorOf(word.replace(/^--[\w-]+=/, "")) ?? []).filter(isOpen);
  return Array.from({ length: Math.max(2, ...named) + 1 }, (_, fd) => (fd <= 2 || named.includes(fd) ? fd : "ignore"));
}

function isOpen(fd: number): boolean {
  try {
    return Boolean(fstatSync(fd));
  } catch {
    return false;
  }
}
