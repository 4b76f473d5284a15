import { InputError } from "../../common/errors.js";
import { quoted, significant } from "../../common/text.js";
import { isTimeName } from "../channel-names.js";
import { clockAt } from "../clock.js";
import { recordingOfRows } from "../grid.js";
import { checkChannelCount } from "../limits.js";
import type { Recording, RecordingOptions } from "../recording.js";
import { ByteReader, sourceOf } from "../source.js";
import type { Rows } from "../table/rows.js";
import { warnOnce } from "../table/table.js";
import { rateOf, statedRate } from "../text-rate.js";
import { chooseSeries, startsApart } from "./choice.js";
import { fullScaleOf, TYPES } from "./numbers.js";
import type { OpenStore, Series } from "./store.js";
import { weave } from "./weave.js";

/** This much of a pipe is kept, to look at its contents before they are read. */
const PIPE_HEAD_BYTES = 16 * 1024 * 1024;
const PREVIEW_FRAMES = 4096;

/** A recording out of the series in a binary file. */
export async function openBinary(
  reader: ByteReader,
  openStore: OpenStore,
  options: RecordingOptions,
): Promise<Recording> {
  const { name, size } = reader.source;
  const kept = size === null ? await reader.peek(PIPE_HEAD_BYTES) : undefined;
  const head = kept ? new ByteReader(sourceOf(kept, name)) : reader;
  const start = kept && kept.length >= PIPE_HEAD_BYTES ? reader : head;
  const store = await openStore(head.source);
  if (store.needsSeeking && start.source.size === null) {
    throw new InputError("its channels lie one after another, which a pipe cannot serve; save it as a file first");
  }
  const warnings = new Set<string>();
  const warn = (text: string): void => void warnings.add(text);
  const all = chooseSeries(store.series, warnings);
  checkChannelCount(all.length - +(all.length > 1));
  // Only times and row numbers show in the values, and two channels with other names have neither.
  const mayHaveAxis = all.length > 2 || all.some(({ name, unit }) => unit === "s" || isTimeName(name));
  const preview = !mayHaveAxis
    ? all.map(() => [])
    : await previewOf(
        weave(store, head, all, Float64Array, 0, () => undefined),
        all.length,
      );
  const isAxis = all.map((series, at) => all.length > 1 && runsOn(series, preview[at], all.length));
  const signals = all.filter((_, at) => !isAxis[at]);
  if (signals.length === 0) throw new InputError("it holds times but no signal; save the channels too");
  checkChannelCount(signals.length);
  const { intervalS, startS } = signals.find((series) => series.intervalS) ?? signals[0];
  const late = signals.find((series) => startsApart(signals[0], series));
  if (late)
    warn(
      `${quoted(late.name)} is stated to start at another time than ${quoted(signals[0].name)}, but is read beside it`,
    );
  // LabVIEW gives a waveform without timing an interval of 1.
  const stated =
    intervalS && intervalS !== 1 ? { rateHz: significant(1 / intervalS, 12), digits: 15 } : statedRate(store.notes);
  const facts = { name, format: store.format, warnings };
  const clock = startS === undefined ? undefined : { ...clockAt(startS, 0), utc: true };

  const axes = [...all.keys()].filter((at) => isAxis[at]);
  const time = axes.find((at) => preview[at][1] - preview[at][0] !== 1 && all[at].scale?.[1] === 1);
  if (time !== undefined) {
    const table = {
      ...facts,
      columns: all.map((series) => ({ ...series, kind: "number" as const })),
      preview,
      warn: warnOnce(warnings),
      rows: () => rowsOf(weave(store, start, all, Float64Array, 0, warn), all.length),
    };
    const roles = { axis: { column: time, isTime: true }, signals: signals.map((series) => all.indexOf(series)) };
    const recording = recordingOfRows(table, roles, stated, "sample", options);
    return { ...recording, ...facts, clock: recording.clock ?? clock };
  }

  const lengths = new Set(signals.map(({ length }) => length));
  // The decoder is at its fastest on 16-bit integers, but they cannot mark the rest of a short channel as missing.
  const is16 = signals.every(isPlain16) && (signals.length <= 2 || lengths.size === 1);
  return {
    ...facts,
    sampleRateHz: rateOf(stated, warnings, undefined, undefined, options.rateHz),
    layout: { encoding: is16 ? "s16le" : "f32le", channelCount: signals.length },
    channels: signals.map(({ name, unit, writtenUnit }) => ({ name, unit, writtenUnit })),
    frameCount:
      store.isCounted && lengths.size === 1 && size !== null && size < Infinity ? signals[0].length : undefined,
    clock,
    async *frames(first = 0): AsyncGenerator<Uint8Array> {
      const create: new (length: number) => Int16Array | Float32Array = is16 ? Int16Array : Float32Array;
      for await (const block of weave(store, start, signals, create, first, warn)) {
        yield new Uint8Array(block.buffer, 0, block.byteLength);
      }
    },
  };
}

function isPlain16({ type, scale }: Series): boolean {
  return type === TYPES.i2 && String(scale) === String(fullScaleOf(type));
}

/** Times and row numbers are known by their name, or beside two signals by rising as no coil signal does. */
function runsOn({ name, unit, intervalS }: Series, values: readonly number[], count: number): boolean {
  const rises = values.filter((value, at) => value > values[at - 1]).length;
  if (unit === "s" || isTimeName(name)) return unit === "s" || name.length > 1 || rises > values.length / 2;
  return count > 2 && unit === "" && !intervalS && rises > Math.max(16, 0.98 * values.length);
}

async function previewOf(blocks: AsyncIterable<Float64Array>, width: number): Promise<number[][]> {
  const columns = Array.from({ length: width }, (): number[] => []);
  for await (const block of blocks) {
    for (let at = 0; at < Math.min(block.length, PREVIEW_FRAMES * width); at++) columns[at % width].push(block[at]);
    break;
  }
  return columns;
}

async function* rowsOf(blocks: AsyncIterable<Float64Array>, width: number): AsyncGenerator<Rows> {
  let [lines, done] = [new Float64Array(0), 0];
  for await (const values of blocks) {
    const count = values.length / width;
    if (lines.length < count) lines = new Float64Array(count);
    for (let row = 0; row < count; row++) lines[row] = ++done;
    yield { count, values, lines };
  }
}
