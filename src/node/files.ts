import { createReadStream } from "node:fs";
import { InputError, named } from "../common/errors.js";
import { printable } from "../common/text.js";

export const STOP_SIGNALS: readonly NodeJS.Signals[] = ["SIGINT", "SIGTERM", "SIGHUP"];

const CAUSES: Record<string, string> = {
  ENOENT: "no such file or folder",
  EACCES: "permission denied",
  EPERM: "permission denied",
  EISDIR: "it is a folder",
  ENOTDIR: "part of the path is not a folder",
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EFBIG: "it is past the limit on the size of a file (ulimit -f)",
  EROFS: "the disk is read-only",
  ELOOP: "its links form a loop",
  ENAMETOOLONG: "the name is too long",
  EMFILE: "too many files are open (ulimit -n)",
  EBADF: "it is not open for that",
  EIO: "the device reports an error",
};

/** Turns an error of the file system into a plain message. Any other error is returned as it is. */
export function fileError(error: unknown, verb: "read" | "write", path: string): unknown {
  const { code, syscall } = error as NodeJS.ErrnoException;
  if (!code || !syscall || isClosedPipe(error)) return error;
  // Node has replaced such bytes in the arguments before atbeg sees them.
  const isMangled = code === "ENOENT" && path.includes("\ufffd");
  const cause = isMangled ? "its name is not UTF-8; rename it, or name its folder" : (CAUSES[code] ?? code);
  return new InputError(`cannot ${verb} ${printable(path)}: ${cause}`);
}

export function isClosedPipe(error: unknown): boolean {
  return (error as NodeJS.ErrnoException | undefined)?.code === "EPIPE";
}

/** The number of the open file that a name such as /dev/stdout or /dev/fd/3 stands for. */
export function descriptorOf(path: string): number | undefined {
  const standard = ["/dev/stdin", "/dev/stdout", "/dev/stderr"].indexOf(path);
  const number = /^\/(?:dev|proc\/self)\/fd\/(\d{1,6})$/.exec(path)?.[1];
  return standard >= 0 ? standard : number === undefined ? undefined : +number;
}

/** A name from a folder as text. If it is not UTF-8, each byte from 0x80 becomes U+DC80 and up, as in Python. */
export function nameOf(bytes: Buffer): string {
  const text = bytes.toString();
  if (bytes.equals(Buffer.from(text))) return text;
  return String.fromCharCode(...Array.from(bytes, (byte) => (byte < 0x80 ? byte : 0xdc00 + byte)));
}

/** A path as the file system knows it, also if a part came from `nameOf`. */
export function systemPath(path: string): string | Buffer {
  if (!/\p{Cs}/u.test(path)) return path;
  return Buffer.concat([...path].map((char) => Buffer.from(char, /\p{Cs}/u.test(char) ? "latin1" : "utf8")));
}

/** Reads and parses a text file that is held whole, such as a profile or a scenario. Errors name the file. */
export async function readSmallText<T>(path: string, parse: (text: string) => T, maxMiB = 1): Promise<T> {
  try {
    const maxBytes = maxMiB * 2 ** 20;
    const bytes = Buffer.concat(await createReadStream(systemPath(path), { end: maxBytes }).toArray());
    if (bytes.length > maxBytes) throw new InputError(`it is larger than the limit of ${maxMiB} MiB`);
    const start = bytes.toString("latin1", 0, 4);
    const isWide = { "utf-16le": /^\xff\xfe|^([^\0]\0){2}/, "utf-16be": /^\xfe\xff|^(\0[^\0]){2}/ };
    const text = new TextDecoder(Object.entries(isWide).find(([, mark]) => mark.test(start))?.[0]).decode(bytes);
    if (text.includes("\0")) throw new InputError("it is not text in UTF-8 or UTF-16; is this the right file?");
    return parse(text);
  } catch (error) {
    throw error instanceof InputError ? named(error, path) : fileError(error, "read", path);
  }
}
