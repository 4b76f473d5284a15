import { mkdir } from "node:fs/promises";
import { join } from "node:path";
import { printable, shellWord } from "../common/text.js";
import type { Surveyed } from "../node/campaign.js";
import { fileError } from "../node/files.js";
import { writeAtomically } from "../node/writing.js";
import { wavBytes } from "../recording/wav-writer.js";
import { formatScenario } from "../synth/scenario-file.js";
import { formatTruth } from "../synth/truth.js";
import type { Report } from "../verify/campaign.js";
import { FAMILIES } from "../verify/catalogue.js";
import { recorded } from "../verify/recording.js";

/** Floats at a scale that is a power of two hold the trial's samples to the last bit. */
const EXACT = { encoding: "f32le", scaleA: 8192 } as const;

/**
 * Writes each counterexample as a scenario, and returns the commands that replay the first. A scenario cannot
 * hold a recording, so one that was found on a recording also gets its disturbed excerpt and its truth.
 */
export async function saveCounterexamples(
  { counterexamples, recording: facts, bench }: Report,
  folder: string,
  inputs: readonly (string | undefined)[],
  recording?: Surveyed,
): Promise<string[]> {
  await mkdir(folder, { recursive: true }).catch((error) => Promise.reject(fileError(error, "write", folder)));
  const replays: string[][] = [];
  for (const { name, family, category, text, scenario, changedSettings, fromS } of counterexamples) {
    const [yaml, wav, truth] = ["yaml", "wav", "truth.json"].map((ending) => join(folder, `${name}.${ending}`));
    const sets = Object.entries(changedSettings).flatMap(([key, value]) => ["--set", `${key}=${value}`]);
    const rate = facts && !Number.isInteger(facts.sampleRateHz) ? ["--rate", `${facts.sampleRateHz}`] : [];
    const replay = FAMILIES.find((it) => it.name === family)?.unit?.replay(scenario, join(folder, name));
    const commands = [
      ...(facts ? [] : [["generate", yaml, "-o", wav]]),
      ...(bench || (facts && !recording)
        ? []
        : [[...(replay ?? ["decode", wav, ...rate, "--expect", truth]), ...sets]]),
    ].map((words) => ["atbeg", ...words].map(shellWord).join(" "));
    const origin = facts
      ? `Laid over ${printable(facts.name)}, ${fromS} s into the part read`
      : `Synthetic${bench ? `, the trial from ${fromS} s on the bench` : ""}`;
    const file = formatScenario({ description: `${origin}. ${category}: ${text}`, ...EXACT, ...scenario });
    await writeAtomically(yaml, [...commands.map((command) => `# ${command}\n`), file], inputs);
    replays.push(commands);
  }
  for await (const excerpt of recording?.excerpts() ?? []) {
    const { sampleRateHz, firstFrame, left } = excerpt;
    for (const { name, scenario } of counterexamples.filter(({ fromS }) => fromS === firstFrame / sampleRateHz)) {
      const ground = recorded(excerpt);
      const bytes = wavBytes(
        { ...EXACT, sampleRateHz: Math.round(sampleRateHz) },
        left.length,
        ground.blocks(scenario),
      );
      await writeAtomically(join(folder, `${name}.wav`), bytes, inputs);
      await writeAtomically(join(folder, `${name}.truth.json`), formatTruth(ground.truth(scenario)), inputs);
    }
  }
  return replays[0];
}
