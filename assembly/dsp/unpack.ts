// One channel out of interleaved frames.

/** How one channel's samples lie in the host's bytes. */
export class Layout {
  /** For four samples in four lanes: the byte order that puts each at the top of its lane. */
  readonly pattern: StaticArray<u8> = new StaticArray<u8>(16);
  /** A mask. It is read from memory, since V8 would build a constant anew in each round of a loop. */
  readonly lowHalves: StaticArray<i32> = [0xffff, 0xffff, 0xffff, 0xffff];

  constructor(
    readonly stride: usize,
    readonly bytes: i32,
    readonly isFloat: bool,
    readonly isBigEndian: bool,
  ) {
    for (let i = 0; i < 16; i++) {
      const rank = 3 - (i & 3);
      this.pattern[i] = rank >= bytes ? 0xff : u8((i & 12) + (isBigEndian ? rank : bytes - 1 - rank));
    }
  }

  get isStereo16(): bool {
    return this.bytes === 2 && this.stride === 4 && !this.isBigEndian;
  }

  /** 8-bit samples are unsigned. */
  @inline get signFlip(): i32 {
    return this.bytes === 1 ? i32.MIN_VALUE : 0;
  }

  /** What full scale reads, once a sample is at the top of 32 bits. */
  @inline get fullScale(): f32 {
    return this.isFloat ? 1 : 2147483648;
  }

  @inline read(at: usize): f32 {
    if (this.bytes === 8) return f32(reinterpret<f64>(this.isBigEndian ? bswap(load<u64>(at)) : load<u64>(at)));
    const unused = 32 - 8 * this.bytes;
    const word = this.isBigEndian ? bswap(load<i32>(at)) & (-1 << unused) : load<i32>(at) << unused;
    return this.isFloat ? reinterpret<f32>(word) : f32(word ^ this.signFlip);
  }
}

/** Any encoding to f32, with full scale as `gain`. */
export function unpack(from: usize, layout: Layout, gain: f32, to: usize, count: i32): void {
  const stride = layout.stride;
  const end = to + usize(count) * 4;
  const scale = gain / layout.fullScale;
  if (ASC_FEATURE_SIMD) {
    const pattern = v128.load(changetype<usize>(layout.pattern));
    const signFlips = i32x4.splat(layout.signFlip);
    const scales = f32x4.splat(scale);
    const isFloat = layout.isFloat;
    const vectorEnd = layout.bytes === 8 ? to : end - (usize(count & 3) << 2);
    for (; to < vectorEnd; to += 16, from += 4 * stride) {
      let words = v128.load32_lane(from + stride, v128.load32_zero(from), 1);
      words = v128.load32_lane(from + 3 * stride, v128.load32_lane(from + 2 * stride, words, 2), 3);
      words = v128.swizzle(words, pattern);
      const values = isFloat ? words : f32x4.convert_i32x4_s(v128.xor(words, signFlips));
      v128.store(to, f32x4.mul(values, scales));
    }
  }
  for (; to < end; to += 4, from += stride) {
    store<f32>(to, layout.read(from) * scale);
  }
}

function everySecond(first: v128, second: v128, lowHalves: v128): v128 {
  return i16x8.narrow_i32x4_u(v128.and(first, lowHalves), v128.and(second, lowHalves));
}

/** The commonest recording, 16-bit stereo, stays i16: a vector then holds eight samples. */
export function unpackStereo16(from: usize, layout: Layout, to: usize, count: i32): void {
  const end = to + usize(count) * 2;
  if (ASC_FEATURE_SIMD) {
    const vectorEnd = end - (usize(count & 15) << 1);
    const lowHalves = v128.load(changetype<usize>(layout.lowHalves));
    for (; to < vectorEnd; to += 32, from += 64) {
      v128.store(to, everySecond(v128.load(from), v128.load(from, 16), lowHalves));
      v128.store(to, everySecond(v128.load(from, 32), v128.load(from, 48), lowHalves), 16);
    }
  }
  for (; to < end; to += 2, from += 4) {
    store<i16>(to, load<i16>(from));
  }
}
