import { resolve } from "node:path";
import type { Command } from "commander";
import { InputError } from "../common/errors.js";
import { MAX_SAMPLE_RATE_HZ, MIN_SAMPLE_RATE_HZ } from "../common/samples.js";
import { jsonText, printable, round } from "../common/text.js";
import { readSmallText } from "../node/files.js";
import { truthOf } from "../synth/expect.js";
import { DEFAULTS, durationOf, sampleRateOf } from "../synth/layout.js";
import { checkScenario, parseScenario, scenarioJsonSchema } from "../synth/scenario-file.js";
import { logLines } from "../synth/scenario-log.js";
import { scenarioWav } from "../synth/scenario-wav.js";
import { formatTruth } from "../synth/truth.js";
import { parseSeed, wholeNumber } from "./number-flags.js";
import { checkOutput, isStream, warn, writeOutput } from "./output.js";

interface Flags {
  output?: string;
  truth?: string;
  log?: string;
  seed?: number;
  rate?: number;
  schema?: boolean;
}

export function define(command: Command): void {
  command
    .argument("[scenario]", "a YAML file of sections, currents and faults")
    .option("-o, --output <file>", "the WAV to write; - is stdout")
    .option("--truth <file>", "where the ground truth goes (default: NAME.truth.json beside NAME.wav)")
    .option("--log <file>", "where the train log goes, if the scenario has one (default: NAME.log.csv)")
    .option("--seed <n>", "the seed of noise and jitter, in place of the scenario's", parseSeed)
    .option(
      "--rate <hz>",
      "the sample rate, in place of the scenario's",
      wholeNumber(MIN_SAMPLE_RATE_HZ, MAX_SAMPLE_RATE_HZ),
    )
    .option("--schema", "print the JSON Schema of scenario files")
    .addHelpText("after", "\nExample:\n  atbeg generate signals/drive.yaml -o drive.wav")
    .action(async (path: string | undefined, flags: Flags) => {
      if (flags.schema) process.stdout.write(jsonText(scenarioJsonSchema()));
      else await generate(path, flags);
    });
}

async function generate(path: string | undefined, { output, seed, rate, ...flags }: Flags): Promise<void> {
  if (!path) throw new InputError("name a scenario, as in: atbeg generate signals/drive.yaml -o drive.wav");
  if (!output) throw new InputError("name the file to write with -o, as in: -o out.wav");
  if (output === "-" && process.stdout.isTTY) throw new InputError("a WAV is not for the terminal; pipe it or use -o");
  const written = await readSmallText(path, parseScenario);
  const scenario = checkScenario({
    ...written,
    seed: seed ?? written.seed,
    sampleRateHz: rate ?? written.sampleRateHz,
  });
  const piped = await isStream(output);
  const beside = (ending: string): string | undefined => (piped ? undefined : output.replace(/(\.wav)?$/i, ending));
  if (flags.log !== undefined && !scenario.log) throw new InputError('--log needs a scenario with the key "log"');
  const truthPath = flags.truth ?? beside(".truth.json");
  const logPath = scenario.log && (flags.log ?? beside(".log.csv"));
  const outputs = [output];
  await checkOutput(output, [path]);
  for (const [flag, file] of Object.entries({ "--truth": truthPath, "--log": logPath })) {
    if (file === undefined) continue;
    if (file === "-") throw new InputError(`${flag} needs the name of a file`);
    if (outputs.some((other) => resolve(other) === resolve(file))) {
      throw new InputError(`the WAV, its ground truth and its log must be different files; change ${flag}`);
    }
    await checkOutput(file, [path]);
    outputs.push(file);
  }

  let clipped = 0;
  const bytes = scenarioWav(scenario, (count) => {
    clipped += count;
  });
  await writeOutput(output, bytes, [path]);
  if (truthPath) await writeOutput(truthPath, [formatTruth(truthOf(scenario))], [path, output]);
  if (logPath) await writeOutput(logPath, logLines(scenario), [path, output]);

  if (clipped > 0)
    warn(`${clipped} samples were clipped at ${scenario.scaleA ?? DEFAULTS.scaleA} A; raise scaleA in the scenario`);
  if (piped) return;
  const facts = `${round(durationOf(scenario), 2)} s of synthetic signal at ${sampleRateOf(scenario)} Hz`;
  process.stdout.write(`${printable(`Wrote ${output} (${facts}) and ${outputs.slice(1).join(" and ")}`)}\n`);
}
