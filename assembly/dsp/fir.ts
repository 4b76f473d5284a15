// The filter that every full-rate sample goes through.
// An output's sum is formed in the same order wherever a block begins, so cutting the input changes no bit.

/** A filter is padded with zeros to whole vectors, three or more. */
export function paddedLength<T>(taps: i32): i32 {
  const lanes = 16 / i32(sizeof<T>());
  return max(3 * lanes, (taps + lanes - 1) & -lanes);
}

/** Four vectors' sums, in one vector. */
export function sumEach(a: v128, b: v128, c: v128, d: v128, integer: bool): v128 {
  const ab = add(v128.shuffle<f32>(a, b, 0, 4, 1, 5), v128.shuffle<f32>(a, b, 2, 6, 3, 7), integer);
  const cd = add(v128.shuffle<f32>(c, d, 0, 4, 1, 5), v128.shuffle<f32>(c, d, 2, 6, 3, 7), integer);
  return add(v128.shuffle<f64>(ab, cd, 0, 2), v128.shuffle<f64>(ab, cd, 1, 3), integer);
}

function add(a: v128, b: v128, integer: bool): v128 {
  return integer ? i32x4.add(a, b) : f32x4.add(a, b);
}

function product<T>(samples: v128, taps: v128): v128 {
  return isInteger<T>() ? i32x4.dot_i16x8_s(samples, taps) : f32x4.mul(samples, taps);
}

function threeProducts<T>(samples: usize, first: v128, second: v128, third: v128): v128 {
  const sum = add(product<T>(v128.load(samples), first), product<T>(v128.load(samples, 16), second), isInteger<T>());
  return add(sum, product<T>(v128.load(samples, 32), third), isInteger<T>());
}

function scaled<T>(sums: v128, gains: v128): v128 {
  return f32x4.mul(isInteger<T>() ? f32x4.convert_i32x4_s(sums) : sums, gains);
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
    // The first three vectors of taps stay in registers. For 16 bits at 44.1 or 48 kHz, those are all.
    const tapsA = v128.load(taps);
    const tapsB = v128.load(taps, 16);
    const tapsC = v128.load(taps, 32);
    for (; to < end; to += 16) {
      const second = from + hop;
      const third = second + hop;
      const fourth = third + hop;
      let a = threeProducts<T>(from, tapsA, tapsB, tapsC);
      let b = threeProducts<T>(second, tapsA, tapsB, tapsC);
      let c = threeProducts<T>(third, tapsA, tapsB, tapsC);
      let d = threeProducts<T>(fourth, tapsA, tapsB, tapsC);
      for (let at: usize = 48; at < tapBytes; at += 16) {
        const some = v128.load(taps + at);
        a = add(a, product<T>(v128.load(from + at), some), isInteger<T>());
        b = add(b, product<T>(v128.load(second + at), some), isInteger<T>());
        c = add(c, product<T>(v128.load(third + at), some), isInteger<T>());
        d = add(d, product<T>(v128.load(fourth + at), some), isInteger<T>());
      }
      v128.store(to, scaled<T>(sumEach(a, b, c, d, isInteger<T>()), gains));
      from = fourth + hop;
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
