// Decodes off the page's thread, with the code and the wasm core of the command line.
import { InputError } from "../../common/errors.js";
import type { Profile } from "../../profile/profile.js";
import { type ByteSource, sourceOf } from "../../recording/source.js";
import { openRun } from "../../replay/run.js";
import { measureResponse, type Response } from "../../tune/response.js";
import { type Capture, captureRun, type InputOptions } from "../capture.js";
import { sortCoilFiles } from "../coil-files.js";
import type { Role } from "../pack.js";

export type Files = Partial<Record<Role, File[]>>;

export interface Job {
  files: Files;
  options: InputOptions;
  profile: Profile;
}

/** The last answer to a job is `done` or `error`. */
export type Answer =
  | { type: "response"; response: Response }
  | { type: "progress"; share: number }
  | { type: "done"; capture: Capture | null }
  | { type: "error"; text: string };

const answer = (message: Answer): void => postMessage(message);
const sizeOf = (files: readonly File[]): number => files.reduce((sum, { size }) => sum + size, 0);

/** The progress is how far into all of the files the last block lay. */
function watched(files: readonly File[]): ByteSource[] {
  const total = sizeOf(files);
  return files.map((file, index) => {
    const source = sourceOf(file, file.name);
    return {
      ...source,
      async *blocks(offset: number): AsyncGenerator<Uint8Array> {
        let at = sizeOf(files.slice(0, index)) + offset;
        for await (const block of source.blocks(offset)) {
          answer({ type: "progress", share: at / total });
          at += block.length;
          yield block;
        }
      },
    };
  });
}

async function decode({ files, options, profile }: Job): Promise<Capture | null> {
  answer({ type: "response", response: measureResponse(profile) });
  if (!files.recording) return null;
  const [right, [log] = []] = [files.right, files.train].map((some) => some?.map((file) => sourceOf(file, file.name)));
  const parts = watched(files.recording);
  const coils = right ? { parts, right } : await sortCoilFiles(parts, options);
  return captureRun(await openRun({ ...coils, log }, { ...options, profile }), {
    ...options,
    bytes: sizeOf(files.recording),
  });
}

addEventListener("message", ({ data }: MessageEvent<Job>) => {
  decode(data).then(
    (capture) => answer({ type: "done", capture }),
    (error: unknown) => {
      const unreadable =
        error instanceof DOMException && "a file has changed or gone since it was opened; open it again";
      answer({ type: "error", text: error instanceof InputError ? error.message : unreadable || String(error) });
    },
  );
});
