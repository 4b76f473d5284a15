import { readFile } from "node:fs/promises";
import { type Command, Option } from "commander";
import { InputError } from "../common/errors.js";
import { jsonText, printable } from "../common/text.js";
import { type Surveyed, surveyFile } from "../node/campaign.js";
import { fileError } from "../node/files.js";
import { checkFolder, type Inputs } from "../node/writing.js";
import { type Report, summarize } from "../verify/campaign.js";
import { CLIMB_TRIALS, createCampaign, DEFAULT_HOURS, MAX_BENCH_HOURS, MAX_CLIMBS, MAX_HOURS } from "../verify/plan.js";
import { formatDossier } from "../verify/report/dossier.js";
import { formatJunit } from "../verify/report/junit.js";
import { formatMarkdown, formatText } from "../verify/report/text.js";
import { mergeShards, parseShard, type Shard } from "../verify/shards.js";
import { addOutputFlags, strayFlag } from "./flags.js";
import { jobsFlag, numberBetween, parseSeed, wholeNumber } from "./number-flags.js";
import { checkOutput, warn, writeOutput } from "./output.js";
import { addProfileFlags, type ProfileFlags } from "./profile-flags.js";
import { addRecordingFlags, fileOptionsFrom, type RecordingFlags } from "./recording-flags.js";
import { parsePart } from "./shard-flag.js";
import { type ClockFlags, exportBench, judgeFile } from "./verify-bench.js";
import { type RunFlags, runCampaign } from "./verify-run.js";
import { saveCounterexamples } from "./verify-save.js";

const FORMATS = { text: formatText, json: jsonText, junit: formatJunit, markdown: formatMarkdown, html: formatDossier };

interface Flags extends ProfileFlags, RecordingFlags, RunFlags, ClockFlags {
  format?: keyof typeof FORMATS;
  output?: string;
  save: string;
  hours?: number;
  family?: string[];
  seed?: number;
  climbs?: number;
  merge?: boolean;
  export?: string;
  judge?: string;
}

const REPORT = ["format", "output", "save"];
const TRIALS = ["hours", "family", "seed", "profile", "set", "testTone"];

/** The flags that each way of running takes, and what to say of another. */
const MODES = {
  merge: [[...REPORT, "merge"], "does not go with --merge; give it to each shard"],
  export: [[...TRIALS, "export", "rate", "save", "jobs"], "does not go with --export, which only writes the trials"],
  judge: [
    [...TRIALS, ...REPORT, "judge", "rate", "logStart", "logDrift", "jobs"],
    "does not go with --judge; leave it out",
  ],
  run: [
    [...TRIALS, ...REPORT, "jobs", "shard", "search", "climbs", "bail"],
    "is about a recording; name one, or leave the flag out",
  ],
} as const;

const EXAMPLES = `
Examples:
  atbeg verify --set filter.bandwidthHz=16
  atbeg verify --format html -o dossier.html
  atbeg verify signals/demo.wav
  atbeg verify --hours 0.5 --export bench.wav
  atbeg verify --hours 0.5 --judge shown.csv`;

export function define(command: Command): void {
  const { synthetic, recording, bench } = DEFAULT_HOURS;
  const hours = `simulated hours (default: ${synthetic}; over a recording ${recording}; on a test bench ${bench})`;
  const search = new Option("--search <minutes>", "do nothing but search for false codes, for this long");
  const climbs = new Option("--climbs <n>", `the same, but repeatable: n searches of ${CLIMB_TRIALS} trials each`);
  command.argument(
    "[files...]",
    "a recording of your own, to try faults of one channel on; with --merge, the results of --shard",
  );
  addOutputFlags(command, ["junit", "markdown", "html"])
    .option("--save <folder>", "where each violation is saved, as a scenario to replay", "violations")
    .option("--hours <h>", hours, numberBetween(0.01, MAX_HOURS))
    .option("--family <names>", "run only these kinds of trial, as in one-chopped,borders", (text) => text.split(","))
    .option("--seed <n>", "the seed of the random trials and the search (default: 1)", parseSeed)
    .addOption(search.argParser(numberBetween(0.01, 100_000)).conflicts(["hours", "shard", "climbs"]))
    .addOption(climbs.argParser(wholeNumber(1, MAX_CLIMBS)).conflicts("hours"))
    .addOption(new Option("--bail", "stop at the first violation").conflicts("shard"))
    .addOption(jobsFlag())
    .option("--shard <i/n>", "run part i of n, and write it as JSON for --merge", parsePart)
    .option("--merge", "make the report from all the shards of one campaign")
    .option("--export <wav>", "write the trials as one recording for another decoder; --rate sets its sample rate")
    .option("--judge <file>", "judge what that decoder showed: labels, JSON, or a table of time and code")
    .option(
      "--log-start <s>",
      "the time in that file at which the first sample was played (default: 0)",
      numberBetween(-1e10, 1e10),
    )
    .option(
      "--log-drift <ppm>",
      "how much faster that file's clock runs than that of the player (default: 0)",
      numberBetween(-1e4, 1e4),
    );
  addRecordingFlags(addProfileFlags(command))
    .addHelpText("after", EXAMPLES)
    .action(async (files: string[], flags: Flags) => {
      const mode = (["merge", "export", "judge"] as const).find((it) => flags[it] !== undefined) ?? "run";
      checkFlags(command, mode, files, flags);
      const inputs = [...files, flags.profile, flags.right, flags.judge];
      await checkOutput(flags.output, inputs);
      if (command.getOptionValueSource("save") === "cli") await checkFolder(flags.save);
      await (flags.merge ? merge(files, flags) : run(files[0], flags, inputs));
    });
}

function checkFlags(command: Command, mode: keyof typeof MODES, files: readonly string[], flags: Flags): void {
  const refuse = (message: string): never => {
    throw new InputError(message);
  };
  if (mode !== "judge" && (flags.logStart ?? flags.logDrift) !== undefined) {
    refuse("--log-start and --log-drift go with --judge");
  }
  const [allowed, complaint] = MODES[mode];
  const stray = mode === "run" && files.length > 0 ? undefined : strayFlag(command, allowed);
  if (stray) refuse(`${stray} ${complaint}`);
  if (mode === "merge") return;
  if (files.length > 1) refuse("verify takes one recording; for shards, add --merge");
  if (files.length > 0 && (mode !== "run" || flags.search || flags.climbs)) {
    refuse("the test bench and the search alone have synthetic signals; leave the recording out");
  }
  if (mode !== "run" && (flags.hours ?? 0) > MAX_BENCH_HOURS)
    refuse(`a test bench takes --hours ${MAX_BENCH_HOURS} at most`);
  if (flags.shard && (flags.format ?? "json") !== "json")
    refuse("a shard is always JSON; give --format to verify --merge");
}

async function run(path: string | undefined, flags: Flags, inputs: Inputs): Promise<void> {
  const options = await fileOptionsFrom(flags);
  const recording = path === undefined ? undefined : await surveyFile(path, options);
  for (const text of recording?.warnings ?? []) warn(text);
  const { seed, hours, shard, family: only } = flags;
  const planned = await createCampaign({
    profile: options.profile,
    seed,
    hours,
    only,
    climbs: flags.search ? MAX_CLIMBS : flags.climbs,
    recording: recording?.facts,
    bench: (flags.export ?? flags.judge) === undefined ? undefined : { sampleRateHz: flags.rate },
  });
  if (flags.export !== undefined) return exportBench(planned, flags.export, inputs);
  if (flags.judge !== undefined) return finish(await judgeFile(planned, flags.judge, flags), flags, inputs);
  const [campaign, results] = await runCampaign(planned, flags, recording);
  if (!shard) return finish(summarize(campaign, results), flags, inputs, recording);
  // The verdict is the merge's to give: a scheduler would take a failing shard for a job that broke.
  const written: Shard = { formatVersion: 1, shard, campaign, results };
  await writeOutput(flags.output, [`${JSON.stringify(written)}\n`], inputs);
}

async function merge(paths: string[], flags: Flags): Promise<void> {
  if (paths.length === 0) throw new InputError("name the shards, as in: atbeg verify --merge shard-*.json");
  const shards: [string, Shard][] = [];
  for (const path of paths) {
    const text = await readFile(path, "utf8").catch((error) => Promise.reject(fileError(error, "read", path)));
    shards.push([path, parseShard(text, path)]);
  }
  await finish(summarize(...mergeShards(shards)), flags, paths);
}

async function finish(report: Report, flags: Flags, inputs: Inputs, recording?: Surveyed): Promise<void> {
  if (!report.passed) process.exitCode = 1;
  await writeOutput(flags.output, [FORMATS[flags.format ?? "text"](report)], inputs);
  if (report.counterexamples.length === 0) return;
  const replay = await saveCounterexamples(report, flags.save, inputs, recording);
  const saved = `atbeg: saved ${report.counterexamples.length} violations in ${printable(flags.save)}`;
  process.stderr.write(`${[replay.length > 0 ? `${saved}. To replay the first:` : saved, ...replay].join("\n  ")}\n`);
}
