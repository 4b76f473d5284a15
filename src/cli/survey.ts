import { dirname, extname } from "node:path";
import { Command } from "commander";
import { InputError } from "../common/errors.js";
import { counted, printable } from "../common/text.js";
import { readSmallText } from "../node/files.js";
import { runTasks } from "../node/pool.js";
import { keptSummary, messageOf, pathFrom, type RunTask, taskOf } from "../node/survey-run.js";
import type { RunResult } from "../node/survey-worker.js";
import { checkFolder } from "../node/writing.js";
import { DEFAULT_PROFILE } from "../profile/profile.js";
import { groupBy } from "../survey/collections.js";

import { surveyCsv, surveyGeoJson, surveyJson } from "../survey/output/data.js";
import { surveyPage } from "../survey/output/page.js";
import { surveyText } from "../survey/output/text.js";
import { leftOutText } from "../survey/output/words.js";
import { compareRuns, type Outcome, SMALL_MARGIN } from "../survey/survey.js";
import { parseRunTable, type Row } from "../survey/table.js";
import type { Part } from "../verify/shards.js";
import { addOutputFlags, outputFlag } from "./flags.js";
import { jobsFlag, numberBetween } from "./number-flags.js";
import { checkOutput, warn, writeOutput } from "./output.js";
import { addProfileFlags, type ProfileFlags } from "./profile-flags.js";
import { withProgress } from "./progress.js";
import { addRecordingFlags, fileOptionsFrom, type RecordingFlags } from "./recording-flags.js";
import { parsePart } from "./shard-flag.js";

const FORMATTERS = { text: surveyText, json: surveyJson, csv: surveyCsv, geojson: surveyGeoJson, html: surveyPage };
type Format = keyof typeof FORMATTERS;

interface Flags extends RecordingFlags, ProfileFlags {
  format?: Format;
  output?: string;
  margin?: number;
  summaries?: string | false;
  shard?: Part;
  jobs?: number;
}

/** The flags of a recording that cannot hold for all runs alike. */
const OF_ONE_RUN = ["right", "from", "to"];
const MAX_TABLE_MIB = 32;
const MAX_WARNINGS = 6;

const EXAMPLES = `
The table has the columns recording, log and train, and may have track.
Columns named scale, clock, offset, start-km and falling-km give those flags for each run.

Examples:
  atbeg survey signals/survey/runs.csv -o survey.html
  seq 8 | parallel atbeg survey runs.csv --jobs 1 --shard {}/8 && atbeg survey runs.csv`;

export function define(command: Command): void {
  command.argument("<runs>", "a CSV table with a row for each run; its paths start from the table's folder");
  for (const option of addRecordingFlags(new Command()).options) {
    if (!OF_ONE_RUN.includes(option.attributeName())) command.addOption(option);
  }
  const output = outputFlag("write the result there; without --format, the file's ending chooses it");
  addOutputFlags(addProfileFlags(command), ["csv", "geojson", "html"], output)
    .option(
      "--margin <percent>",
      `warn of a level that is less than this much above the lowest that decodes (default: ${100 * SMALL_MARGIN})`,
      numberBetween(0, 300),
    )
    .option("--summaries <folder>", "where each run's summary is kept (default: NAME.summaries beside the table)")
    .option("--no-summaries", "decode every run, and keep nothing")
    .option("--shard <i/n>", "only make the summaries of part i of n, for a later survey to use", parsePart)
    .addOption(jobsFlag())
    .addHelpText("after", EXAMPLES)
    .action(survey);
}

async function survey(path: string, flags: Flags): Promise<void> {
  const { output, shard, margin, summaries = `${path.replace(/\.(csv|tsv|txt)$/i, "")}.summaries` } = flags;
  if (summaries === "") throw new InputError("--summaries needs the name of a folder");
  if (shard && (!summaries || (output ?? flags.format ?? margin) !== undefined)) {
    throw new InputError(
      "--shard only makes summaries; give -o, --format and --margin to the survey that follows, and leave out --no-summaries",
    );
  }
  const options = await fileOptionsFrom(flags);
  const { rows: all, warnings } = await readSmallText(path, parseRunTable, MAX_TABLE_MIB);
  for (const text of warnings) warn(`${printable(path)}: ${text}`);
  const rows = all.filter((_, at) => !shard || at % shard.count === shard.index - 1);
  const tasks: (RunTask | string)[] = [];
  for (const row of rows)
    tasks.push(await taskOf(row, dirname(path), options, summaries || undefined).catch(messageOf));
  const named = rows.flatMap(({ recording, log }) => [recording, log].map((file) => pathFrom(dirname(path), file)));
  const inputs = [
    path,
    flags.profile,
    ...named,
    ...tasks.flatMap((task) => (typeof task === "string" ? [] : task.parts)),
  ];
  await checkOutput(output, inputs);
  if (summaries && (shard || flags.summaries)) await checkFolder(summaries);

  const { outcomes, decoded } = await outcomesOf(rows, tasks, flags);
  warnOf(outcomes);
  const failed = outcomes.flatMap((run) => ("error" in run ? run : []));
  for (const run of failed) process.stderr.write(`atbeg: ${printable(leftOutText(run))}\n`);
  if (failed.length > 0) process.exitCode = 2;
  if (shard) {
    const line = `Decoded ${counted(decoded, "run")}; ${rows.length - failed.length - decoded} had a summary already\n`;
    return writeOutput(undefined, [line], inputs);
  }

  const { minHighA } = (options.profile ?? DEFAULT_PROFILE).rail;
  const result = compareRuns(outcomes, minHighA, margin === undefined ? undefined : margin / 100);
  const ending = extname(output ?? "")
    .slice(1)
    .toLowerCase();
  const format = flags.format ?? (Object.hasOwn(FORMATTERS, ending) ? (ending as Format) : "text");
  await writeOutput(output, [FORMATTERS[format](result)], inputs);
  // A page is for later: the answer is wanted now.
  if (format === "html" && ending === "html") {
    await writeOutput(undefined, [surveyText(result), `\nWrote ${printable(output ?? "")}\n`], inputs);
  }
}

/** Each warning once, those of the most runs first. */
function warnOf(outcomes: readonly Outcome[]): void {
  const told = outcomes.flatMap((run) => ("error" in run ? [] : run.warnings.map((text) => ({ text, run }))));
  const groups = [...groupBy(told, ({ text }) => text).values()].sort((a, b) => b.length - a.length);
  for (const [{ text, run }, ...more] of groups.slice(0, MAX_WARNINGS)) {
    warn(`${printable(run.recording)}${more.length > 0 ? ` and ${more.length} more` : ""}: ${text}`);
  }
  if (groups.length > MAX_WARNINGS)
    warn(`${groups.length - MAX_WARNINGS} more warnings are not shown; --format json lists them with their runs`);
}

/** Takes the summaries that are kept, and decodes the other runs. A task that is text is the reason that there is none. */
async function outcomesOf(
  rows: readonly Row[],
  tasks: readonly (RunTask | string)[],
  { jobs, shard }: Flags,
): Promise<{ outcomes: Outcome[]; decoded: number }> {
  const results: RunResult[] = [];
  const open: [at: number, task: RunTask][] = [];
  for (const [at, task] of tasks.entries()) {
    const summary = typeof task === "string" ? undefined : await keptSummary(task);
    if (typeof task === "string") results[at] = { error: task };
    else if (summary) results[at] = { summary };
    else open.push([at, task]);
  }
  const fresh = await withProgress("Decoding", open.length, (advance) =>
    runTasks<RunTask, RunResult>(
      "survey-worker",
      open.map(([, task]) => task),
      { jobs, onResult: () => advance() },
    ),
  );
  for (const [index, [at]] of open.entries()) results[at] = fresh[index];
  const [unkept] = fresh.flatMap((result) => ("error" in result ? [] : (result.unkept ?? [])));
  if (unkept && shard) throw new InputError(unkept);
  if (unkept) warn(`${unkept}; the runs will be decoded again next time, unless --summaries names another folder`);
  return {
    outcomes: results.map((result, at) => ({ ...rows[at], ...("error" in result ? result : result.summary) })),
    decoded: fresh.filter((result) => !("error" in result)).length,
  };
}
