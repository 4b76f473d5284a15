import { InputError } from "../common/errors.js";
import { type Clock, clockAt, isUnixTime } from "./clock.js";
import { checkChannelCount } from "./limits.js";
import type { Recording, RecordingOptions } from "./recording.js";
import type { ByteReader } from "./source.js";
import { measureSpacing, type Spacing } from "./spacing.js";
import { sideBySide } from "./table/alternate.js";
import { type Column, findHeader } from "./table/header.js";
import { HEAD_BYTES, openTable, type Table } from "./table/table.js";
import { type Roles, rolesOf } from "./text-columns.js";
import { FrameBuilder, type Grid } from "./text-frames.js";
import { agree, rateOf, type StatedRate, statedRate } from "./text-rate.js";
import { TimeAxis, unwrapper } from "./time-axis.js";

const ROW_NUMBERS: Spacing = { rowsPerUnit: 1, jitter: 0 };
/** A pipe is first looked at after this many bytes, and opened on this much signal with this many times. All are ours. */
const [LIVE_BYTES, LIVE_S, LIVE_TIMES] = [1024, 0.4, 100];

/** Reads the export of an oscilloscope, a logger, a spreadsheet or a script. */
export async function openText(reader: ByteReader, options: RecordingOptions): Promise<Recording> {
  const open = async (headBytes: number): Promise<[Recording, Table, Roles]> => {
    const table = sideBySide(await openTable(reader, findHeader, headBytes));
    const roles = rolesOf(table);
    const grid = { ...table, name: reader.source.name };
    return [recordingOfRows(grid, roles, statedRate(table.notes), "line", options), table, roles];
  };
  // A pipe may be live, so it is opened on as little as settles its form. The steps do not depend on how it is cut.
  let lastHz = 0;
  for (let bytes = LIVE_BYTES; reader.source.size === null && bytes < HEAD_BYTES; bytes = Math.ceil(1.5 * bytes)) {
    if ((await reader.peek(bytes)).length < bytes) break;
    try {
      const [recording, table, roles] = await open(bytes);
      const { sampleRateHz } = recording;
      const share = table.preview[0].length / (LIVE_S * sampleRateHz);
      // A rate just beside the stated one comes from rounded times, and more of them mend it.
      const statedHz = statedRate(table.notes)?.rateHz ?? 0;
      const dueHz = agree(statedHz, sampleRateHz) ? statedHz : lastHz;
      if (share >= 1 && Math.abs(dueHz / sampleRateHz - 1) < 1e-4 && isSettled(table, roles)) return recording;
      lastHz = sampleRateHz;
      bytes = Math.max(bytes, (0.5 * bytes) / Math.max(share, 1 / 16));
    } catch (error) {
      // More of the text may settle it. If not, the last try says why.
      if (!(error instanceof InputError)) throw error;
    }
  }
  return (await open(HEAD_BYTES))[0];
}

/** Times that hardly move tell no rate, and silence does not tell how numbers are written or which columns have them. */
function isSettled({ preview, columns }: Table, { axis, signals }: Roles): boolean {
  const distinct = (at: number): number => new Set(preview[at]).size;
  const isAwaited = columns.some(
    ({ kind, name }, at) =>
      kind === "empty" && name !== "" && at < signals[signals.length - 1] && !signals.includes(at) && at > 0,
  );
  return (!axis || distinct(axis.column) >= LIVE_TIMES) && signals.some((at) => distinct(at) > 2) && !isAwaited;
}

/** Follows the time or index column, if there is one. `rowWord` is what messages call a row. */
export function recordingOfRows(
  table: Grid,
  roles: Roles,
  stated: StatedRate | undefined,
  rowWord: string,
  options: RecordingOptions,
): Recording {
  const { columns, preview, warnings } = table;
  const { axis, signals } = roles;
  if (signals.length === 0) throw new InputError("its table has no column with a signal; export the channels too");
  checkChannelCount(signals.length);
  const hasClock = axis !== undefined && columns[axis.column].kind === "clock";
  const times = axis && (hasClock ? preview[axis.column].map(unwrapper()) : preview[axis.column]);
  const spacing = times && (axis.isTime ? measureSpacing(times) : ROW_NUMBERS);
  const sampleRateHz = rateOf(
    stated,
    warnings,
    axis?.isTime ? columns[axis.column] : undefined,
    spacing?.rowsPerUnit,
    options.rateHz,
  );
  const firstRow = preview[0].findIndex((_, row) => signals.some((at) => !Number.isNaN(preview[at][row])));
  const inSeconds = axis?.isTime && spacing && agree(spacing.rowsPerUnit, sampleRateHz);
  const firstTimeS = inSeconds ? times?.[firstRow] : undefined;
  return {
    name: table.name,
    format: table.format,
    sampleRateHz,
    layout: { encoding: "f32le", channelCount: signals.length },
    channels: signals.map((at) => columns[at]),
    clock: axis && firstTimeS !== undefined ? clockOf(columns[axis.column], firstTimeS) : undefined,
    firstTimeS,
    warnings,
    async *frames(first = 0): AsyncGenerator<Uint8Array> {
      const timeAxis = axis && spacing && new TimeAxis(spacing, axis.isTime, options.rateHz === undefined, rowWord);
      const builder = new FrameBuilder(table, roles, timeAxis, sampleRateHz, rowWord);
      let unwanted = first * signals.length * Float32Array.BYTES_PER_ELEMENT;
      for await (const rows of table.rows()) {
        for (const block of builder.add(rows)) {
          if (block.length > unwanted) yield block.subarray(unwanted);
          unwanted = Math.max(0, unwanted - block.length);
        }
      }
    },
  };
}

function clockOf({ kind, day, zoneS }: Column, firstTimeS: number): Clock | undefined {
  if (kind === "clock") return { ...clockAt(firstTimeS, day), utc: zoneS !== undefined };
  return isUnixTime(firstTimeS) ? { ...clockAt(firstTimeS, 0), utc: true } : undefined;
}
