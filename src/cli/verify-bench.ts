import { basename } from "node:path";
import { InputError } from "../common/errors.js";
import { printable, round } from "../common/text.js";
import { readSmallText } from "../node/files.js";
import { type Inputs, writeAtomically } from "../node/writing.js";
import { wavBytes } from "../recording/wav-writer.js";
import type { Block } from "../synth/block.js";
import { formatTruth } from "../synth/truth.js";
import { clockWarnings, judgeBench } from "../verify/bench/judge.js";
import { onRecordingClock, parseShown } from "../verify/bench/shown.js";
import { BENCH_FORMAT, benchSignal, benchTruth } from "../verify/bench/trials.js";
import type { Report } from "../verify/campaign.js";
import type { Campaign } from "../verify/plan.js";
import { checkOutput, warn, writeOutput } from "./output.js";
import { withProgress } from "./progress.js";

export interface ClockFlags {
  logStart?: number;
  logDrift?: number;
}

/** A row for every 10 ms of two days. */
const MAX_LOG_MIB = 256;

/** Writes the campaign's trials as one recording, and their ground truth beside it. */
export async function exportBench(campaign: Campaign, path: string, inputs: Inputs): Promise<void> {
  if (!/\.wav$/i.test(path)) throw new InputError("--export takes the name of a WAV file, as in --export bench.wav");
  const truthPath = path.replace(/\.wav$/i, ".truth.json");
  for (const output of [path, truthPath]) await checkOutput(output, inputs);
  const { frames, blocks } = benchSignal(campaign);
  const truth = benchTruth(campaign);
  const sampleRateHz = frames / truth.durationS;
  await withProgress("Writing", frames, (advance) => {
    function* counted(): Generator<Block> {
      for (const block of blocks) {
        yield block;
        advance(block.left.length);
      }
    }
    return writeAtomically(path, wavBytes({ ...BENCH_FORMAT, sampleRateHz }, frames, counted()), inputs);
  });
  await writeAtomically(truthPath, formatTruth(truth), inputs);
  const facts = `${truth.trials.length} synthetic trials, ${round(truth.durationS / 60, 1)} minutes at ${sampleRateHz} Hz`;
  const lines = [
    `Wrote ${path} (${facts}) and ${truthPath}.`,
    `Full scale is ${BENCH_FORMAT.scaleA} A of rail current, and the first channel is the left coil.`,
    "Play it into the decoder, then run this command again with --judge FILE in place of --export.",
  ];
  await writeOutput(undefined, [`${lines.map(printable).join("\n")}\n`], inputs);
}

/** The report on what another decoder showed for that recording. */
export async function judgeFile(
  campaign: Campaign,
  path: string,
  { logStart = 0, logDrift = 0 }: ClockFlags,
): Promise<Report> {
  const shown = onRecordingClock(await readSmallText(path, parseShown, MAX_LOG_MIB), logStart, logDrift);
  const { trials, durationS } = benchTruth(campaign);
  for (const text of clockWarnings(shown, durationS)) warn(text);
  const report = await withProgress("Judging", trials.length, async (advance) => judgeBench(campaign, shown, advance));
  return { ...report, judged: basename(path) };
}
