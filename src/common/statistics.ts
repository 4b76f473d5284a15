/** The value that a `share` of the values lies below: 0 gives the least, 1 the greatest. Undefined if there are none. */
export function quantile(values: ArrayLike<number>, share: number): number {
  return Float64Array.from(values).sort()[Math.min(values.length - 1, Math.floor(values.length * share))];
}
