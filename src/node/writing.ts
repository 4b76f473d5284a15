import { constants, createWriteStream, existsSync, fstat, rmSync, type Stats, writeFileSync } from "node:fs";
import { access, type FileHandle, open, readlink, realpath, rename, stat, writeFile } from "node:fs/promises";
import { dirname, join, resolve } from "node:path";
import { promisify } from "node:util";
import { InputError } from "../common/errors.js";
import { printable } from "../common/text.js";
import { descriptorOf, fileError, isClosedPipe, STOP_SIGNALS, systemPath } from "./files.js";

type Part = string | Uint8Array;
export type Parts = Iterable<Part> | AsyncIterable<Part>;
export type Inputs = readonly (string | undefined)[];

const MAX_LINKS = 40;

/** Where a name leads: to a file that is open already, or to a path and what is there now. */
interface Target {
  path: string;
  fd?: number;
  existing: Stats | null;
}

/** Refuses an output that cannot be written or is one of `inputs`, under any name. Call it before long work. */
export async function checkWritable(path: string, inputs: Inputs): Promise<void> {
  try {
    const target = await targetOf(path, inputs);
    if (!isReplaced(target)) return;
    await withDraft(target, async () => undefined).catch((error) => {
      if (error.code !== "EACCES") throw error;
      throw new InputError(`cannot write ${printable(path)}: permission denied in its folder; choose another folder`);
    });
  } catch (error) {
    throw fileError(error, "write", path);
  }
}

/** Refuses a folder in which no file can be made. One that is not there yet is not made, only tried. */
export async function checkFolder(folder: string): Promise<void> {
  let nearest = resolve(folder);
  while (nearest !== dirname(nearest) && !existsSync(nearest)) nearest = dirname(nearest);
  await withDraft({ path: join(nearest, "file"), existing: null }, async () => undefined).catch((error) =>
    Promise.reject(fileError(error, "write", folder)),
  );
}

/**
 * Writes a file whole or not at all, with the permissions of the one that it replaces, and never over one of `inputs`.
 * A device, a pipe or a name such as /dev/stdout is written to as the parts come. If its reader leaves, that is
 * an error, unless the parts must still run to their end: then the rest is dropped.
 */
export async function writeAtomically(
  path: string,
  content: Part | Parts,
  inputs: Inputs,
  runToEnd = false,
): Promise<void> {
  const parts = typeof content === "string" || content instanceof Uint8Array ? [content] : content;
  try {
    const target = await targetOf(path, inputs);
    if (isReplaced(target)) await replace(target, parts);
    else await pour(target, parts, runToEnd || Array.isArray(parts));
  } catch (error) {
    throw fileError(error, "write", path);
  }
}

/** Refuses a file that is one of the inputs, where "-" is standard input: the shell may have opened it on a file. */
async function refuseOverwrite(name: string, file: Stats | null, inputs: Inputs): Promise<void> {
  for (const input of file?.isFile() ? inputs : []) {
    if (input === undefined) continue;
    const source = await (input === "-" ? promisify(fstat)(0) : stat(systemPath(input))).catch(() => null);
    if (source && source.ino === file?.ino && source.dev === file.dev) {
      throw new InputError(`${printable(name)} is an input of this command; choose another name for the output`);
    }
  }
}

async function targetOf(name: string, inputs: Inputs): Promise<Target> {
  const path = await followLinks(name);
  const fd = descriptorOf(path);
  const existing = await (fd === undefined ? stat(path) : promisify(fstat)(fd)).catch((error) =>
    error.code === "ENOENT" ? null : Promise.reject(error),
  );
  await refuseOverwrite(fd === 1 ? "the file that takes the output" : name, existing, inputs);
  const refusal = (cause: string): InputError => new InputError(`cannot write ${printable(name)}: ${cause}`);
  if (existing?.isDirectory() || /[\\/]$/.test(name)) throw refusal("it is a folder; name a file");
  if (existing && fd === undefined) {
    // Renaming would pass over the file's own permissions, and root passes `access`.
    if ((existing.mode & 0o222) === 0) throw refusal("it is read-only; choose another name, or allow it with chmod");
    await access(path, constants.W_OK);
  }
  return { path, fd, existing };
}

/** Unlike `realpath`, this follows a link to a file that is not there yet, and stops at /dev/stdout. */
async function followLinks(name: string): Promise<string> {
  let path = name;
  for (let hops = 0; hops < MAX_LINKS && descriptorOf(path) === undefined; hops++) {
    const next = await readlink(path).catch(() => null);
    if (next === null) break;
    path = resolve(await realpath(dirname(path)), next);
  }
  return path;
}

function isReplaced({ fd, existing }: Target): boolean {
  return fd === undefined && (existing?.isFile() ?? true);
}

async function replace(target: Target, parts: Parts): Promise<void> {
  const { path, existing } = target;
  await withDraft(target, async (file, draft) => {
    if (existing) {
      // Only root may give a file away, and some disks have no permissions at all.
      await file
        .chown(existing.uid, existing.gid)
        .catch(() => file.chown(-1, existing.gid))
        .catch(() => undefined);
      await file.chmod(existing.mode & 0o777).catch(() => undefined);
    }
    await writeFile(file, parts);
    await file.close();
    await rename(draft, path);
  });
}

/** A hidden file beside the target, which goes when `use` ends, and also when the process does. */
async function withDraft(
  { path, existing }: Target,
  use: (file: FileHandle, draft: string) => Promise<void>,
): Promise<void> {
  // Where this fails, removing the draft would fail too, and hide the cause.
  await access(`${dirname(path)}/.`, constants.X_OK);
  const draft = join(dirname(path), `.atbeg-${process.pid}-${Math.random().toString(36).slice(2)}.part`);
  const discard = (): void => {
    rmSync(draft, { force: true });
    for (const signal of STOP_SIGNALS) process.off(signal, stop);
    process.off("exit", discard);
  };
  const stop = (signal: NodeJS.Signals): void => {
    discard();
    process.kill(process.pid, signal);
  };
  for (const signal of STOP_SIGNALS) process.on(signal, stop);
  process.on("exit", discard);
  try {
    // Made in one step, so that no signal can find it half made.
    writeFileSync(draft, "", { flag: "wx", mode: existing ? 0o600 : 0o666 });
    const file = await open(draft, "r+");
    await use(file, draft).finally(() => file.close());
  } finally {
    discard();
  }
}

async function pour({ path, fd }: Target, parts: Parts, runToEnd: boolean): Promise<void> {
  const standard = fd === 1 ? process.stdout : fd === 2 ? process.stderr : undefined;
  const stream = standard ?? createWriteStream(path, { fd, autoClose: fd === undefined }).on("error", () => undefined);
  let hasReader = true;
  try {
    for await (const part of parts) {
      if (!hasReader) continue;
      const error = await new Promise((done) => stream.write(part, done));
      if (error && !(runToEnd && isClosedPipe(error))) throw error;
      hasReader = !error;
    }
  } finally {
    if (!standard) stream.end();
  }
}
