import { InputError } from "../common/errors.js";
import { printable } from "../common/text.js";
import { openRaw } from "./raw.js";
import type { Recording, RecordingOptions } from "./recording.js";
import { ByteReader, type ByteSource, tagAt } from "./source.js";
import { openWav, WAV_MAGICS } from "./wav.js";

/** Recognises a recording by its content, and reads its header. Errors name the file. */
export async function openRecording(source: ByteSource, options: RecordingOptions = {}): Promise<Recording> {
  const reader = new ByteReader(source);
  try {
    const recording = await openByContent(reader, options);
    return { ...recording, frames: (first) => withName(recording.frames(first), source.name) };
  } catch (error) {
    throw named(error, source.name);
  } finally {
    await reader.release();
  }
}

async function openByContent(reader: ByteReader, options: RecordingOptions): Promise<Recording> {
  const start = await reader.peek(12);
  if (start.length === 0) throw new InputError("it is empty; check the export or the command that wrote it");
  const isWav = WAV_MAGICS.includes(tagAt(start, 0));
  if (options.raw && isWav) throw new InputError("it is a WAV, which states its own format; leave out --raw");
  if (options.raw) return openRaw(reader, options.raw, options);
  if (isWav) return openWav(reader, options);
  const { openText } = await import("./text.js");
  return openText(reader, options);
}

async function* withName(frames: AsyncGenerator<Uint8Array>, name: string): AsyncGenerator<Uint8Array> {
  try {
    yield* frames;
  } catch (error) {
    throw named(error, name);
  }
}

/** Puts a file's name before an InputError's message. Any other error is returned as it is. */
export function named(error: unknown, name: string): unknown {
  return error instanceof InputError ? new InputError(`${printable(name)}: ${error.message}`) : error;
}
