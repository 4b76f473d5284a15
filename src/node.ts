// The library for Node: all of `atbeg`, and recordings in files. What is exported here is promised for good.
import { type FileOptions, openReplay } from "./node/recording.js";
import { type RecordingResult, type ReplayEvent, replayAll, replayEvents } from "./replay/replay.js";

export * from "./index.js";
export type { FileOptions, RecordingResult, ReplayEvent };

/** Decodes a WAV, text or raw recording, as `atbeg decode --format json` does. Unusable input throws an InputError. */
export async function decodeFile(path: string, options: FileOptions = {}): Promise<RecordingResult> {
  return replayAll(await openReplay(path, options));
}

/** The same, event by event as the file is read. "-" is standard input. */
export async function* streamFile(path: string, options: FileOptions = {}): AsyncGenerator<ReplayEvent> {
  for await (const events of replayEvents(await openReplay(path, options))) yield* events;
}
