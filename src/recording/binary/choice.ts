import { InputError } from "../../common/errors.js";
import { MAX_SAMPLE_RATE_HZ, MIN_SAMPLE_RATE_HZ } from "../../common/samples.js";
import { quotedList } from "../../common/text.js";
import { isTimeName, sideOf } from "../channel-names.js";
import type { Series } from "./store.js";

/** Series whose lengths differ by more than this factor are not of one recording, unless the file says that they are. */
const MAX_LENGTH_RATIO = 1.5;
/** Fewer values than this are a table of settings rather than a signal. */
const MIN_SIGNAL_LENGTH = 100;

/** The series that run side by side and are the likeliest to hold the coils. Signals that are left out are named. */
export function chooseSeries(all: readonly Series[], warnings: Set<string>): Series[] {
  const sets: Series[][] = [];
  for (const series of all.filter(({ scale, length }) => scale && length > 0).sort((a, b) => b.length - a.length)) {
    const set = sets.find(([first]) => runTogether(first, series));
    if (set) set.push(series);
    else sets.push([series]);
  }
  const [best] = sets.sort((a, b) => rankOf(b) - rankOf(a));
  const unscaled = all.filter(({ scale }) => !scale);
  const doubt = `the scaling of ${namesOf(unscaled)} is neither linear nor a polynomial`;
  if (!best && unscaled.length > 0) throw new InputError(`${doubt}; export the scaled values`);
  if (!best)
    throw new InputError(
      "it holds no row of real numbers; save the coils as two vectors, or as a matrix of two columns",
    );
  if (unscaled.length > 0) warnings.add(`${doubt}, so that is not read`);
  const chosen = all.filter((series) => best.includes(series));
  const others = all.filter((it) => it.scale && !best.includes(it) && (it.intervalS || it.length >= MIN_SIGNAL_LENGTH));
  if (others.length > 0) {
    warnings.add(
      `it is read for ${namesOf(chosen)}, without what has another rate, start or length: ${namesOf(others)}`,
    );
  }
  return chosen;
}

function runTogether(longer: Series, other: Series): boolean {
  const isAsLong = longer.length <= MAX_LENGTH_RATIO * other.length;
  if (!longer.intervalS || !other.intervalS) return isAsLong;
  if (Math.abs(longer.intervalS / other.intervalS - 1) > 1e-6) return false;
  return longer.group === other.group || (isAsLong && !startsApart(longer, other));
}

export function startsApart(a: Series, b: Series): boolean {
  return Math.abs((a.startS ?? Number.NaN) - (b.startS ?? Number.NaN)) > (a.intervalS ?? Infinity);
}

/** Among equals the longest comes first. */
function rankOf(set: readonly Series[]): number {
  const [{ intervalS, length }] = set;
  const rateHz = intervalS && Math.round(1 / intervalS);
  if (
    length < MIN_SIGNAL_LENGTH ||
    (rateHz !== undefined && (rateHz < MIN_SAMPLE_RATE_HZ || rateHz > MAX_SAMPLE_RATE_HZ))
  )
    return 0;
  const signals = set.filter(({ name }) => !isTimeName(name));
  return 1 + +(signals.length > 1) + new Set(signals.flatMap(({ name }) => sideOf(name) ?? [])).size;
}

function namesOf(series: readonly Series[]): string {
  const names = series.map(({ name }) => name);
  return quotedList(names, 8);
}
