// The library for Node: all of `atbeg`, and recordings in files. What is exported here is promised for good.
import { type FileOptions, openReplay, type Paths } from "./node/recording.js";
import { type RecordingResult, type ReplayEvent, replayAll, replayEvents } from "./replay/replay.js";
import { superviseReplay } from "./supervision/replay.js";
import type { StartState } from "./supervision/start.js";
import type { Supervision } from "./supervision/supervise.js";

export * from "./index.js";
export type { FileOptions, RecordingResult, ReplayEvent };

/** Decodes a file, or the files of one run, as `atbeg decode --format json` does. Bad input throws an InputError. */
export async function decodeFile(path: Paths, options: FileOptions = {}): Promise<RecordingResult> {
  return replayAll(await openReplay(path, options));
}

/** The same, event by event as the file is read. "-" is standard input. */
export async function* streamFile(path: Paths, options: FileOptions = {}): AsyncGenerator<ReplayEvent> {
  for await (const events of replayEvents(await openReplay(path, options))) yield* events;
}

/** Decodes a run and replays the on-board unit over it, as `atbeg supervise` does. */
export async function superviseFile(
  path: Paths,
  { startState, ...options }: FileOptions & { startState?: StartState },
): Promise<{ result: RecordingResult; supervision: Supervision }> {
  return superviseReplay(await openReplay(path, options), { startState });
}
