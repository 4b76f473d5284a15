// Arithmetic on four f32 at a time in the SIMD build, and on one in the scalar build, so that a kernel is written once.
import { sumEach } from "./fir";

export const LANES: i32 = ASC_FEATURE_SIMD ? 4 : 1;

export type Floats = StaticArray<f32>;

/** With room for a last vector that reaches past the end. */
export function newFloats(length: i32): Floats {
  return new StaticArray<f32>(length + 8);
}

export function get(floats: Floats, index: i32): Lanes {
  return load<Lanes>(changetype<usize>(floats) + (usize(index) << 2));
}

export function put(floats: Floats, index: i32, values: Lanes): void {
  store<Lanes>(changetype<usize>(floats) + (usize(index) << 2), values);
}

export function splat(value: f32): Lanes {
  if (ASC_FEATURE_SIMD) return f32x4.splat(value);
  return value;
}

/** 0, 1, 2, 3. */
export function laneNumbers(): Lanes {
  if (ASC_FEATURE_SIMD) return f32x4(0, 1, 2, 3);
  return 0;
}

export function add(a: Lanes, b: Lanes): Lanes {
  if (ASC_FEATURE_SIMD) return f32x4.add(a, b);
  return a + b;
}

export function sub(a: Lanes, b: Lanes): Lanes {
  if (ASC_FEATURE_SIMD) return f32x4.sub(a, b);
  return a - b;
}

export function mul(a: Lanes, b: Lanes): Lanes {
  if (ASC_FEATURE_SIMD) return f32x4.mul(a, b);
  return a * b;
}

/** sum + a × b */
export function addProduct(sum: Lanes, a: Lanes, b: Lanes): Lanes {
  return add(sum, mul(a, b));
}

export function larger(a: Lanes, b: Lanes): Lanes {
  if (ASC_FEATURE_SIMD) return f32x4.pmax(a, b);
  return a < b ? b : a;
}

export function root(values: Lanes): Lanes {
  if (ASC_FEATURE_SIMD) return f32x4.sqrt(values);
  return sqrt(values);
}

export function reversed(values: Lanes): Lanes {
  if (ASC_FEATURE_SIMD) return v128.shuffle<f32>(values, values, 3, 2, 1, 0);
  return values;
}

export function total(values: Lanes): f32 {
  if (ASC_FEATURE_SIMD) {
    const pairs = f32x4.add(values, v128.shuffle<f32>(values, values, 2, 3, 0, 1));
    return f32x4.extract_lane(pairs, 0) + f32x4.extract_lane(pairs, 1);
  }
  return values;
}

/** Writes the total of each of four vectors, from `index` on. */
export function putTotals(floats: Floats, index: i32, a: Lanes, b: Lanes, c: Lanes, d: Lanes): void {
  if (ASC_FEATURE_SIMD) {
    put(floats, index, sumEach(a, b, c, d, false));
  } else {
    put(floats, index, a);
    put(floats, index + 1, b);
    put(floats, index + 2, c);
    put(floats, index + 3, d);
  }
}

export function largest(values: Lanes): f32 {
  if (ASC_FEATURE_SIMD) {
    const pairs = f32x4.pmax(values, v128.shuffle<f32>(values, values, 2, 3, 0, 1));
    return max(f32x4.extract_lane(pairs, 0), f32x4.extract_lane(pairs, 1));
  }
  return values;
}
