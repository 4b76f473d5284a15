import { InputError } from "../common/errors.js";
import { MAX_SAMPLE_RATE_HZ, MIN_SAMPLE_RATE_HZ } from "../common/samples.js";
import { significant } from "../common/text.js";
import { checkChannelCount, checkRate } from "./limits.js";
import type { Recording, RecordingOptions } from "./recording.js";
import type { ByteReader } from "./source.js";
import { statedRate } from "./stated-rate.js";
import { openTable, type Table } from "./table/table.js";
import { type Roles, rolesOf } from "./text-columns.js";
import { FrameBuilder } from "./text-frames.js";
import { measureSpacing, type Spacing, TimeAxis, unwrapper } from "./time-axis.js";

/** Reads the export of an oscilloscope, a logger, a spreadsheet or a script. */
export async function openText(reader: ByteReader, options: RecordingOptions): Promise<Recording> {
  const table = await openTable(reader);
  const { columns, preview, warnings } = table;
  const roles = rolesOf(table);
  const { axis, signals } = roles;
  if (signals.length === 0) throw new InputError("its table has no column with a signal; export the channels too");
  checkChannelCount(signals.length);
  const hasClock = axis !== undefined && columns[axis.column].kind === "clock";
  const times = axis && (hasClock ? preview[axis.column].map(unwrapper()) : preview[axis.column]);
  const spacing = times && measureSpacing(times);
  const sampleRateHz = rateOf(table, roles, spacing, options.rateHz);
  const firstRow = preview[0].findIndex((_, row) => signals.some((at) => !Number.isNaN(preview[at][row])));
  const inSeconds = axis?.isTime && spacing && agree(spacing.rowsPerUnit, sampleRateHz);
  let builder: FrameBuilder | undefined;
  return {
    name: reader.source.name,
    format: table.format,
    sampleRateHz,
    layout: { encoding: "f32le", channelCount: signals.length },
    channels: signals.map((at) => ({
      name: columns[at].name,
      writtenUnit: columns[at].writtenUnit,
      unit: columns[at].unit,
    })),
    firstTimeS: inSeconds ? times?.[firstRow] : undefined,
    hasClock,
    clipLevel: (channel) => builder?.clipLevel(channel),
    warnings,
    async *frames(first = 0): AsyncGenerator<Uint8Array> {
      const timeAxis = axis && spacing && new TimeAxis(spacing, axis.isTime, options.rateHz === undefined);
      builder = new FrameBuilder(table, roles, timeAxis, sampleRateHz);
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

function agree(a: number, b: number): boolean {
  return Math.abs(a / b - 1) < 0.002;
}

/** --rate comes first, then the times, then the header: that may be rounded, or be the rate before thinning out. */
function rateOf(table: Table, { axis }: Roles, spacing: Spacing | undefined, givenHz: number | undefined): number {
  const stated = statedRate(table.notes);
  const measuredHz = axis?.isTime ? spacing?.rowsPerUnit : undefined;
  const column = axis && table.columns[axis.column];
  const unitKnown = column?.unit === "s" || column?.kind === "clock";
  // Times without a unit may be milliseconds or less, or row numbers.
  const fitsTimes = (rateHz: number): boolean =>
    measuredHz === undefined ||
    (unitKnown ? [1] : [1, 1e3, 1e6, 1e9]).some((factor) => agree(measuredHz * factor, rateHz)) ||
    (!unitKnown && measuredHz === 1);
  const hertz = (rateHz: number): string => `${significant(rateHz, 7)} Hz`;

  if (givenHz !== undefined) {
    checkRate(givenHz, "check --rate");
    const ownHz = fitsTimes(givenHz) ? (measuredHz ? givenHz : stated?.rateHz) : measuredHz;
    if (ownHz && !agree(ownHz, givenHz)) table.warnings.add(`--rate overrides the file's ${hertz(ownHz)}`);
    return givenHz;
  }
  if (measuredHz !== undefined && !(stated && fitsTimes(stated.rateHz) && !agree(stated.rateHz, measuredHz))) {
    checkRate(
      measuredHz,
      unitKnown
        ? "record at a rate within that, or give the true one with --rate HZ"
        : 'if its times are not seconds, give the rate with --rate HZ, or the unit in the heading, as in "time (ms)"',
    );
    if (!stated) return measuredHz;
    if (!fitsTimes(stated.rateHz) && stated.rateHz >= MIN_SAMPLE_RATE_HZ && stated.rateHz <= MAX_SAMPLE_RATE_HZ) {
      table.warnings.add(
        `the header states ${hertz(stated.rateHz)}, but the times give ${hertz(measuredHz)}, which is used`,
      );
    }
    return Math.abs(stated.rateHz / measuredHz - 1) <= (spacing?.doubt ?? 0) && Number.isInteger(stated.rateHz)
      ? stated.rateHz
      : measuredHz;
  }
  if (!stated) {
    const cause = axis?.isTime
      ? "its times are too coarse to tell the sample rate"
      : "it has no time column, and states no sample rate";
    throw new InputError(`${cause}; give it with --rate HZ`);
  }
  // 2.083333E-5 s is 48 kHz, written in seven digits.
  const whole = Math.round(stated.rateHz);
  const rateHz =
    stated.digits > 4 && Math.abs(whole / stated.rateHz - 1) < 5 * 10 ** -stated.digits ? whole : stated.rateHz;
  checkRate(rateHz, "record at a rate within that, or give the true one with --rate HZ");
  if (stated.digits < 3 && rateHz !== whole) {
    table.warnings.add(`the stated interval, for ${hertz(rateHz)}, may be rounded; give the exact rate with --rate HZ`);
  }
  return rateHz;
}
