import { stat } from "node:fs/promises";
import { InputError } from "../common/errors.js";
import { printable } from "../common/text.js";
import type { ByteSource } from "../recording/source.js";
import { type Coils, coilsOf } from "../replay/coils.js";
import type { RunOptions } from "../replay/options.js";
import { type Replay, replayOf } from "../replay/replay.js";
import { openRun, type Run } from "../replay/run.js";
import { fileSource } from "./source.js";

/** A file, or the files to join. "-" is standard input. */
export type Paths = string | readonly string[];

export interface FileOptions extends RunOptions {
  /** The right coil's file or files, where it has its own. */
  right?: Paths;
  /** The train's log. */
  train?: string;
}

/** Opens a run in files. `onRead` is told of the bytes that are read from `paths`. */
export async function openFileRun(paths: Paths, options: FileOptions, onRead?: (bytes: number) => void): Promise<Run> {
  const { right, train, ...runOptions } = options;
  const [names, rightNames] = [[paths].flat(), [right ?? []].flat()];
  if (train === "-" && [...names, ...rightNames].includes("-")) {
    throw new InputError("only one of the recording and the log can be piped");
  }
  const parts = await sourcesOf(names);
  await refuseRepeats(names, rightNames);
  const sources = {
    parts: onRead ? parts.map((source) => counted(source, onRead)) : parts,
    right: right === undefined ? undefined : await sourcesOf(rightNames),
    log: train === undefined ? undefined : await fileSource(train),
  };
  return openRun(sources, runOptions);
}

/** Opens the coils in a file. The scale is not settled yet. */
export async function openFileCoils(paths: Paths, options: FileOptions): Promise<Coils> {
  const run = await openFileRun(paths, options);
  return coilsOf(run.left, run.right, run.options, run.repeatable);
}

/** Opens a run and settles its scale, ready for `replayAll` or `replayEvents`. */
export async function openReplay(
  paths: Paths,
  options: FileOptions,
  onRead?: (bytes: number) => void,
): Promise<Replay> {
  return replayOf(await openFileRun(paths, options, onRead));
}

/** One after another, since there may be more files than can be open at once. */
async function sourcesOf(paths: readonly string[]): Promise<ByteSource[]> {
  const sources: ByteSource[] = [];
  for (const path of paths) sources.push(await fileSource(path));
  return sources;
}

async function refuseRepeats(paths: readonly string[], rightPaths: readonly string[]): Promise<void> {
  const seen = new Map<string, number>();
  for (const [at, path] of [...paths, ...rightPaths].entries()) {
    const facts = await stat(path, { bigint: true }).catch(() => null);
    const identity = facts?.ino ? `${facts.dev}:${facts.ino}` : path;
    const earlier = seen.get(identity);
    if (earlier !== undefined && earlier < paths.length && at >= paths.length) {
      throw new InputError("--right names the same file; each rail must confirm a code by itself");
    }
    if (earlier !== undefined) throw new InputError(`${printable(path)} is named twice; a run has each file once`);
    seen.set(identity, at);
  }
}

function counted(source: ByteSource, onRead: (bytes: number) => void): ByteSource {
  return {
    ...source,
    async *blocks(offset: number): AsyncGenerator<Uint8Array> {
      for await (const block of source.blocks(offset)) {
        onRead(block.length);
        yield block;
      }
    },
  };
}
