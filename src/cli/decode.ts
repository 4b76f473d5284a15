import { type Command, Option } from "commander";
import { InputError } from "../common/errors.js";
import { printable } from "../common/text.js";
import { isFolder } from "../node/folders.js";
import { openReplay } from "../node/recording.js";
import { FORMATS, FORMATTERS, jsonLines, startLine } from "../replay/output/formats.js";
import { type ReplayEvent, replayAll, replayEvents, resultOf } from "../replay/replay.js";
import type { Difference } from "../synth/truth.js";
import type { BatchFlags } from "./decode-batch.js";
import { numberBetween, parseJobs } from "./number-flags.js";
import { checkOutput, warn, writeOutput } from "./output.js";
import { addProfileFlags, type ProfileFlags } from "./profile-flags.js";
import { RECORDING_HELP, withReadProgress } from "./recording-flags.js";
import { addRunFlags, type NamedRun, type RunFlags, runFrom, runOptionsFrom } from "./run-flags.js";

type DecodeFlags = RunFlags & ProfileFlags & BatchFlags;

const EXAMPLES = `
Examples:
  atbeg decode signals/demo.wav
  atbeg decode scope.csv --scale 25 --channels CH3,CH4 --format labels -o scope.labels.txt
  arecord -t raw -f S16_LE -c 2 -r 48000 | atbeg decode - --raw s16le --rate 48000 --scale 500 --format jsonl
  atbeg decode --join REC_*.wav --train gps.csv --at 14:32:10
  atbeg decode recordings/ --expect recordings/`;

export function define(command: Command): void {
  command.argument("<recording...>", `files, or folders of them: ${RECORDING_HELP}`);
  addProfileFlags(addRunFlags(command))
    .addOption(
      new Option("--format <format>", "the form of the result; jsonl is written live, and labels are for Audacity")
        .choices(FORMATS)
        .default("text"),
    )
    .option("-o, --output <file>", "write the result there instead of to stdout")
    .option("--expect <file>", "compare with a ground truth, labels, or a folder of them; exit 1 on a difference")
    .option(
      "--tolerance <seconds>",
      "how far the start or end of an expected label may be off",
      numberBetween(0, 60),
      0.1,
    )
    .option("--jobs <n>", "threads for several files (default: one for each core)", parseJobs)
    .addHelpText("after", EXAMPLES)
    .action(async (paths: string[], flags: DecodeFlags) => {
      if (flags.expect === "") throw new InputError("--expect needs the name of a file");
      const isBatch = !flags.join && (paths.length > 1 || (await isFolder(paths[0])));
      if (!isBatch) return decodeOne(await runFrom(paths, flags), flags);
      if ((flags.train ?? flags.clock ?? flags.startKm ?? flags.at ?? flags.atKm) !== undefined) {
        throw new InputError(
          "a log, a clock time or a kilometre goes with one run; add --join if the files are its parts",
        );
      }
      await (await import("./decode-batch.js")).decodeBatch(paths, await runOptionsFrom(flags), flags);
    });
}

async function decodeOne({ paths, options, inputs }: NamedRun, flags: DecodeFlags): Promise<void> {
  const [path] = paths;
  const { format, output, expect } = flags;
  const expectations = expect ? await import("../node/expectation.js") : undefined;
  const expected = expect && (await expectations?.expectationFile(path, expect));
  inputs.push(expected);
  await checkOutput(output, inputs);
  const judge = expected && (await expectations?.readExpectation(path, expected, flags.tolerance));
  let differences: Difference[] | undefined;

  async function* liveLines(): AsyncGenerator<string> {
    const replay = await openReplay(paths, options);
    // A live stream may never end, so events are kept only if they are to be judged.
    const kept: ReplayEvent[] = [];
    let start = startLine(replay.provenance, replay.coils.sampleRateHz);
    for await (const events of replayEvents(replay)) {
      for (const event of events) if (event.type === "warning") warn(event.text);
      if (judge) kept.push(...events);
      if (start || events.length > 0) yield start + jsonLines(events);
      start = "";
    }
    if (judge) differences = judge(resultOf(replay, kept));
    yield jsonLines([{ type: "end", differences }]);
  }

  if (format === "jsonl") await writeOutput(output, liveLines(), inputs, !!judge);
  else {
    const result = await withReadProgress(paths, async (onRead) => replayAll(await openReplay(paths, options, onRead)));
    result.warnings.forEach(warn);
    if (judge) differences = judge(result);
    await writeOutput(output, [FORMATTERS[format](Object.assign(result, { differences }))], inputs);
  }
  if (!expect || !differences) return;
  const verdict = differences.length > 0 ? "differs from" : "agrees with";
  process.stderr.write(`atbeg: the decode ${verdict} ${printable(expect)}\n`);
  for (const { text } of differences) process.stderr.write(`  ${text}\n`);
  if (differences.length > 0) process.exitCode = 1;
}
