import { stat } from "node:fs/promises";
import { InputError } from "../common/errors.js";
import type { ByteSource } from "../recording/source.js";
import { type Coils, openCoils } from "../replay/coils.js";
import { prepareReplay, type Replay, type ReplayOptions } from "../replay/replay.js";
import { fileSource } from "./source.js";

export interface FileOptions extends ReplayOptions {
  /** The right coil's file, where it has one of its own. */
  right?: string;
}

/** The sources of a recording, and of its right coil if that is apart. `onRead` is told of the bytes of the first. */
export async function fileSources(
  path: string,
  { right }: FileOptions,
  onRead?: (bytes: number) => void,
): Promise<[ByteSource, ByteSource?]> {
  const source = await fileSource(path);
  const counted: ByteSource = {
    ...source,
    async *blocks(offset: number): AsyncGenerator<Uint8Array> {
      for await (const block of source.blocks(offset)) {
        onRead?.(block.length);
        yield block;
      }
    },
  };
  if (right === undefined) return [onRead ? counted : source];
  const [one, other] = await Promise.all([path, right].map((name) => stat(name).catch(() => null)));
  if (path === right || (one?.ino && one.ino === other?.ino && one.dev === other.dev)) {
    throw new InputError("--right names the same file; each rail must confirm a code by itself");
  }
  return [onRead ? counted : source, await fileSource(right)];
}

/** Opens the coils in a file; "-" is standard input. The scale is not settled yet. */
export async function openFileCoils(
  path: string,
  options: FileOptions,
  onRead?: (bytes: number) => void,
): Promise<Coils> {
  const [source, right] = await fileSources(path, options, onRead);
  return openCoils(source, options, right);
}

/** Opens a file and settles its scale, ready for `replayAll` or `replayEvents`. */
export async function openReplay(
  path: string,
  options: FileOptions,
  onRead?: (bytes: number) => void,
): Promise<Replay> {
  return prepareReplay(await openFileCoils(path, options, onRead), options);
}
