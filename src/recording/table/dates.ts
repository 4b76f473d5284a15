import { dayOf } from "../clock.js";

const MONTHS = "jan feb maa?r|mrt apr ma[yi]|mei jun jul aug sep o[ck]t nov de[cz]"
  .split(" ")
  .map((spellings) => new RegExp(`^(${spellings})`, "i"));
const DATE = /^(\d{1,4}|[a-z]{3,9})([-/. ])(\d\d?|[a-z]{3,9}),?[-/. ](\d{1,4})(?![\d:.])/i;

/**
 * The days, since 1 January 1970, that the date at the start of a cell can mean. There are two for 02/03/2026:
 * between slashes the month may come first. A year of two digits gives none, since it may stand at either end.
 */
export function daysOf(cell: string): number[] {
  const [, first, mark, second, third] = DATE.exec(cell) ?? [];
  if (first === undefined) return [];
  const [a, b, c] = [first, second, third].map((part) => +part || MONTHS.findIndex((month) => month.test(part)) + 1);
  const dayFirst = /^\d/.test(first) ? dayOf(c, b, a) : undefined;
  const monthMayLead = /^\d/.test(second) && (mark === "/" || dayFirst === undefined);
  const days = [dayOf(a, b, c), dayFirst, monthMayLead ? dayOf(c, a, b) : undefined];
  return [...new Set(days.filter((day) => day !== undefined))];
}

/** The same for a row, whose date stands before its time of day or in a cell of its own. */
export function daysOfRow(clock: string, cells: readonly string[]): number[] {
  return [clock, ...cells].map(daysOf).find(({ length }) => length > 0) ?? [];
}

/** How many days after `day` the date in a cell lies, by its nearest reading; 0 if it has no date. */
export function daysAfter(day: number, cell: string): number {
  const [nearest = 0] = daysOf(cell)
    .map((other) => other - day)
    .sort((a, b) => Math.abs(a) - Math.abs(b));
  return nearest;
}
