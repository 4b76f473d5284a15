// A recording out of rows of numbers, whether they come from text or from a binary file with a column of times.
import { InputError } from "../common/errors.js";
import { type FrameLayout, frameBytes } from "../common/samples.js";
import { type Clock, clockAt, isUnixTime } from "./clock.js";
import { checkChannelCount } from "./limits.js";
import type { Recording, RecordingOptions } from "./recording.js";
import { skipBytes } from "./skip.js";
import { measureSpacing, type Spacing } from "./spacing.js";
import type { Column } from "./table/header.js";
import type { Roles } from "./text-columns.js";
import { FrameBuilder, type Grid } from "./text-frames.js";
import { agree, rateOf, type StatedRate } from "./text-rate.js";
import { TimeAxis, unwrapper } from "./time-axis.js";

const ROW_NUMBERS: Spacing = { rowsPerUnit: 1, jitter: 0 };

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
  const layout: FrameLayout = { encoding: "f32le", channelCount: signals.length };
  async function* allFrames(): AsyncGenerator<Uint8Array> {
    const timeAxis = axis && spacing && new TimeAxis(spacing, axis.isTime, options.rateHz === undefined, rowWord);
    const builder = new FrameBuilder(table, roles, timeAxis, sampleRateHz, rowWord);
    for await (const rows of table.rows()) yield* builder.add(rows);
  }
  return {
    name: table.name,
    format: table.format,
    sampleRateHz,
    layout,
    channels: signals.map((at) => columns[at]),
    clock: axis && firstTimeS !== undefined ? clockOf(columns[axis.column], firstTimeS) : undefined,
    firstTimeS,
    warnings,
    frames: (first = 0) => skipBytes(first * frameBytes(layout), allFrames()),
  };
}

function clockOf({ kind, day, zoneS }: Column, firstTimeS: number): Clock | undefined {
  if (kind === "clock") return { ...clockAt(firstTimeS, day), utc: zoneS !== undefined };
  return isUnixTime(firstTimeS) ? { ...clockAt(firstTimeS, 0), utc: true } : undefined;
}
