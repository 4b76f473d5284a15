// `atbeg decode` on the same hour as WAV, TDMS and MAT. The signal is a synthetic minute, sixty times over.
import { appendFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { table } from "../src/common/text.js";
import { render } from "../src/synth/render.js";
import { DECODE, folder, median, timeInTurn } from "./processes.js";
import { drive, SCALE_A } from "./signal.js";

const MINUTES = 60;
const TARGET_RATIO = 2;
const TYPES = [
  { name: "16-bit", rateHz: 48_000, Values: Int16Array, fullScale: 32768, wav: 1, tdms: 2, mat: [10, 3] },
  { name: "single", rateHz: 48_000, Values: Float32Array, fullScale: 1, wav: 3, tdms: 9, mat: [7, 7] },
  { name: "double", rateHz: 10_000, Values: Float64Array, fullScale: 1, wav: 3, tdms: 10, mat: [6, 9] },
];

const bytesOf = (values: ArrayBufferView): Buffer => Buffer.from(values.buffer, values.byteOffset, values.byteLength);
const words = (...values: number[]): Buffer => bytesOf(Uint32Array.from(values));
const double = (value: number): Buffer => bytesOf(Float64Array.of(value));
const text = (value: string): Buffer => Buffer.concat([words(value.length), Buffer.from(value)]);
const hour = (minute: Buffer): Buffer[] => Array(MINUTES).fill(minute);

/** Each form of the hour, in pieces. */
function formsOf({ rateHz, Values, fullScale, ...codes }: (typeof TYPES)[number]): Record<string, Buffer[]> {
  const size = Values.BYTES_PER_ELEMENT;
  const coils = render(drive(60, rateHz)).channelData.map(
    (amperes) => new Values(amperes.map((it) => (it / SCALE_A) * fullScale)),
  );
  const both = new Values(2 * coils[0].length);
  for (let at = 0; at < both.length; at++) both[at] = coils[at & 1][at >> 1];
  const [frames, planes] = [bytesOf(both), coils.map(bytesOf)];
  const count = MINUTES * coils[0].length;

  /** A first segment without values describes the channels, for all that follow. */
  const tdms = (perSegment: number, interleaved: boolean, data: (leadIn: Buffer) => Buffer[]): Buffer[] => {
    const leadIn = (flags: number, length: number, metadata: number): Buffer =>
      Buffer.concat([Buffer.from("TDSm"), words(flags | (interleaved ? 32 : 0), 4713, length, 0, metadata, 0)]);
    const channel = (name: string): Buffer[] => [
      text(`/'Coils'/'${name}'`),
      words(20, codes.tdms, 1, perSegment, 0, 1),
      text("wf_increment"),
      words(10),
      double(1 / rateHz),
    ];
    const metadata = Buffer.concat([words(2), ...channel("Left"), ...channel("Right")]);
    return [leadIn(6, metadata.length, metadata.length), metadata, ...data(leadIn(8, 2 * size * perSegment, 0))];
  };
  const segments =
    (perSecond: number, parts: Buffer[]) =>
    (leadIn: Buffer): Buffer[] => {
      const step = parts[0].length / 60 / perSecond;
      const all = Array.from({ length: 60 * perSecond }, (_, at) => [
        leadIn,
        ...parts.map((part) => part.subarray(at * step, (at + 1) * step)),
      ]);
      return hour(Buffer.concat(all.flat()));
    };
  const array = (name: string, [kind, stored]: number[], shape: number[], bytes: number): Buffer =>
    Buffer.concat([
      words(14, 48 + bytes, 6, 8, kind, 0, 5, 8, ...shape, 1 + name.length * 65536),
      Buffer.from(name.padEnd(4, "\0")),
      words(stored, bytes),
    ]);
  const mat = (shape: number[], data: Buffer[]): Buffer[] => [
    Buffer.from(`${"MATLAB 5.0 MAT-file".padEnd(124)}\0\x01IM`),
    array("fs", [6, 9], [1, 1], 8),
    double(rateHz),
    array("y", codes.mat, shape, 2 * size * count),
    ...data,
  ];
  const format = words(16, codes.wav + 2 * 65536, rateHz, 2 * size * rateHz, 2 * size + 8 * size * 65536);
  return {
    WAV: [
      Buffer.from("RIFF"),
      words(36 + 2 * size * count),
      Buffer.from("WAVEfmt "),
      format,
      Buffer.from("data"),
      words(2 * size * count),
      ...hour(frames),
    ],
    "TDMS, segments of 0.1 s": tdms(rateHz / 10, false, segments(10, planes)),
    "TDMS, interleaved": tdms(rateHz, true, segments(1, [frames])),
    "TDMS, one segment": tdms(count, false, (leadIn) => [leadIn, ...planes.flatMap(hour)]),
    "MAT, columns": mat([count, 2], planes.flatMap(hour)),
    "MAT, rows": mat([2, count], hour(frames)),
  };
}

const rows = [["one hour", "form", "decode s", "times WAV", "peak MiB", `target ${TARGET_RATIO}`]];
for (const type of TYPES) {
  const write = (name: string, pieces: Buffer[]): string => {
    const path = join(folder, name);
    rmSync(path, { force: true });
    for (const piece of pieces) appendFileSync(path, piece);
    return path;
  };
  const { WAV, ...others } = formsOf(type);
  const wav = write("hour.wav", WAV);
  for (const [name, pieces] of Object.entries(others)) {
    const timings = timeInTurn(
      [wav, write("hour", pieces)].map((path) => [...DECODE, "--scale", String(SCALE_A), path]),
    );
    const [wavS, ownS] = timings.map(({ seconds }) => median(seconds));
    const figures = [ownS.toFixed(2), (ownS / wavS).toFixed(2), timings[1].peakMiB.toFixed(0)];
    rows.push([
      `${type.rateHz / 1000} kHz, ${type.name}`,
      name,
      ...figures,
      ownS <= TARGET_RATIO * wavS ? "met" : "MISSED",
    ]);
  }
}
console.log(table(rows, [2, 3, 4]));
