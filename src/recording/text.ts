import { InputError } from "../common/errors.js";
import { recordingOfRows } from "./grid.js";
import type { Recording, RecordingOptions } from "./recording.js";
import type { ByteReader } from "./source.js";
import { sideBySide } from "./table/alternate.js";
import { findHeader } from "./table/header.js";
import { HEAD_BYTES, openTable, type Table } from "./table/table.js";
import { type Roles, rolesOf } from "./text-columns.js";
import { agree, statedRate } from "./text-rate.js";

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
