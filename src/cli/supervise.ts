import type { Command } from "commander";
import { InputError } from "../common/errors.js";
import { jsonText } from "../common/text.js";
import { readSmallText } from "../node/files.js";
import { openReplay } from "../node/recording.js";
import type { UnitFault } from "../supervision/faults.js";
import { formatSupervision } from "../supervision/format.js";
import { superviseReplay } from "../supervision/replay.js";
import type { StartState } from "../supervision/start.js";
import { addOutputFlags } from "./flags.js";
import { checkOutput, warn, writeOutput } from "./output.js";
import { addProfileFlags, type ProfileFlags } from "./profile-flags.js";
import { RECORDING_HELP, withReadProgress } from "./recording-flags.js";
import { addRunFlags, type RunFlags, runFrom } from "./run-flags.js";
import { stateFlag } from "./state-flag.js";

interface Flags extends RunFlags, ProfileFlags {
  state?: StartState;
  faults?: string;
  format?: "text" | "json";
  output?: string;
}

const EXAMPLE = `
Example:
  atbeg generate signals/incident.yaml -o incident.wav
  atbeg supervise incident.wav --train signals/incident.csv`;

export function define(command: Command): void {
  addOutputFlags(command.argument("<recording...>", `a file, or several with --join: ${RECORDING_HELP}`))
    .addOption(stateFlag())
    .option(
      "--faults <scenario>",
      "give the unit the faults under unitFaults in this scenario, and say how hazardous they were",
    );
  addProfileFlags(addRunFlags(command)).addHelpText("after", EXAMPLE).action(run);
}

async function run(names: string[], flags: Flags): Promise<void> {
  const { paths, options, inputs: runInputs } = await runFrom(names, flags);
  const inputs = [...runInputs, flags.faults];
  await checkOutput(flags.output, inputs);
  const faults = flags.faults === undefined ? undefined : await faultsIn(flags.faults);
  const { result, supervision } = await withReadProgress(paths, async (onRead) =>
    superviseReplay(await openReplay(paths, options, onRead), { startState: flags.state, faults }),
  );

  const warnings = [...result.warnings, ...supervision.warnings];
  warnings.forEach(warn);
  const { version, input } = result;
  const settings = { ...result.settings, startState: flags.state, faults };
  const text =
    flags.format === "json"
      ? jsonText({ ...supervision, warnings, version, input, settings })
      : formatSupervision(supervision);
  await writeOutput(flags.output, [text], inputs);
}

async function faultsIn(path: string): Promise<UnitFault[]> {
  const { parseScenario } = await import("../synth/scenario-file.js");
  return readSmallText(path, (text) => {
    const { unitFaults } = parseScenario(text);
    if (!unitFaults?.length) throw new InputError('it states no faults of the unit; list them under "unitFaults"');
    return unitFaults;
  });
}
