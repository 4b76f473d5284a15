import { createReadStream, fstat, type Stats } from "node:fs";
import { open, realpath, rename, rm, stat, writeFile } from "node:fs/promises";
import { promisify } from "node:util";
import { InputError } from "../common/errors.js";
import { printable } from "../common/text.js";

const MAX_SMALL_FILE_BYTES = 1024 * 1024;

const CAUSES: Record<string, string> = {
  ENOENT: "no such file or folder",
  EACCES: "permission denied",
  EISDIR: "it is a folder",
  ENOTDIR: "part of the path is not a folder",
  ENOSPC: "the disk is full",
};

/** Turns an error of the file system into a plain message. Any other error is returned as it is. */
export function fileError(error: unknown, verb: "read" | "write", path: string): unknown {
  const { code, syscall } = error as NodeJS.ErrnoException;
  if (!code || !syscall) return error;
  return new InputError(`cannot ${verb} ${printable(path)}: ${CAUSES[code] ?? code}`);
}

/** Reads and parses a text file of at most 1 MiB, such as a profile or a scenario. Errors name the file. */
export async function readSmallText<T>(path: string, parse: (text: string) => T): Promise<T> {
  try {
    const chunks: Buffer[] = [];
    for await (const chunk of createReadStream(path, { end: MAX_SMALL_FILE_BYTES })) chunks.push(chunk);
    const bytes = Buffer.concat(chunks);
    if (bytes.length > MAX_SMALL_FILE_BYTES) throw new InputError("it is larger than the limit of 1 MiB");
    const encoding = { fffe: "utf-16le", feff: "utf-16be" }[bytes.toString("hex", 0, 2)] ?? "utf-8";
    return parse(new TextDecoder(encoding).decode(bytes));
  } catch (error) {
    if (error instanceof InputError) throw new InputError(`${printable(path)}: ${error.message}`);
    throw fileError(error, "read", path);
  }
}

type Content = string | Uint8Array | Iterable<string | Uint8Array> | AsyncIterable<string | Uint8Array>;

/** Refuses an output path that is one of the inputs, under any name. Call it before long work. */
export async function refuseOverwrite(path: string, inputs: readonly (string | undefined)[]): Promise<void> {
  const target = await stat(path).catch(() => null);
  if (!target?.isFile()) return;
  for (const input of inputs) {
    const source = input === undefined ? null : await statOf(input).catch(() => null);
    if (source?.ino === target.ino && source.dev === target.dev) {
      throw new InputError(`${printable(path)} is an input of this command; choose another name for the output`);
    }
  }
}

/** "-" is standard input, which the shell may have opened on a file. */
function statOf(input: string): Promise<Stats> {
  return input === "-" ? promisify(fstat)(0) : stat(input);
}

/** Writes a file whole or not at all, and never over one of `inputs`. */
export async function writeAtomically(
  path: string,
  content: Content,
  inputs: readonly (string | undefined)[],
): Promise<void> {
  await refuseOverwrite(path, inputs);
  const target = await realpath(path).catch(() => path);
  const draft = `${target}.${process.pid}.part`;
  try {
    // A device or a pipe, such as /dev/stdout, must be written to, not replaced.
    if ((await stat(path).catch(() => null))?.isFile() === false) return await writeFile(path, content);
    const file = await open(draft, "wx");
    await writeFile(file, content).finally(() => file.close());
    await rename(draft, target);
  } catch (error) {
    // A reader that closes the pipe has what it wanted.
    if ((error as NodeJS.ErrnoException).code === "EPIPE") return;
    await rm(draft, { force: true }).catch(() => undefined);
    throw fileError(error, "write", path);
  }
}
