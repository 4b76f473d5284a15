import { type Replay, replayOf } from "../replay/replay.js";
import { openRun } from "../replay/run.js";
import { summarize } from "../survey/summarize.js";
import type { Summary } from "../survey/summary.js";
import { readSmallText } from "./files.js";
import { openReplay } from "./recording.js";
import { fileSource } from "./source.js";
import { isScenario, keepSummary, messageOf, type RunTask } from "./survey-run.js";

/** `unkept` says why the summary could not be written. */
export type RunResult = { summary: Summary; unkept?: string } | { error: string };

export default async function summarizeRun(task: RunTask): Promise<RunResult> {
  try {
    const summary = await summarize(await replayFor(task));
    if (isScenario(task.parts[0])) summary.synthetic = true;
    return { summary, unkept: await keepSummary(task, summary).then(() => undefined, messageOf) };
  } catch (error) {
    return { error: messageOf(error) };
  }
}

async function replayFor({ parts, log, options }: RunTask): Promise<Replay> {
  if (parts.length !== 1 || !isScenario(parts[0])) return openReplay(parts, { ...options, train: log });
  const { parseScenario } = await import("../synth/scenario-file.js");
  const { scenarioSources } = await import("../synth/scenario-wav.js");
  const sources = scenarioSources(await readSmallText(parts[0], parseScenario), parts[0]);
  if (log !== undefined) sources.log = await fileSource(log);
  return replayOf(await openRun(sources, options));
}
