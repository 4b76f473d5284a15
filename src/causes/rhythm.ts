import { quantile } from "../common/statistics.js";
import { CODES, type Code, CYCLES_PER_SECOND } from "../common/track.js";
import type { Band } from "./band.js";
import type { Separation } from "./separate.js";

/** Three or more equal periods in one rail, whether or not they are a code. Times are in cycles. */
export interface Rhythm {
  /** Its rising edges. */
  rises: number[];
  ratePerMin: number;
  /** How far the rate may be off, from the error of locating its first and last edge. */
  rateErrorPerMin: number;
  nearestCode: Code;
  dutyCycle: number;
  carrierHz: number;
}

const MIN_PERIODS = 3;
const EDGE_ERROR = 1.2;

/** `edges` rise and fall in turn, and begin with a rise. */
export function rhythmsOf(edges: readonly number[], { offsetHz }: Separation, band: Band): Rhythm[] {
  const rhythms: Rhythm[] = [];
  const isLike = (cycles: number, period: number, share: number): boolean =>
    Math.abs(cycles) <= share * period + 1.5 * EDGE_ERROR;
  for (let first = 0; first + 2 < edges.length; ) {
    let last = first + 2;
    for (; last + 2 < edges.length; last += 2) {
      const period = (2 * (edges[last] - edges[first])) / (last - first);
      const widthChange = edges[last + 1] - edges[last] - (edges[last - 1] - edges[last - 2]);
      if (!isLike(edges[last + 2] - edges[last] - period, period, 0.04) || !isLike(widthChange, period, 0.12)) break;
    }
    const count = (last - first) / 2;
    if (count < MIN_PERIODS) {
      first += 2;
      continue;
    }
    const starts = Array.from({ length: count }, (_, pulse) => first + 2 * pulse);
    const median = (of: (edge: number) => number): number => quantile(starts.map(of), 0.5);
    const span = edges[last] - edges[first];
    const ratePerMin = (60 * CYCLES_PER_SECOND * count) / span;
    const width = median((edge) => edges[edge + 1] - edges[edge]);
    rhythms.push({
      rises: [...starts, last].map((edge) => edges[edge]),
      ratePerMin,
      rateErrorPerMin: (ratePerMin * 2 * EDGE_ERROR) / span,
      nearestCode: CODES.reduce((a, b) => (Math.abs(b - ratePerMin) < Math.abs(a - ratePerMin) ? b : a)),
      dutyCycle: dutyCycleOf(width, span / count, band.blurS * CYCLES_PER_SECOND),
      carrierHz: band.centreHz + median((edge) => offsetHz[Math.round((edges[edge] + edges[edge + 1]) / 2)]),
    });
    first = last;
  }
  return rhythms;
}

/** The filter widens a short pulse or gap towards `blur`, closely as the sum of their fourth powers. */
function dutyCycleOf(width: number, period: number, blur: number): number {
  const shorter = Math.max((blur / 2) ** 4, Math.min(width, period - width) ** 4 - blur ** 4) ** 0.25;
  return width < period / 2 ? shorter / period : 1 - shorter / period;
}
