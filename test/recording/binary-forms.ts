// Writers of the binary formats, after their documents. They share no code with the readers.
import { deflateSync } from "node:zlib";

const METHODS = {
  i1: "Int8",
  u1: "Uint8",
  i2: "Int16",
  u2: "Uint16",
  i4: "Int32",
  u4: "Uint32",
  f4: "Float32",
  f8: "Float64",
  u8: "BigUint64",
};

export function numbers(type, values, big = false) {
  const view = new DataView(new ArrayBuffer(values.length * type[1]));
  const set = view[`set${METHODS[type]}`].bind(view);
  for (let at = 0; at < values.length; at++) set(at * type[1], type === "u8" ? BigInt(values[at]) : values[at], !big);
  return Buffer.from(view.buffer);
}

export const interleave = (channels) =>
  Float64Array.from(
    { length: channels.length * channels[0].length },
    (_, at) => channels[at % channels.length][Math.floor(at / channels.length)],
  );

export function npy(descr, shape, data, fortran = false) {
  const header = `{'descr': ${descr}, 'fortran_order': ${fortran ? "True" : "False"}, 'shape': (${shape.join(", ")},), }`;
  return Buffer.concat([
    Buffer.from("\x93NUMPY\x01\0", "latin1"),
    numbers("u2", [246]),
    Buffer.from(`${header.padEnd(245)}\n`),
    data,
  ]);
}

/** A variable is a number, or { values, shape?, type?, stored? }, or { fields }. Values run down the columns. */
const arrayOf = (variable) => (typeof variable === "number" ? { values: [variable] } : variable);

export function mat4(variables, big = false) {
  const parts = Object.entries(variables).flatMap(([name, variable]) => {
    const { values, shape = [values.length, 1], stored = "f8" } = arrayOf(variable);
    const code = 1000 * big + 10 * ["f8", "f4", "i4", "i2"].indexOf(stored);
    return [
      numbers("i4", [code, ...shape, 0, name.length + 1], big),
      Buffer.from(`${name}\0`),
      numbers(stored, values, big),
    ];
  });
  return Buffer.concat(parts);
}

export function mat5(variables, { big = false, compressed = false } = {}) {
  const words = (...values) => numbers("u4", values, big);
  const element = (type, body) =>
    body.length > 0 && body.length <= 4
      ? Buffer.concat([words(type + body.length * 65536), body], 8)
      : Buffer.concat([words(type, body.length), body], 8 + 8 * Math.ceil(body.length / 8));
  const array = (name, variable) => {
    const { fields, values = [0], shape = [values.length, 1], type = "f8", stored = type } = arrayOf(variable);
    const kind = fields ? 2 : { f8: 6, f4: 7, u1: 9, i2: 10 }[type];
    const head = [element(6, words(kind, 0)), element(5, words(...shape)), element(1, Buffer.from(name))];
    const body = fields
      ? [
          element(5, words(8)),
          element(
            1,
            Buffer.from(
              Object.keys(fields)
                .map((it) => it.padEnd(8, "\0"))
                .join(""),
            ),
          ),
          ...Object.values(fields).map((field) => array("", field)),
        ]
      : [element({ f8: 9, f4: 7, u1: 2, i2: 3 }[stored], numbers(stored, values, big))];
    return element(14, Buffer.concat([...head, ...body]));
  };
  const pack = (bytes) => [words(15, bytes.length), bytes];
  const arrays = Object.entries(variables).map(([name, variable]) => array(name, variable));
  return Buffer.concat([
    Buffer.from("MATLAB 5.0 MAT-file".padEnd(124)),
    numbers("u2", [0x100, 0x4d49], big),
    ...(compressed ? arrays.flatMap((bytes) => pack(deflateSync(bytes, { level: 1 }))) : arrays),
  ]);
}

/**
 * A TDMS segment. A channel is { name, values, type?, group?, properties?, index? }, where index "same" refers to the
 * segment before. `bare` leaves the metadata out, and `chunks` cuts the values into that many.
 */
export function segment(
  channels,
  { interleaved = false, big = false, bare = false, chunks = 1, daqmx = false, keepList = false } = {},
) {
  const words = (...values) => numbers("u4", values, big);
  const wide = (...values) => numbers("u8", values, big);
  const text = (it) => Buffer.concat([words(Buffer.byteLength(it)), Buffer.from(it)]);
  const value = (it) => {
    if (typeof it === "string") return [words(0x20), text(it)];
    if (typeof it === "number") return [words(10), numbers("f8", [it], big)];
    const halves = [BigInt(it.getMilliseconds()) * (2n ** 64n / 1000n), Math.floor(it / 1000) + 2082844800];
    return [words(0x44), wide(...(big ? halves.reverse() : halves))];
  };
  const objects = channels.flatMap(({ name, values, type = "f8", group = "Coils", properties = {}, index }, at) => {
    const count = wide(values.length / chunks);
    const own = daqmx
      ? [words(0x1269, 0xffffffff, 1), count, words(1, 3, 0, 2 * at, 0, 0, 1, 2 * channels.length)]
      : [words(20, { i2: 2, i4: 3, f4: 9, f8: 10 }[type], 1), count];
    const stated = Object.entries(properties).flatMap(([key, it]) => [text(key), ...value(it)]);
    return [
      text(`/'${group}'/'${name}'`),
      ...(index === "same" ? [words(0)] : own),
      words(Object.keys(properties).length),
      ...stated,
    ];
  });
  const metadata = Buffer.concat(bare ? [] : [words(channels.length), ...objects]);
  const part = ({ values }, chunk) =>
    values.slice((chunk * values.length) / chunks, ((chunk + 1) * values.length) / chunks);
  const data = Buffer.concat(
    interleaved || daqmx
      ? [numbers(channels[0].type ?? "f8", interleave(channels.map(({ values }) => values)), big)]
      : Array.from({ length: chunks }, (_, chunk) =>
          channels.map((it) => numbers(it.type ?? "f8", part(it, chunk), big)),
        ).flat(),
  );
  const flags = 8 | (bare ? 0 : keepList ? 2 : 6) | (interleaved ? 32 : 0) | (big ? 64 : 0) | (daqmx ? 128 : 0);
  return Buffer.concat([
    Buffer.from("TDSm"),
    numbers("u4", [flags]),
    words(4713),
    wide(metadata.length + data.length, metadata.length),
    metadata,
    data,
  ]);
}
