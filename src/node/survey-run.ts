// One run of a survey: its files, and the summary that is kept of it.
import { createHash } from "node:crypto";
import { mkdir, readFile, stat } from "node:fs/promises";
import { basename, isAbsolute, join, resolve } from "node:path";
import { InputError } from "../common/errors.js";
import { VERSION } from "../common/version.js";
import type { RunOptions } from "../replay/options.js";
import { SUMMARY_FORMAT, type Summary } from "../survey/summary.js";
import type { Row } from "../survey/table.js";
import { fileError, systemPath } from "./files.js";
import { isFolder, listParts } from "./folders.js";
import { writeAtomically } from "./writing.js";

export interface RunTask {
  /** The recording, its parts, or a scenario. */
  parts: string[];
  log?: string;
  options: RunOptions;
  /** Where the summary is kept, if it is. */
  summaryPath?: string;
  /** Differs as soon as anything does that the summary was made from. */
  stamp: string;
}

interface SummaryFile {
  formatVersion: typeof SUMMARY_FORMAT;
  version: string;
  /** Of the stamp and the summary together, so that a damaged summary is as stale as an old one. */
  digest: string;
  summary: Summary;
}

const digestOf = (...parts: unknown[]): string => createHash("sha256").update(JSON.stringify(parts)).digest("hex");

export const isScenario = (path: string): boolean => /\.ya?ml$/i.test(path);

/** A path of the table, which counts from the table's folder. */
export const pathFrom = (folder: string, path: string): string => (isAbsolute(path) ? path : join(folder, path));

/** What is wrong with a run. Any other error goes on. */
export function messageOf(error: unknown): string {
  if (!(error instanceof InputError)) throw error;
  // The remedies name flags of `decode`, which a survey takes from its table.
  return error.message.replace(/--(clock|offset|start-km|falling-km)\b/g, 'the table\'s "$1" column');
}

export async function taskOf(row: Row, folder: string, common: RunOptions, summaries?: string): Promise<RunTask> {
  const recording = pathFrom(folder, row.recording);
  if (row.log === "" && !isScenario(recording))
    throw new InputError('its "log" is empty; a run needs one for its position');
  const log = row.log === "" ? undefined : pathFrom(folder, row.log);
  const parts = (await isFolder(recording)) ? await listParts([recording], log) : [recording];
  const scale = row.scaleA === undefined ? {} : { scaleA: row.scaleA, rightScaleA: undefined };
  const { clock, offsetS, startKm, fallingKm } = row;
  const options = { ...common, ...scale, clock, offsetS, startKm, fallingKm };
  const files: unknown[] = [];
  for (const path of log === undefined ? parts : [...parts, log]) {
    const { size, mtimeMs } = await stat(systemPath(path)).catch((error) =>
      Promise.reject(fileError(error, "read", path)),
    );
    files.push([basename(path), size, mtimeMs]);
  }
  // Loggers use the same names again and again, so the whole path decides.
  const name = `${basename(row.recording)
    .replace(/[^\w.-]|^\./g, "_")
    .slice(0, 80)}.${digestOf(row.recording).slice(0, 12)}.json`;
  const stamp = digestOf(SUMMARY_FORMAT, VERSION, files, options);
  return { parts, log, options, summaryPath: summaries && join(summaries, name), stamp };
}

/** Undefined if there is none, or if it is stale. */
export async function keptSummary({ summaryPath, stamp }: RunTask): Promise<Summary | undefined> {
  if (summaryPath === undefined) return undefined;
  const file: Partial<SummaryFile> | undefined = await readFile(summaryPath, "utf8")
    .then(JSON.parse)
    .catch(() => undefined);
  return file?.formatVersion === SUMMARY_FORMAT &&
    file.version === VERSION &&
    file.digest === digestOf(stamp, file.summary)
    ? file.summary
    : undefined;
}

export async function keepSummary({ summaryPath, stamp }: RunTask, summary: Summary): Promise<void> {
  if (summaryPath === undefined) return;
  const folder = resolve(summaryPath, "..");
  await mkdir(folder, { recursive: true }).catch((error) => Promise.reject(fileError(error, "write", folder)));
  const file: SummaryFile = {
    formatVersion: SUMMARY_FORMAT,
    version: VERSION,
    digest: digestOf(stamp, summary),
    summary,
  };
  await writeAtomically(summaryPath, `${JSON.stringify(file)}\n`, []);
}
