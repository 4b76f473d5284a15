// The library for Node: all of `atbeg`, and recordings in files. What is exported here is promised for good.
import { type FileOptions, openReplay, type Paths } from "./node/recording.js";
import { type RecordingResult, type ReplayEvent, replayAll, replayEvents } from "./replay/replay.js";

export * from "./index.js";
export type { FileOptions, RecordingResult, ReplayEvent };

/** Decodes a recording, or the files of one run, as `atbeg decode --format json` does. Unusable input throws an InputError. */
export async function decodeFile(path: Paths, options: FileOptions = {}): Promise<RecordingResult> {
  return replayAll(await openReplay(path, options));
}

/** The same, event by event as the file is read. "-" is standard input. */
export async function* streamFile(path: Paths, options: FileOptions = {}): AsyncGenerator<ReplayEvent> {
  for await (const events of replayEvents(await openReplay(path, options))) yield* events;
}
