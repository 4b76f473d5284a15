/** 32 well-mixed bits from any integer. Randomness is a function of position, so it does not depend on block sizes. */
export function hash(value: number): number {
  const a = Math.imul(value ^ (value >>> 16), 0x21f0aaad);
  const b = Math.imul(a ^ (a >>> 15), 0x735a2d97);
  return b ^ (b >>> 15);
}

/** The seed of an independent stream, numbered `index`, below `seed`. */
export function subSeed(seed: number, index: number): number {
  return hash(hash(seed + 0x9e3779b9) + index) >>> 0;
}

/** Draw number `index` of a stream: from 0 up to 1. */
export function uniformAt(seed: number, index: number): number {
  return subSeed(seed, index) / 2 ** 32;
}

/** A seeded stand-in for `Math.random`. */
export function createRandom(seed: number): () => number {
  let index = 0;
  return () => uniformAt(seed, index++);
}
