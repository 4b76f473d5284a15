import { readFile } from "node:fs/promises";
import { type Command, Option } from "commander";
import { InputError } from "../common/errors.js";
import { jsonText, printable } from "../common/text.js";
import { type Surveyed, surveyFile } from "../node/campaign.js";
import { fileError } from "../node/files.js";
import { checkFolder } from "../node/writing.js";
import { type Report, summarize } from "../verify/campaign.js";
import { formatMarkdown, formatText } from "../verify/format.js";
import { formatJunit } from "../verify/junit.js";
import {
  CLIMB_TRIALS,
  createCampaign,
  DEFAULT_HOURS,
  DEFAULT_RECORDING_HOURS,
  MAX_CLIMBS,
  MAX_HOURS,
} from "../verify/plan.js";
import { mergeShards, type Part, parseShard, type Shard } from "../verify/shards.js";
import { addOutputFlags, strayFlag } from "./flags.js";
import { jobsFlag, numberBetween, parseSeed, wholeNumber } from "./number-flags.js";
import { checkOutput, warn, writeOutput } from "./output.js";
import { addProfileFlags, type ProfileFlags } from "./profile-flags.js";
import { addRecordingFlags, fileOptionsFrom, type RecordingFlags } from "./recording-flags.js";
import { parsePart } from "./shard-flag.js";
import { runCampaign } from "./verify-run.js";
import { saveCounterexamples } from "./verify-save.js";

const FORMATS = {
  text: formatText,
  json: jsonText,
  junit: formatJunit,
  markdown: formatMarkdown,
};

interface Flags extends ProfileFlags, RecordingFlags {
  format?: keyof typeof FORMATS;
  output?: string;
  save: string;
  hours?: number;
  family?: string[];
  seed?: number;
  jobs?: number;
  shard?: Part;
  merge?: boolean;
  search?: number;
  climbs?: number;
  bail?: boolean;
}

const REPORT_FLAGS = ["format", "output", "save", "merge"];
const CAMPAIGN_FLAGS = [
  ...REPORT_FLAGS,
  "hours",
  "family",
  "seed",
  "jobs",
  "shard",
  "search",
  "climbs",
  "bail",
  "profile",
  "set",
  "testTone",
];

export function define(command: Command): void {
  const hours = `simulated hours (default: ${DEFAULT_HOURS}; over a recording ${DEFAULT_RECORDING_HOURS})`;
  command.argument("[files...]", "a recording to lay single-channel faults over; with --merge, the shards");
  addOutputFlags(command, ["junit", "markdown"])
    .option("--save <folder>", "where violations go, as scenarios", "violations")
    .option("--hours <h>", hours, numberBetween(0.01, MAX_HOURS))
    .option("--family <names>", "run these families alone, as in one-chopped,borders", (text) => text.split(","))
    .option("--seed <n>", "of the random trials and the search (default: 1)", parseSeed)
    .addOption(
      flag("--search <minutes>", "run the search alone, for this long", "hours", "shard", "climbs").argParser(
        numberBetween(0.01, 100_000),
      ),
    )
    .addOption(
      flag("--climbs <n>", `the same, for n climbs of ${CLIMB_TRIALS} trials`, "hours").argParser(
        wholeNumber(1, MAX_CLIMBS),
      ),
    )
    .addOption(flag("--bail", "stop at the first violation", "shard"))
    .addOption(jobsFlag())
    .option("--shard <i/n>", "run part i of n, and write it as JSON for --merge", parsePart)
    .option("--merge", "make the report from all the shards of one campaign");
  addRecordingFlags(addProfileFlags(command))
    .addHelpText("after", "\nExamples:\n  atbeg verify --set filter.bandwidthHz=16\n  atbeg verify signals/demo.wav")
    .action(async (files: string[], flags: Flags) => {
      const allowed = flags.merge ? REPORT_FLAGS : files.length === 0 ? CAMPAIGN_FLAGS : Object.keys(flags);
      const stray = strayFlag(command, allowed);
      if (stray && flags.merge) throw new InputError(`${stray} does not go with --merge; give it to each shard`);
      if (stray) throw new InputError(`${stray} is about a recording; name one, or leave the flag out`);
      const inputs = [...files, flags.profile, flags.right];
      await checkOutput(flags.output, inputs);
      if (command.getOptionValueSource("save") === "cli") await checkFolder(flags.save);
      await (flags.merge ? merge(files, flags) : run(files, flags, inputs));
    });
}

function flag(name: string, about: string, ...conflicts: string[]): Option {
  return new Option(name, about).conflicts(conflicts);
}

type Inputs = readonly (string | undefined)[];

async function run([path, ...more]: string[], flags: Flags, inputs: Inputs): Promise<void> {
  if (more.length > 0) throw new InputError("verify takes one recording; for shards, add --merge");
  if (flags.shard && (flags.format ?? "json") !== "json") {
    throw new InputError("a shard is always JSON; give --format to verify --merge");
  }
  if (path !== undefined && (flags.search || flags.climbs)) {
    throw new InputError("the search alone runs on synthetic signals; leave the recording out");
  }
  const options = await fileOptionsFrom(flags);
  const recording = path === undefined ? undefined : await surveyFile(path, options);
  for (const text of recording?.warnings ?? []) warn(text);
  const { seed, hours, shard, family: only } = flags;
  const climbs = flags.search ? MAX_CLIMBS : flags.climbs;
  const planned = await createCampaign({
    profile: options.profile,
    seed,
    hours,
    only,
    climbs,
    recording: recording?.facts,
  });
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
  const saved = `atbeg: saved ${report.counterexamples.length} shrunk violations in ${printable(flags.save)}`;
  process.stderr.write(`${[replay.length > 0 ? `${saved}. To replay the first:` : saved, ...replay].join("\n  ")}\n`);
}
