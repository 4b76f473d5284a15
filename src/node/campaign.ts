import { basename } from "node:path";
import { InputError } from "../common/errors.js";
import { printable } from "../common/text.js";
import { DEFAULT_PROFILE } from "../profile/profile.js";
import { knownScale } from "../replay/calibration.js";
import { ampereBlocks } from "../replay/coils.js";
import type { Block } from "../synth/block.js";
import type { JobResult, Task } from "../verify/job.js";
import type { Campaign, Job } from "../verify/plan.js";
import { type Excerpt, excerpts, type RecordingFacts, survey } from "../verify/recording.js";
import { type PoolOptions, runTasks } from "./pool.js";
import { type FileOptions, openFileCoils } from "./recording.js";

const MIN_RECORDING_S = 5;

/** A recording that has been decoded once, undisturbed. */
export interface Surveyed {
  facts: RecordingFacts;
  warnings: string[];
  excerpts(): AsyncGenerator<Excerpt>;
}

export async function surveyFile(path: string, options: FileOptions): Promise<Surveyed> {
  const coils = await openFileCoils(path, options);
  if (!coils.repeatable)
    throw new InputError("verify reads a recording twice, which a pipe does not allow; save it first");
  const calibration = knownScale(coils, options.scaleA, options.rightScaleA);
  if (!calibration) {
    throw new InputError(
      `${printable(path)}: it states no scale, and verify never estimates one; give it with --scale A`,
    );
  }
  const { sampleRateHz } = coils;
  const { scaleA, rightScaleA } = calibration;
  async function* blocks(): AsyncGenerator<Block> {
    let firstFrame = 0;
    for await (const { left, right } of ampereBlocks(coils, scaleA, rightScaleA)) {
      yield { left, right, sampleRateHz, firstFrame };
      firstFrame += left.length;
    }
  }
  const { facts, carried } = await survey(basename(path), sampleRateHz, blocks(), options.profile ?? DEFAULT_PROFILE);
  if (facts.frames < MIN_RECORDING_S * sampleRateHz) {
    throw new InputError(
      `${printable(path)}: a false code needs time to form; give ${MIN_RECORDING_S} s of signal or more`,
    );
  }
  return { facts, warnings: coils.warnings(), excerpts: () => excerpts(facts, blocks(), carried) };
}

/** Runs jobs of a campaign on worker threads, and takes each only when a thread is free. The results are in order. */
export function runJobs(
  campaign: Campaign,
  jobs: Iterable<Job>,
  options?: PoolOptions<JobResult>,
  recording?: Surveyed,
): Promise<JobResult[]> {
  async function* tasks(): AsyncGenerator<Task> {
    const stream = recording?.excerpts();
    let excerpt: Excerpt | undefined;
    let number = -1;
    try {
      for (const job of jobs) {
        for (; stream && number < job.excerpt; number++) {
          excerpt = (await stream.next()).value;
          if (!excerpt) throw new InputError("the recording became shorter while it was read; run this again");
        }
        yield { campaign, job, excerpt };
      }
    } finally {
      await stream?.return(undefined);
    }
  }
  return runTasks<Task, JobResult>("verify-worker", tasks(), options);
}
