import { readdir, realpath, stat } from "node:fs/promises";
import { join, resolve, sep } from "node:path";
import { InputError } from "../common/errors.js";
import { printable } from "../common/text.js";
import { fileError, nameOf, systemPath } from "./files.js";

/** What lies beside recordings and is plainly none: expectations, profiles, notes, pictures and unfinished files. */
const COMPANIONS = [
  /^(readme|licen[cs]e)(-mit|-apache|(\.\w+)?\.txt|\.rst)?$|^(thumbs\.db|desktop\.ini)$/i,
  /\.(labels\.txt|jsonl?|ya?ml|md|html?|pdf|docx?|png|jpe?g|svg|tdms_index|part)$/i,
];

/** A recording, or something that may be or hold one and cannot be read, with the reason. */
export interface Entry {
  path: string;
  error?: string;
}

export async function isFolder(path: string): Promise<boolean> {
  return (await stat(path).catch(() => null))?.isDirectory() ?? false;
}

/** The files that were named, and those in the folders that were named, at any depth and in natural order. */
export async function findRecordings(paths: readonly string[]): Promise<Entry[]> {
  const found: Entry[][] = [];
  for (const path of paths) {
    const entries = (await isFolder(path)) ? await entriesIn(path, [await placeOf(path)]) : [{ path }];
    const error = `${printable(path)} holds no recordings; name a file or another folder`;
    if (entries.length === 0 && paths.length === 1) throw new InputError(error);
    found.push(entries.length > 0 ? entries : [{ path, error }]);
  }
  return found.flat();
}

/** The same, for work that needs all of them: what cannot be read is refused. */
export async function listRecordings(paths: readonly string[]): Promise<string[]> {
  return (await findRecordings(paths)).map(({ path, error }) => {
    if (error) throw new InputError(error);
    return path;
  });
}

/** The files of one run. Its log may lie in the same folder, or match the same pattern, and is left out. */
export async function listParts(paths: readonly string[], log: string | undefined): Promise<string[]> {
  return (await listRecordings(paths)).filter((path) => log === undefined || resolve(path) !== resolve(log));
}

/** `covered` holds the real places of the folders being listed. A link into or above one would give files twice. */
async function entriesIn(folder: string, covered: string[]): Promise<Entry[]> {
  const listed = await readdir(systemPath(folder), { encoding: "buffer", withFileTypes: true }).catch(
    (error: Error) => error,
  );
  if (listed instanceof Error) return [unreadable(folder, listed)];
  const named = listed.map((it) => ({ name: nameOf(it.name), isLink: it.isSymbolicLink() }));
  const found: Entry[][] = [];
  for (const { name, isLink } of named.sort((a, b) => a.name.localeCompare(b.name, "en", { numeric: true }))) {
    if (name.startsWith(".")) continue;
    const path = join(folder, name);
    const facts = await stat(systemPath(path)).catch((error: NodeJS.ErrnoException) => error);
    if (!(facts instanceof Error) && facts.isDirectory()) {
      if (isLink) {
        const place = await placeOf(path);
        if (covered.some((it) => it.startsWith(place) || place.startsWith(it))) continue;
        covered.push(place);
      }
      found.push(await entriesIn(path, covered));
    } else if (COMPANIONS.some((pattern) => pattern.test(name))) continue;
    else if (!(facts instanceof Error)) {
      found.push([facts.isFile() ? { path } : unreadable(path, "it is a pipe or a device; decode it by itself")]);
    } else found.push([unreadable(path, isLink && facts.code === "ENOENT" ? "it is a link to nothing" : facts)]);
  }
  return found.flat();
}

async function placeOf(folder: string): Promise<string> {
  return join(await realpath(systemPath(folder), "latin1"), sep);
}

function unreadable(path: string, cause: Error | string): Entry {
  if (typeof cause === "string") return { path, error: `cannot read ${printable(path)}: ${cause}` };
  return { path, error: (fileError(cause, "read", path) as Error).message };
}
