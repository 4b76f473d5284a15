import { resolve } from "node:path";
import { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import type { Command } from "commander";
import { InputError } from "../common/errors.js";
import { MAX_SAMPLE_RATE_HZ, MIN_SAMPLE_RATE_HZ } from "../common/samples.js";
import { jsonText, printable, round } from "../common/text.js";
import { readSmallText, writeAtomically } from "../node/files.js";
import { wavBytes } from "../recording/wav-writer.js";
import { truthOf } from "../synth/expect.js";
import { DEFAULTS, durationOf, frameCountOf } from "../synth/layout.js";
import { renderBlocks } from "../synth/render.js";
import { checkScenario, parseScenario, scenarioJsonSchema } from "../synth/scenario-file.js";
import { formatTruth } from "../synth/truth.js";
import { parseSeed, wholeNumber } from "./number-flags.js";
import { checkOutput, warn } from "./output.js";

interface Flags {
  output?: string;
  truth?: string;
  seed?: number;
  rate?: number;
  schema?: boolean;
}

export function define(command: Command): void {
  command
    .argument("[scenario]", "a YAML file of sections, currents and faults")
    .option("-o, --output <file>", "the WAV to write; - is stdout")
    .option("--truth <file>", "where the ground truth goes (default: NAME.truth.json beside NAME.wav)")
    .option("--seed <n>", "instead of the scenario's seed", parseSeed)
    .option("--rate <hz>", "instead of its sample rate", wholeNumber(MIN_SAMPLE_RATE_HZ, MAX_SAMPLE_RATE_HZ))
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
  const piped = output === "-" || output.startsWith("/dev/");
  const truthPath = flags.truth ?? (piped ? undefined : `${output.replace(/\.wav$/i, "")}.truth.json`);
  if (truthPath && resolve(truthPath) === resolve(output)) {
    throw new InputError("the WAV and its ground truth must be different files; change --truth");
  }
  if (truthPath === "-") throw new InputError("--truth needs the name of a file");
  await checkOutput(output, [path]);
  await checkOutput(truthPath, [path]);

  const { sampleRateHz = DEFAULTS.sampleRateHz, encoding = DEFAULTS.encoding, scaleA = DEFAULTS.scaleA } = scenario;
  let clipped = 0;
  const bytes = wavBytes(
    { sampleRateHz, encoding, scaleA },
    frameCountOf(scenario),
    renderBlocks(scenario),
    (count) => {
      clipped += count;
    },
  );
  if (output === "-") await pipeline(Readable.from(bytes), process.stdout, { end: false });
  else await writeAtomically(output, bytes, [path]);
  if (truthPath) await writeAtomically(truthPath, formatTruth(truthOf(scenario)), [path, output]);

  if (clipped > 0) warn(`${clipped} samples were clipped at ${scaleA} A; raise scaleA in the scenario`);
  if (piped) return;
  const facts = `${round(durationOf(scenario), 2)} s of synthetic signal at ${sampleRateHz} Hz`;
  process.stdout.write(`${printable(`Wrote ${output} (${facts}) and ${truthPath}`)}\n`);
}
