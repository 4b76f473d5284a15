import { viewOf } from "../source.js";
import { type NumberType, TYPES } from "./numbers.js";
import type { Field, Series, Strip } from "./store.js";

export type Values = Int16Array | Float32Array | Float64Array;

const BLOCK_VALUES = 2 ** 17;

/** Frames in the making. Each channel is filled by itself. Reading a binary file spends most of its time here. */
export class Loom {
  /** The frames that each channel has; below 0 while frames are still to be passed over. */
  readonly fills: number[];
  readonly blockFrames: number;
  readonly capacity: number;
  private readonly factors: number[];
  private readonly type: NumberType;
  /** Where numbers are put on the boundaries that a typed array needs. */
  private readonly aligned: Values;

  constructor(
    readonly values: Values,
    series: readonly Series[],
    first: number,
  ) {
    this.fills = series.map(() => 0 - first);
    this.blockFrames = Math.floor(BLOCK_VALUES / series.length);
    this.capacity = Math.floor(values.length / series.length);
    this.type = values instanceof Int16Array ? TYPES.i2 : values instanceof Float32Array ? TYPES.f4 : TYPES.f8;
    this.factors = series.map(({ factor }) => (this.type === TYPES.i2 ? 2 ** 15 : factor));
    this.aligned = values.slice(0, BLOCK_VALUES / 16);
  }

  put(bytes: Uint8Array, rows: number, { stride, fields }: Strip): void {
    const { values, fills, type } = this;
    const width = fills.length;
    const isInPlace = (field: Field, at: number): boolean =>
      this.isAsStored(field) && field.channel === at && field.offset === at * type.bytes && fills[at] === fills[0];
    if (fields.length === width && stride === width * type.bytes && fills[0] >= 0 && fields.every(isInPlace)) {
      new Uint8Array(values.buffer).set(bytes, fills[0] * stride);
    } else {
      for (const field of fields) {
        const unwanted = Math.max(0, -fills[field.channel]);
        const to = (fills[field.channel] + unwanted) * width + field.channel;
        const own = bytes.subarray(unwanted * stride);
        if (stride === type.bytes && this.isAsStored(field)) this.spread(own, to);
        else convert(own, stride, field, this.factors[field.channel], values.subarray(to), width);
      }
    }
    for (const { channel } of fields) fills[channel] += rows;
  }

  pad(channel: number, count: number): void {
    for (let frame = 0; frame < count; frame++) this.values[frame * this.fills.length + channel] = Number.NaN;
    this.fills[channel] = count;
  }

  drop(count: number): void {
    const { values, fills } = this;
    values.copyWithin(0, count * fills.length, Math.max(...fills) * fills.length);
    for (const channel of fills.keys()) fills[channel] -= count;
  }

  private isAsStored({ type, littleEndian, scale, channel }: Field): boolean {
    return (
      type === this.type &&
      littleEndian &&
      scale.length === 2 &&
      scale[0] === 0 &&
      scale[1] * this.factors[channel] === 1
    );
  }

  /** Puts numbers that need no conversion into one channel, from value `to` on. */
  private spread(bytes: Uint8Array, to: number): void {
    const { aligned, values, fills, type } = this;
    const target = new Uint8Array(aligned.buffer);
    for (let at = 0; at < bytes.length; at += target.length) {
      const piece = bytes.subarray(at, at + target.length);
      target.set(piece);
      stagger(
        aligned,
        (piece.length / type.bytes) | 0,
        values,
        (to + (at / type.bytes) * fills.length) | 0,
        fills.length,
      );
    }
  }
}

/** Four at a time, since the loop costs as much as the copying. */
function stagger(source: Values, count: number, target: Values, to: number, step: number): void {
  let at = 0;
  for (; at + 4 <= count; at += 4, to += 4 * step) {
    target[to] = source[at];
    target[to + step] = source[at + 1];
    target[to + 2 * step] = source[at + 2];
    target[to + 3 * step] = source[at + 3];
  }
  for (; at < count; at++, to += step) target[to] = source[at];
}

/** A field of each row into every `step`th place of `target`. */
function convert(rows: Uint8Array, stride: number, field: Field, factor: number, target: Values, step: number): void {
  const { littleEndian, scale, type } = field;
  const { read } = type;
  const [view, end, size] = [viewOf(rows), rows.length | 0, stride | 0];
  const [constant, gain] = [scale[0] * factor, scale[1] * factor];
  if (scale.length === 2) {
    for (let from = field.offset | 0, to = 0; from < end; from += size, to += step)
      target[to] = read(view, from, littleEndian) * gain + constant;
    return;
  }
  for (let from = field.offset | 0, to = 0; from < end; from += size, to += step) {
    const stored = read(view, from, littleEndian);
    let value = 0;
    for (let power = scale.length - 1; power >= 0; power--) value = value * stored + scale[power];
    target[to] = value * factor;
  }
}
