/** The value that a `share` of the values lies below: 0 gives the least, 1 the greatest. Undefined if there are none. */
export function quantile(values: ArrayLike<number>, share: number): number {
  return Float64Array.from(values).sort()[Math.min(values.length - 1, Math.floor(values.length * share))];
}

export function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

export function sumOf<T>(items: readonly T[], amount: (item: T) => number): number {
  return sum(items.map(amount));
}
