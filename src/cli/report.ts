import { readFile, stat } from "node:fs/promises";
import { basename } from "node:path";
import type { Command } from "commander";
import { InputError } from "../common/errors.js";
import { printable } from "../common/text.js";
import { type FileOptions, openReplay } from "../node/recording.js";
import { DEFAULT_PROFILE } from "../profile/profile.js";
import { MAX_PAGE_BYTES, reportHtml } from "../report/html.js";
import type { Report, Role } from "../report/pack.js";
import { captureRun, type Run } from "../report/run.js";
import { checkOutput, warn, writeOutput } from "./output.js";
import { addProfileFlags, type ProfileFlags } from "./profile-flags.js";
import { addRecordingFlags, fileOptionsFrom, type RecordingFlags, withReadProgress } from "./recording-flags.js";
import { addTrainFlags, type TrainFlags, trainFrom } from "./train-flags.js";

interface Flags extends RecordingFlags, ProfileFlags, TrainFlags {
  output?: string;
  embed: boolean;
}

const EXAMPLES = `
Examples:
  atbeg report signals/demo.wav -o run.html
  atbeg report -o workbench.html`;

/** Text shrinks to about a third. Larger inputs are not worth trying. */
const MAX_EMBEDDED_BYTES = 3 * MAX_PAGE_BYTES;

export function define(command: Command): void {
  command
    .argument("[recording]", "a WAV, text or raw file; - is stdin. Without one, the page is an empty workbench")
    .option("-o, --output <file>", "the page to write; - is stdout")
    .option("--no-embed", "leave the recording and the log themselves out of the page, however small");
  addProfileFlags(addRecordingFlags(addTrainFlags(command, false)))
    .addHelpText("after", EXAMPLES)
    .action(report);
}

async function report(path: string | undefined, flags: Flags): Promise<void> {
  const { output, train, right } = flags;
  if (!output) throw new InputError("name the page to write with -o, as in: -o run.html");
  if (path === undefined && (train ?? right) !== undefined)
    throw new InputError("--train and --right need a recording");
  if (flags.offset !== undefined && train === undefined) throw new InputError("--offset goes with --train");
  const inputs = [path, right, train, flags.profile];
  await checkOutput(output, inputs);
  const fileOptions = await fileOptionsFrom(flags);
  const run = path === undefined ? null : await runOf(path, fileOptions, flags);

  const { profile = DEFAULT_PROFILE, right: _, ...options } = fileOptions;
  // Who sends a part of a recording does not mean to send the rest.
  const embed = flags.embed && flags.from === undefined && flags.to === undefined;
  const files = embed ? await smallFiles({ recording: path, right, train }) : {};
  const { html, hasFiles } = await reportHtml({
    formatVersion: 1,
    profile,
    options: { ...options, offsetS: flags.offset },
    files,
    run,
  });
  await writeOutput(output, [html], inputs);
  if (output === "-" || output.startsWith("/dev/")) return;
  const content = run ? `${hasFiles ? "with" : "without"} the recording itself` : "an empty workbench";
  process.stdout.write(`Wrote ${printable(output)} (${(html.length / 1e6).toFixed(1)} MB, ${content})\n`);
}

async function runOf(path: string, options: FileOptions, flags: Flags): Promise<Run> {
  const train = flags.train === undefined ? undefined : await trainFrom(flags.train, path);
  const run = await withReadProgress(path, async (onRead) =>
    captureRun(await openReplay(path, options, onRead), { train, offsetS: flags.offset }),
  );
  const { result } = run;
  result.warnings.forEach(warn);
  // The page is for other people, who need not learn the sender's folders.
  const { file, rightFile } = result.input;
  Object.assign(result.input, { file: basename(file), rightFile: rightFile && basename(rightFile) });
  for (const name of [path, flags.right, flags.train].flatMap((given) => (given ? printable(given) : []))) {
    result.warnings = result.warnings.map((text) => text.replace(`${name}: `, () => `${basename(name)}: `));
  }
  return run;
}

/** All of the inputs, or none: a pipe cannot be read again. */
async function smallFiles(paths: Record<Role, string | undefined>): Promise<Report["files"]> {
  const files: Report["files"] = {};
  for (const [role, path] of Object.entries(paths)) {
    if (path === undefined) continue;
    const facts = path === "-" ? null : await stat(path);
    if (!facts?.isFile() || facts.size > MAX_EMBEDDED_BYTES) return {};
    files[role as Role] = { name: basename(path), bytes: new Uint8Array(await readFile(path)) };
  }
  return files;
}
