import { quantile } from "../common/statistics.js";

/** The items by their key, each group and the groups themselves in the order of the items. */
export function groupBy<T, K>(items: Iterable<T>, keyOf: (item: T) => K): Map<K, T[]> {
  const groups = new Map<K, T[]>();
  for (const item of items) if (!groups.get(keyOf(item))?.push(item)) groups.set(keyOf(item), [item]);
  return groups;
}

export function distinct<T>(items: readonly T[]): T[] {
  return [...new Set(items)];
}

/** Of the values that are known: the upper one of two in the middle. NaN if there are none. */
export function median(values: readonly number[]): number {
  const known = values.filter((value) => !Number.isNaN(value));
  return known.length > 0 ? quantile(known, 0.5) : Number.NaN;
}

/** The same, but the lower one of two in the middle. */
export function lowerMedian(values: readonly number[]): number {
  return -median(values.map((value) => -value));
}

/** The value that occurs most often; of equals, the first. */
export function commonest<T>(values: readonly T[]): T {
  return [...groupBy(values, (value) => value)].reduce((best, next) =>
    next[1].length > best[1].length ? next : best,
  )[0];
}
