import { SAMPLE_BYTES } from "../../src/common/samples.js";
import { channelOf } from "../../src/recording/floats.js";
import { openRecording } from "../../src/recording/open.js";
import { sourceOf } from "../../src/recording/source.js";

/** Interleaved samples as bytes, by Node's own writers. */
export function encode(channels, encoding = "s16le") {
  const size = SAMPLE_BYTES[encoding];
  const order = encoding.endsWith("be") ? "BE" : "LE";
  const bytes = Buffer.alloc(channels.length * channels[0].length * size);
  const fullScale = 2 ** (8 * size - 1);
  for (let index = 0; index < bytes.length / size; index++) {
    const value = channels[index % channels.length][Math.floor(index / channels.length)];
    const steps = Math.max(-fullScale, Math.min(fullScale - 1, Math.round(value * fullScale)));
    if (encoding === "u8") bytes[index] = steps + 128;
    else if (encoding[0] === "s") bytes[`writeInt${order}`](steps, index * size, size);
    else bytes[`write${size === 4 ? "Float" : "Double"}${order}`](value, index * size);
  }
  return bytes;
}

export function uint(value, size, bigEndian = false) {
  const bytes = Buffer.alloc(8);
  bytes.writeBigUInt64LE(BigInt(value));
  return bigEndian ? bytes.subarray(0, size).reverse() : bytes.subarray(0, size);
}

export function chunk(id, body, bigEndian = false) {
  return Buffer.concat([Buffer.from(id), uint(body.length, 4, bigEndian), body, Buffer.alloc(body.length % 2)]);
}

/** A WAV of any form. `stated` is the length of the samples that its header claims. */
export function wav(channels, options = {}) {
  const { encoding = "s16le", rate = 2000, extensible, before = [], after = [] } = options;
  const big = encoding.endsWith("be");
  const { magic = big ? "RIFX" : "RIFF", tag = encoding[0] === "f" ? 3 : 1 } = options;
  const data = encode(channels, encoding);
  const { stated = data.length } = options;
  const [bits, frame] = [8 * SAMPLE_BYTES[encoding], channels.length * SAMPLE_BYTES[encoding]];
  const fields = [
    [extensible ? 0xfffe : tag, 2],
    [channels.length, 2],
    [rate, 4],
    [rate * frame, 4],
    [frame, 2],
    [bits, 2],
  ];
  if (extensible) fields.push([22, 2], [bits, 2], [0, 4], [tag, 4], [0, 4], [0, 8]);
  const wide = magic.endsWith("64");
  const head = [chunk("fmt ", Buffer.concat(fields.map(([value, size]) => uint(value, size, big))), big), ...before];
  const tail = [Buffer.alloc(data.length % 2), ...after];
  const riff = 12 + Buffer.concat([...head, ...tail]).length + stated + (wide ? 36 : 0);
  if (wide) head.unshift(chunk("ds64", Buffer.concat([uint(riff, 8), uint(stated, 8), Buffer.alloc(12)])));
  const size = (value) => uint(wide ? 0xffffffff : value % 2 ** 32, 4, big);
  return Buffer.concat([
    Buffer.from(magic),
    size(riff),
    Buffer.from("WAVE"),
    ...head,
    Buffer.from("data"),
    size(stated),
    data,
    ...tail,
  ]);
}

/** A pipe that gives its bytes in pieces, through one buffer that it overwrites. */
export function pipeOf(bytes, piece = 4096) {
  async function* blocks() {
    const buffer = new Uint8Array(piece);
    for (let at = 0; at < bytes.length; at += piece) {
      const part = bytes.subarray(at, at + piece);
      buffer.fill(0xaa).set(part);
      yield buffer.subarray(0, part.length);
    }
  }
  return { name: "pipe", size: null, blocks };
}

/** All that a recording holds. */
export async function read(content, options = {}, first = 0) {
  const source = content.blocks ? content : sourceOf(Buffer.from(content), "sample");
  const recording = await openRecording(source, options);
  const blocks = [];
  for await (const block of recording.frames(first)) blocks.push(Buffer.from(block));
  const samples = recording.channels.map((_, at) => channelOf(Buffer.concat(blocks), recording.layout, at));
  return { ...recording, samples, warnings: [...recording.warnings] };
}

/** Two signals that differ in every sample, so that a shift or a swap shows. */
export function waves(count, rate = 2000) {
  const wave = (hertz, level) =>
    Float64Array.from({ length: count }, (_, at) => level * Math.sin(1 + (2 * Math.PI * hertz * at) / rate));
  return [wave(75.3, 0.8), wave(49.7, -0.5)];
}

/** The largest difference between two sets of channels; Infinity if they differ in size or in what is missing. */
export function distance(got, due) {
  if (got.length !== due.length || got.some((channel, at) => channel.length !== due[at].length)) return Infinity;
  const apart = (a, b) => (Number.isNaN(a) || Number.isNaN(b) ? (Object.is(a, b) ? 0 : Infinity) : Math.abs(a - b));
  return Math.max(
    ...got.map((channel, at) => channel.reduce((most, value, row) => Math.max(most, apart(value, due[at][row])), 0)),
  );
}

/** The lines of a table: `head`, then what `row` makes of each frame. */
export function lines(head, [left, right], row = ({ t, l, r }) => `${t.toFixed(6)},${l},${r}`, rate = 2000) {
  return [
    ...head,
    ...Array.from(left, (_, i) => row({ i, t: i / rate, l: left[i].toFixed(5), r: right[i].toFixed(5) })),
  ];
}
