import { availableParallelism } from "node:os";
import { InputError } from "../common/errors.js";
import { threadsThatFit } from "./address-space.js";
import type { Reply } from "./pool-worker.js";

export interface PoolOptions<Result> {
  /** Threads to use. Default: one for each core. With 1, the tasks run on this thread. */
  jobs?: number;
  /** Called as each task ends, in any order. */
  onResult?: (result: Result, index: number) => void;
}

/**
 * Runs tasks on worker threads, and returns their results in the order of the tasks. `worker` names an entry point
 * in scripts/build.js whose default export turns one task into its result. The first error ends the run.
 * Tasks that hold much memory can come from a generator: one is taken only when a thread is free.
 */
export async function runTasks<Task, Result>(
  worker: string,
  tasks: readonly Task[] | AsyncIterable<Task>,
  { jobs = availableParallelism(), onResult }: PoolOptions<Result> = {},
): Promise<Result[]> {
  const bundle = (name: string): string => new URL(`./${name}.js`, import.meta.url).href;
  const threads = threadsThatFit("length" in tasks ? Math.min(jobs, tasks.length) : jobs);
  const pool =
    threads > 1
      ? new (await import("tinypool")).Tinypool({
          filename: bundle("pool-worker"),
          minThreads: threads,
          maxThreads: threads,
        })
      : null;
  const results: Result[] = [];
  const queue = numbered(tasks);
  const feed = async (): Promise<void> => {
    for await (const [index, task] of queue) {
      const request = { module: bundle(worker), task };
      const reply: Reply = await (pool ? pool.run(request) : (await import(bundle("pool-worker"))).default(request));
      if ("refusal" in reply) throw new InputError(reply.refusal);
      results[index] = reply.result as Result;
      onResult?.(results[index], index);
    }
  };
  try {
    await Promise.all(Array.from({ length: threads }, feed));
    return results;
  } finally {
    await pool?.destroy();
  }
}

/** All threads read from this one generator. A thread that fails closes it, which stops the others. */
async function* numbered<T>(items: Iterable<T> | AsyncIterable<T>): AsyncGenerator<[number, T]> {
  let index = 0;
  for await (const item of items) yield [index++, item];
}
