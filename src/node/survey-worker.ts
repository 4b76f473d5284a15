import { replayOf } from "../replay/replay.js";
import { openRun, type RunSources } from "../replay/run.js";
import { summarize } from "../survey/summarize.js";
import type { Summary } from "../survey/summary.js";
import { readSmallText } from "./files.js";
import { fileSource } from "./source.js";
import { isScenario, keepSummary, messageOf, type RunTask } from "./survey-run.js";

/** `unkept` says why the summary could not be written. */
export type RunResult = { summary: Summary; unkept?: string } | { error: string };

export default async function summarizeRun(task: RunTask): Promise<RunResult> {
  try {
    const summary = await summarize(await replayOf(await openRun(await sourcesOf(task), task.options)));
    if (isScenario(task.parts[0])) summary.synthetic = true;
    return { summary, unkept: await keepSummary(task, summary).then(() => undefined, messageOf) };
  } catch (error) {
    return { error: messageOf(error) };
  }
}

async function sourcesOf({ parts, log }: RunTask): Promise<RunSources> {
  const logged = log === undefined ? {} : { log: await fileSource(log) };
  if (parts.length !== 1 || !isScenario(parts[0]))
    return { parts: await Promise.all(parts.map(fileSource)), ...logged };
  const { parseScenario } = await import("../synth/scenario-file.js");
  const { scenarioSources } = await import("../synth/scenario-wav.js");
  return { ...scenarioSources(await readSmallText(parts[0], parseScenario), parts[0]), ...logged };
}
