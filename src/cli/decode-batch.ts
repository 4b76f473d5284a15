import { InputError } from "../common/errors.js";
import { printable } from "../common/text.js";
import type { DecodeTask } from "../node/decode-worker.js";
import { expectationFile } from "../node/expectation.js";
import { findRecordings } from "../node/folders.js";
import { runTasks } from "../node/pool.js";
import type { FileOptions } from "../node/recording.js";
import { BATCH_FORMATTERS, type Outcome } from "../replay/output/batch.js";
import type { Format } from "../replay/output/formats.js";
import { checkOutput, warn, writeOutput } from "./output.js";
import { withProgress } from "./progress.js";

export interface BatchFlags {
  format: Format;
  output?: string;
  profile?: string;
  expect?: string;
  tolerance: number;
  jobs?: number;
}

/** Decodes several files on worker threads. A file that cannot be read does not stop the rest. */
export async function decodeBatch(paths: string[], options: FileOptions, flags: BatchFlags): Promise<void> {
  const { format, output, jobs } = flags;
  if (format === "labels") throw new InputError("labels belong to one recording; decode the files one by one");
  if (options.right !== undefined) throw new InputError("--right goes with one recording; decode the pairs one by one");
  if (paths.includes("-")) throw new InputError("stdin cannot be part of a batch; decode it by itself");
  const entries = await findRecordings(paths);
  const files = entries.map(({ path }) => path);
  const expect = flags.expect === undefined ? undefined : { path: flags.expect, toleranceS: flags.tolerance };
  const inputs = [...files, flags.profile];
  // A missing expectation is reported with its recording.
  for (const file of files) inputs.push(expect && (await expectationFile(file, expect.path).catch(() => undefined)));
  await checkOutput(output, inputs);
  const tasks = entries.map((entry): DecodeTask => ({ ...entry, options, expect }));
  const outcomes = await withProgress("Decoding", tasks.length, (advance) =>
    runTasks<DecodeTask, Outcome>("decode-worker", tasks, { jobs, onResult: () => advance() }),
  );

  const warned = new Map<string, string[]>();
  for (const outcome of outcomes) {
    for (const text of "error" in outcome ? [] : outcome.warnings)
      warned.set(text, [...(warned.get(text) ?? []), outcome.input.file]);
  }
  for (const [text, [first, ...more]] of warned)
    warn(`${printable(first)}${more.length > 0 ? ` and ${more.length} more` : ""}: ${text}`);
  await writeOutput(output, [BATCH_FORMATTERS[format](outcomes)], inputs);
  for (const outcome of outcomes) {
    const lines =
      "error" in outcome
        ? [outcome.error]
        : (outcome.differences ?? []).map(({ text }) => `${printable(outcome.input.file)}: ${text}`);
    for (const line of lines) process.stderr.write(`atbeg: ${line}\n`);
    if (lines.length > 0 && process.exitCode !== 2) process.exitCode = "error" in outcome ? 2 : 1;
  }
}
