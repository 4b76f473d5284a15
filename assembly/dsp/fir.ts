// The filter that every full-rate sample goes through.
// An output's sum is formed in the same order wherever a block begins, so cutting the input changes no bit.

/** Filters are padded with zeros to a multiple of this many taps. */
export const TAP_GROUP: i32 = 8;

/** Four vectors' sums, in one vector. */
function sumEach(a: v128, b: v128, c: v128, d: v128, integer: bool): v128 {
  const ab = add(v128.shuffle<f32>(a, b, 0, 4, 1, 5), v128.shuffle<f32>(a, b, 2, 6, 3, 7), integer);
  const cd = add(v128.shuffle<f32>(c, d, 0, 4, 1, 5), v128.shuffle<f32>(c, d, 2, 6, 3, 7), integer);
  return add(v128.shuffle<f64>(ab, cd, 0, 2), v128.shuffle<f64>(ab, cd, 1, 3), integer);
}

function add(a: v128, b: v128, integer: bool): v128 {
  return integer ? i32x4.add(a, b) : f32x4.add(a, b);
}

function product<T>(samples: usize, taps: v128): v128 {
  return isInteger<T>() ? i32x4.dot_i16x8_s(v128.load(samples), taps) : f32x4.mul(v128.load(samples), taps);
}

/**
 * `count` outputs of a FIR filter that moves `factor` samples a time. Samples and taps are both i16 or both f32;
 * outputs are f32, times `gain`.
 */
export function decimate<T>(
  from: usize,
  taps: usize,
  length: i32,
  factor: i32,
  gain: f32,
  to: usize,
  count: i32,
): void {
  const hop = usize(factor) * sizeof<T>();
  const tapBytes = usize(length) * sizeof<T>();
  const end = to + usize(count) * 4;
  if (ASC_FEATURE_SIMD) {
    const gains = f32x4.splat(gain);
    const firstTaps = v128.load(taps);
    for (; to < end; to += 16, from += 4 * hop) {
      const second = from + hop;
      const third = second + hop;
      const fourth = third + hop;
      let a = product<T>(from, firstTaps);
      let b = product<T>(second, firstTaps);
      let c = product<T>(third, firstTaps);
      let d = product<T>(fourth, firstTaps);
      for (let at: usize = 16; at < tapBytes; at += 16) {
        const some = v128.load(taps + at);
        a = add(a, product<T>(from + at, some), isInteger<T>());
        b = add(b, product<T>(second + at, some), isInteger<T>());
        c = add(c, product<T>(third + at, some), isInteger<T>());
        d = add(d, product<T>(fourth + at, some), isInteger<T>());
      }
      const sums = sumEach(a, b, c, d, isInteger<T>());
      v128.store(to, f32x4.mul(isInteger<T>() ? f32x4.convert_i32x4_s(sums) : sums, gains));
    }
  } else {
    for (; to < end; to += 4, from += hop) {
      let sum: f32 = 0;
      for (let at: usize = 0; at < tapBytes; at += sizeof<T>())
        sum += f32(load<T>(from + at)) * f32(load<T>(taps + at));
      store<f32>(to, sum * gain);
    }
  }
}
