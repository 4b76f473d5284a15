/** Seconds from 1904, where LabVIEW starts to count, to 1970. */
const LABVIEW_TO_UNIX_S = 2_082_844_800;

export interface NumberType {
  kind: "signed" | "unsigned" | "float";
  bytes: number;
  read(view: DataView, at: number, littleEndian: boolean): number;
}

const type = (kind: NumberType["kind"], bytes: number, read: NumberType["read"]): NumberType => ({ kind, bytes, read });

/** By NumPy's names: the kind, and the size in bytes. */
export const TYPES = {
  i1: type("signed", 1, (view, at) => view.getInt8(at)),
  i2: type("signed", 2, (view, at, little) => view.getInt16(at, little)),
  i4: type("signed", 4, (view, at, little) => view.getInt32(at, little)),
  i8: type("signed", 8, (view, at, little) => Number(view.getBigInt64(at, little))),
  u1: type("unsigned", 1, (view, at) => view.getUint8(at)),
  u2: type("unsigned", 2, (view, at, little) => view.getUint16(at, little)),
  u4: type("unsigned", 4, (view, at, little) => view.getUint32(at, little)),
  u8: type("unsigned", 8, (view, at, little) => Number(view.getBigUint64(at, little))),
  f4: type("float", 4, (view, at, little) => view.getFloat32(at, little)),
  f8: type("float", 8, (view, at, little) => view.getFloat64(at, little)),
};

/** LabVIEW's whole seconds and their fraction, read as Unix time. */
export const TIMESTAMP = type("float", 16, (view, at, little) => {
  const [seconds, fraction] = little ? [at + 8, at] : [at, at + 8];
  return TYPES.i8.read(view, seconds, little) - LABVIEW_TO_UNIX_S + TYPES.u8.read(view, fraction, little) / 2 ** 64;
});

/** From a stored number to a sample: the coefficients of a polynomial, the constant first. */
export type Scale = readonly number[];

export const AS_STORED: Scale = [0, 1];

/** Integers count from full scale, and unsigned ones from their middle, as in a WAV. */
export function fullScaleOf({ kind, bytes }: NumberType): Scale {
  return kind === "float" ? AS_STORED : [kind === "unsigned" ? -1 : 0, 2 ** (1 - 8 * bytes)];
}
