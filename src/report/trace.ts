import { CYCLES_PER_SECOND, type Span } from "../common/track.js";

/** A value for each 10 ms cycle. NaN is no value. */
export interface Trace {
  startS: number;
  values: Float32Array;
}

export interface TraceRecorder<Name extends string> {
  /** Takes one cycle: a value for each name. */
  add(timeS: number, values: readonly number[]): void;
  finish(): Record<Name, Trace>;
}

export function recordTraces<Name extends string>(names: readonly Name[]): TraceRecorder<Name> {
  let columns = names.map(() => new Float32Array(4096));
  let length = 0;
  let startS = 0;
  return {
    add(timeS, values) {
      if (length === 0) startS = timeS;
      if (length === columns[0].length) columns = columns.map(doubled);
      for (let at = 0; at < columns.length; at++) columns[at][length] = values[at];
      length++;
    },
    finish() {
      const traces = names.map((name, at) => [name, { startS, values: columns[at].slice(0, length) }]);
      return Object.fromEntries(traces);
    },
  };
}

function doubled(values: Float32Array): Float32Array<ArrayBuffer> {
  const larger = new Float32Array(2 * values.length);
  larger.set(values);
  return larger;
}

export function valueAt({ startS, values }: Trace, timeS: number): number {
  return values[Math.round((timeS - startS) * CYCLES_PER_SECOND)] ?? NaN;
}

/**
 * The points to draw for `view` at a width of `pixels`: each cycle if they fit, else each pixel's lowest and highest
 * value, so that no pulse or gap is skipped. Traces that were recorded together get the same times.
 */
export function pointsIn({ startS, values }: Trace, view: Span, pixels: number): [number[], (number | null)[]] {
  const first = Math.max(0, Math.floor((view.startS - startS) * CYCLES_PER_SECOND));
  const end = Math.min(values.length, Math.ceil((view.endS - startS) * CYCLES_PER_SECOND) + 1);
  const perPixel = Math.max(1, Math.floor((end - first) / pixels));
  const times: number[] = [];
  const points: (number | null)[] = [];
  for (let from = first; from < end; from += perPixel) {
    let [low, high] = [Infinity, -Infinity];
    for (let at = from; at < Math.min(from + perPixel, end); at++) {
      if (values[at] < low) low = values[at];
      if (values[at] > high) high = values[at];
    }
    const falling = values[from] > values[Math.min(from + perPixel, end) - 1];
    const extremes = perPixel === 1 ? [low] : falling ? [high, low] : [low, high];
    extremes.forEach((value, half) => {
      times.push(startS + (from + (half * perPixel) / 2) / CYCLES_PER_SECOND);
      points.push(Number.isFinite(value) ? value : null);
    });
  }
  return [times, points];
}
