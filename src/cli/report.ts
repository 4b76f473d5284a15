import { readFile, stat } from "node:fs/promises";
import { basename } from "node:path";
import type { Command } from "commander";
import { InputError } from "../common/errors.js";
import { printable } from "../common/text.js";
import { openFileRun } from "../node/recording.js";
import { DEFAULT_PROFILE } from "../profile/profile.js";
import { type Capture, captureRun } from "../report/capture.js";
import { MAX_PAGE_BYTES, reportHtml } from "../report/html.js";
import type { Report, Role } from "../report/pack.js";
import type { StartState } from "../supervision/start.js";
import { checkOutput, isStream, warn, writeOutput } from "./output.js";
import { addProfileFlags, type ProfileFlags } from "./profile-flags.js";
import { RECORDING_HELP, withReadProgress } from "./recording-flags.js";
import { addRunFlags, type NamedRun, type RunFlags, runFrom } from "./run-flags.js";
import { stateFlag } from "./state-flag.js";

interface Flags extends RunFlags, ProfileFlags {
  output?: string;
  embed: boolean;
  state?: StartState;
}

interface Input {
  role: Role;
  path: string;
  /** Null for a pipe. */
  bytes: number | null;
}

const EXAMPLES = `
Examples:
  atbeg report signals/demo.wav -o run.html
  atbeg report --join part1.wav part2.wav --train log.csv --at 14:32:10 -o brake.html
  atbeg report -o workbench.html`;

/** Text shrinks to about a third. Larger inputs are not worth trying. */
const MAX_EMBEDDED_BYTES = 3 * MAX_PAGE_BYTES;

export function define(command: Command): void {
  command
    .argument(
      "[recording...]",
      `a file, or several with --join: ${RECORDING_HELP}. Without one, you get an empty page to drop files on`,
    )
    .option("-o, --output <file>", "the page to write; - is stdout")
    .option("--no-embed", "leave the recording and the log themselves out of the page, however small")
    .addOption(stateFlag());
  addProfileFlags(addRunFlags(command)).addHelpText("after", EXAMPLES).action(report);
}

async function report(names: string[], flags: Flags): Promise<void> {
  const { output, state: startState } = flags;
  if (!output) throw new InputError("name the page to write with -o, as in: -o run.html");
  if (names.length === 0 && (flags.train ?? flags.right) !== undefined) {
    throw new InputError("--train and --right need a recording");
  }
  if (flags.offset !== undefined && flags.train === undefined) throw new InputError("--offset goes with --train");
  const run = await runFrom(names, flags);
  await checkOutput(output, run.inputs);
  const inputs = await inputsOf(run);
  const capture = names.length === 0 ? null : await captureOf(run, inputs, startState);

  const { profile = DEFAULT_PROFILE, right: _right, train: _train, ...options } = run.options;
  // Who sends a part of a recording does not mean to send the rest.
  const isWhole = (flags.from ?? flags.to ?? flags.at ?? flags.atKm) === undefined;
  const files = flags.embed && isWhole ? await smallFiles(inputs) : [];
  const { html, hasFiles } = await reportHtml({
    formatVersion: 2,
    profile,
    options: { ...options, startState },
    files,
    capture,
  });
  await writeOutput(output, [html], run.inputs);
  if (await isStream(output)) return;
  const content = capture ? `${hasFiles ? "with" : "without"} the recording itself` : "an empty workbench";
  process.stdout.write(`Wrote ${printable(output)} (${(html.length / 1e6).toFixed(1)} MB, ${content})\n`);
}

async function inputsOf({ paths, options: { right, train } }: NamedRun): Promise<Input[]> {
  const inputs: Input[] = [];
  for (const [role, named] of Object.entries({ recording: paths, right, train })) {
    for (const path of [named ?? []].flat()) {
      const facts = path === "-" ? null : await stat(path).catch(() => null);
      inputs.push({ role: role as Role, path, bytes: facts?.isFile() ? facts.size : null });
    }
  }
  return inputs;
}

async function captureOf({ paths, options }: NamedRun, inputs: Input[], startState?: StartState): Promise<Capture> {
  const bytes = inputs.reduce((sum, input) => sum + (input.bytes ?? 0), 0);
  const capture = await withReadProgress(paths, async (onRead) =>
    captureRun(await openFileRun(paths, options, onRead), { startState, bytes }),
  );
  capture.result.warnings.forEach(warn);
  // The page is for other people, who need not learn the sender's folders.
  const { result } = capture;
  const { input } = result;
  for (const part of [input, ...(input.parts ?? [])]) part.file = basename(part.file);
  input.rightFile &&= basename(input.rightFile);
  input.trainFile &&= basename(input.trainFile);
  for (const name of inputs.map(({ path }) => printable(path)).sort((a, b) => b.length - a.length)) {
    result.warnings = result.warnings.map((text) => text.replaceAll(name, () => basename(name)));
  }
  return capture;
}

/** All of the inputs, or none: a pipe cannot be read again. */
async function smallFiles(inputs: Input[]): Promise<Report["files"]> {
  if (inputs.reduce((sum, { bytes }) => sum + (bytes ?? Infinity), 0) > MAX_EMBEDDED_BYTES) return [];
  const files: Report["files"] = [];
  for (const { role, path } of inputs)
    files.push({ role, name: basename(path), bytes: new Uint8Array(await readFile(path)) });
  return files;
}
