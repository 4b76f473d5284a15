import type { Encoding } from "./samples.js";

/** A sample's value, with integers counted from full scale. */
export const SAMPLE_READERS: Record<Encoding, (view: DataView, at: number) => number> = {
  u8: (view, at) => (view.getUint8(at) - 128) / 128,
  s16le: (view, at) => view.getInt16(at, true) / 2 ** 15,
  s16be: (view, at) => view.getInt16(at) / 2 ** 15,
  s24le: (view, at) => ((view.getInt16(at + 1, true) << 8) | view.getUint8(at)) / 2 ** 23,
  s24be: (view, at) => ((view.getInt16(at) << 8) | view.getUint8(at + 2)) / 2 ** 23,
  s32le: (view, at) => view.getInt32(at, true) / 2 ** 31,
  s32be: (view, at) => view.getInt32(at) / 2 ** 31,
  f32le: (view, at) => view.getFloat32(at, true),
  f32be: (view, at) => view.getFloat32(at),
  f64le: (view, at) => view.getFloat64(at, true),
  f64be: (view, at) => view.getFloat64(at),
};
