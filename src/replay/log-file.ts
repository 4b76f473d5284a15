import { InputError, named } from "../common/errors.js";
import { MIN_SAMPLE_RATE_HZ } from "../common/samples.js";
import { printable, quotedList, round } from "../common/text.js";
import { isUnixTime } from "../recording/clock.js";
import { ByteReader, type ByteSource, tagAt } from "../recording/source.js";
import { openTable, type Table } from "../recording/table/table.js";
import { unwrapper } from "../recording/time-axis.js";
import { WAV_MAGICS } from "../recording/wav.js";
import { findLogHeader, type LogColumn } from "./log-header.js";
import { checked, LISTED_HEADINGS } from "./log-signals.js";
import type { LoggedTrain, TrainLog } from "./train-log.js";

/** The years 2001 to 2049, as spreadsheets count them in days. */
const SHEET_DAYS = [36892, 54789];

/** Reads a train log through the same text reader as recordings. Errors and warnings name the file. */
export async function readTrainLog(source: ByteSource): Promise<LoggedTrain> {
  const reader = new ByteReader(source);
  try {
    const start = await reader.peek(12);
    if (start.length === 0)
      throw new InputError("it is empty; a train log has a row of headings, such as time,speed,km");
    if (WAV_MAGICS.includes(tagAt(start, 0))) throw new InputError("it is a WAV; --train takes the log, as text");
    const table = await openTable(reader, findLogHeader);
    const columns: LogColumn[] = table.columns;
    const unused = columns.filter(({ unused }) => unused).map(({ name }) => name);
    // A misspelt button or direction would otherwise change the timeline without a word.
    if (unused.length > 0)
      table.warnings.add(`these columns are not known, and not used: ${quotedList(unused, LISTED_HEADINGS)}`);
    const time = columns.findIndex(({ signal }) => signal === "timeS");
    const log = await readColumns(table, time);
    const warnings = [...table.warnings].map((warning) => `${printable(source.name)}: ${warning}`);
    return { name: source.name, log, clock: clockOf(columns[time], log), warnings };
  } catch (error) {
    throw named(error, source.name);
  } finally {
    await reader.release();
  }
}

/** Whether a file is meant as a train log: a table with a log's headings, whose rows come too slowly for a recording. */
export async function isTrainLog(source: ByteSource): Promise<boolean> {
  const reader = new ByteReader(source);
  const table = await openTable(reader, findLogHeader).catch(() => null);
  await reader.release();
  const signals = table?.columns.map(({ signal }: LogColumn) => signal) ?? [];
  if (!table || signals.filter(Boolean).length < 2) return false;
  const times = table.preview[signals.indexOf("timeS")].filter(Number.isFinite);
  const rateHz = (times.length - 1) / Math.abs(times[times.length - 1] - times[0]);
  return signals.includes("brake") || !(rateHz > 0.9 * MIN_SAMPLE_RATE_HZ);
}

function clockOf({ kind, days = [], zoneS }: LogColumn, { timeS }: TrainLog): LoggedTrain["clock"] {
  if (kind === "clock") return { days, zoneS };
  const [firstS, lastS] = [timeS[0], timeS[timeS.length - 1]];
  if (firstS > SHEET_DAYS[0] && firstS < SHEET_DAYS[1] && lastS - firstS < 1 && timeS.length > 1) {
    throw new InputError(`its times, such as ${firstS}, are a spreadsheet's days; save them as 2026-03-02 14:32:10`);
  }
  return isUnixTime(firstS) ? { days: [0], zoneS: 0 } : undefined;
}

async function readColumns(table: Table, time: number): Promise<TrainLog> {
  const width = table.columns.length;
  const timeS: number[] = [];
  const others = table.columns.flatMap(({ signal }: LogColumn, index) =>
    signal && index !== time ? [{ signal, index, column: [] as number[] }] : [],
  );
  const { wraps }: LogColumn = table.columns[time];
  const unwrap = wraps ? unwrapper() : Number;
  for await (const { count, values, lines } of table.rows()) {
    for (let row = 0; row < count; row++) {
      const beforeS = timeS.at(-1) ?? -Infinity;
      const nowS = unwrap(values[row * width + time]);
      if (!Number.isFinite(nowS)) {
        if (others.some(({ index }) => !Number.isNaN(values[row * width + index])))
          table.warnings.add("rows without a time are left out");
        continue;
      }
      if (nowS < beforeS) {
        throw new InputError(
          `line ${lines[row]}: time runs backwards, by ${round(beforeS - nowS, 6)} s; sort the rows or split the log`,
        );
      }
      timeS.push(nowS);
      for (const { signal, index, column } of others)
        column.push(checked(signal, values[row * width + index], lines[row]));
    }
  }
  if (timeS.length === 0) {
    const [why] = table.warnings;
    throw new InputError(
      `the train log has headings but no rows${why ? ` that can be read (${why})` : ""}; export it again`,
    );
  }
  // A column without a single value tells no more than one that is absent.
  const filled = others.filter(({ column }) => column.some(Number.isFinite));
  return { timeS, ...Object.fromEntries(filled.map(({ signal, column }) => [signal, column])) };
}
