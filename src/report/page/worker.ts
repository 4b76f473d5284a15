// Decodes off the page's thread, with the code and the wasm core of the command line.
import { InputError } from "../../common/errors.js";
import type { Profile } from "../../profile/profile.js";
import { type ByteSource, sourceOf } from "../../recording/source.js";
import { openCoils } from "../../replay/coils.js";
import { prepareReplay } from "../../replay/replay.js";
import { readTrainLog } from "../../supervision/log-file.js";
import { measureResponse, type Response } from "../../tune/response.js";
import type { InputOptions, Role } from "../pack.js";
import { captureRun, type Run } from "../run.js";
import type { Spectrogram } from "../spectrogram.js";

export type Files = Partial<Record<Role, File>>;

export interface Job {
  files: Files;
  options: InputOptions;
  profile: Profile;
  spectrogram?: Spectrogram;
}

/** The last answer to a job is `done` or `error`. */
export type Answer =
  | { type: "response"; response: Response }
  | { type: "progress"; share: number }
  | { type: "done"; run: Run | null }
  | { type: "error"; text: string };

const answer = (message: Answer): void => postMessage(message);

function watched(file: File): ByteSource {
  const source = sourceOf(file, file.name);
  return {
    ...source,
    async *blocks(offset: number): AsyncGenerator<Uint8Array> {
      let at = offset;
      for await (const block of source.blocks(offset)) {
        answer({ type: "progress", share: at / file.size });
        at += block.length;
        yield block;
      }
    },
  };
}

async function decode({ files, options, profile, spectrogram }: Job): Promise<Run | null> {
  answer({ type: "response", response: measureResponse(profile) });
  if (!files.recording) return null;
  const train = files.train && (await readTrainLog(sourceOf(files.train, files.train.name)));
  const coils = await openCoils(
    watched(files.recording),
    options,
    files.right && sourceOf(files.right, files.right.name),
  );
  return captureRun(await prepareReplay(coils, { ...options, profile }), {
    train,
    offsetS: options.offsetS,
    spectrogram,
  });
}

addEventListener("message", ({ data }: MessageEvent<Job>) => {
  decode(data).then(
    (run) => answer({ type: "done", run }),
    (error: unknown) => {
      const unreadable =
        error instanceof DOMException && "a file has changed or gone since it was opened; open it again";
      answer({ type: "error", text: error instanceof InputError ? error.message : unreadable || String(error) });
    },
  );
});
