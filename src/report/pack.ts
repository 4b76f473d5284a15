// A report as text that can stand in a page: JSON, then its byte arrays, gzipped, in base64.
import type { Profile } from "../profile/profile.js";
import type { Capture, InputOptions, TraceName } from "./capture.js";
import type { Trace } from "./trace.js";

/** A recording may come in parts, so several files may have one role. */
export type Role = "recording" | "right" | "train";

export interface Report {
  formatVersion: 2;
  profile: Profile;
  options: InputOptions;
  /** The inputs, where they are small enough to come along. With them the page can decode again. */
  files: { role: Role; name: string; bytes: Uint8Array<ArrayBuffer> }[];
  capture: Capture | null;
}

/** Values are kept in steps of `step` up to `knee`, and with that relative precision above it. */
type Precision = [step: number, knee: number];
const PRECISIONS: Record<TraceName, Precision> = {
  leftA: [0.01, 5],
  rightA: [0.01, 5],
  phaseDeg: [0.4, 1e6],
  leftToneA: [0.001, 0.3],
  rightToneA: [0.001, 0.3],
  speedKmh: [0.02, 1e6],
  limitKmh: [0.02, 1e6],
  curveKmh: [0.02, 1e6],
  km: [0.0001, 1e6],
};
/** A longer recording keeps every cycle too, but in steps that are this much coarser. */
const [FINE_UP_TO_S, COARSER] = [600, 5];

interface PackedTrace extends Omit<Trace, "values"> {
  length: number;
  precision: Precision;
  steps: Uint8Array;
}

export async function pack(report: Report): Promise<string> {
  const coarseness = report.capture && report.capture.endS - report.capture.startS > FINE_UP_TO_S ? COARSER : 1;
  const arrays: Uint8Array[] = [];
  const json = JSON.stringify(report, (key, value) => {
    if (value instanceof Uint8Array) return { array: arrays.push(value), byteLength: value.length };
    if (!(value?.values instanceof Float32Array)) return value;
    const [step, knee] = PRECISIONS[key as TraceName];
    return packTrace(value, [step * coarseness, knee]);
  });
  const bytes = await through(new Blob([`${json}\n`, ...(arrays as BlobPart[])]), new CompressionStream("gzip"));
  let text = "";
  for (let at = 0; at < bytes.length; at += 8192) text += String.fromCharCode(...bytes.subarray(at, at + 8192));
  return btoa(text);
}

export async function unpack(base64: string): Promise<Report> {
  const text = atob(base64);
  const zipped = new Uint8Array(text.length).map((_, at) => text.charCodeAt(at));
  const bytes = await through(new Blob([zipped]), new DecompressionStream("gzip"));
  let at = bytes.indexOf(10) + 1;
  return JSON.parse(new TextDecoder().decode(bytes.subarray(0, at)), (_, value) => {
    if (value?.steps instanceof Uint8Array) return unpackTrace(value);
    if (!value?.array) return value;
    at += value.byteLength;
    return bytes.slice(at - value.byteLength, at);
  });
}

async function through(content: Blob, stream: GenericTransformStream): Promise<Uint8Array> {
  return new Uint8Array(await new Response(content.stream().pipeThrough(stream)).arrayBuffer());
}

/** Each value is its change from the one before, folded to a number from 1 up, 7 bits to a byte. 0 is no value. */
function packTrace({ values, ...times }: Trace, precision: Precision): PackedTrace {
  const [step, knee] = precision;
  const steps = new Uint8Array(5 * values.length);
  let size = 0;
  let last = 0;
  for (let at = 0; at < values.length; at++) {
    const value = values[at];
    const level = Math.round((value > knee ? knee * (1 + Math.log(value / knee)) : value) / step);
    let folded = 0;
    if (Number.isFinite(level)) {
      folded = level < last ? 2 * (last - level) : 2 * (level - last) + 1;
      last = level;
    }
    for (; folded >= 128; folded = Math.floor(folded / 128)) steps[size++] = 128 + (folded % 128);
    steps[size++] = folded;
  }
  return { ...times, length: values.length, precision, steps: steps.subarray(0, size) };
}

function unpackTrace({ length, precision: [step, knee], steps, ...times }: PackedTrace): Trace {
  let [at, level] = [0, 0];
  const values = new Float32Array(length).map(() => {
    let [folded, weight] = [0, 1];
    for (; steps[at] >= 128; weight *= 128) folded += (steps[at++] - 128) * weight;
    folded += steps[at++] * weight;
    if (folded === 0) return NaN;
    level += folded % 2 === 0 ? -folded / 2 : (folded - 1) / 2;
    return level * step > knee ? knee * Math.exp((level * step) / knee - 1) : level * step;
  });
  return { ...times, values };
}
