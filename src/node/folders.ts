import { readdir, stat } from "node:fs/promises";
import { join } from "node:path";
import { InputError } from "../common/errors.js";
import { printable } from "../common/text.js";
import { fileError } from "./files.js";

/** What lies beside recordings and is plainly none: expectations, profiles, notes and pictures. */
const COMPANION =
  /^\.|^(readme|licen[cs]e|thumbs\.db|desktop\.ini)|\.(labels\.txt|jsonl?|ya?ml|md|html?|pdf|docx?|png|jpe?g|svg)$/i;

export async function isFolder(path: string): Promise<boolean> {
  return (await stat(path).catch(() => null))?.isDirectory() ?? false;
}

/** The files that were named, and those in the folders that were named, at any depth and in natural order. */
export async function listRecordings(paths: readonly string[]): Promise<string[]> {
  const files: string[] = [];
  for (const path of paths) {
    const found = (await isFolder(path)) ? await filesIn(path) : [path];
    if (found.length === 0)
      throw new InputError(`${printable(path)} holds no recordings; name a file or another folder`);
    files.push(...found);
  }
  return files;
}

/** Links to folders are not followed, since they may form a loop. */
async function filesIn(folder: string): Promise<string[]> {
  const entries = await readdir(folder, { withFileTypes: true }).catch((error) => {
    throw fileError(error, "read", folder);
  });
  const files: string[] = [];
  for (const entry of entries.sort((a, b) => a.name.localeCompare(b.name, "en", { numeric: true }))) {
    const path = join(folder, entry.name);
    if (COMPANION.test(entry.name)) continue;
    if (entry.isDirectory()) files.push(...(await filesIn(path)));
    else if ((await stat(path).catch(() => null))?.isFile()) files.push(path);
  }
  return files;
}
