import { CYCLES_PER_SECOND, type Span } from "../common/track.js";

/** Values at even steps of time. NaN is no value. */
export interface Trace {
  startS: number;
  perSecond: number;
  values: Float32Array;
}

/** Takes a value for each 10 ms cycle. */
export class TraceRecorder {
  private values = new Float32Array(4096);
  private length = 0;
  private startS = 0;

  add(timeS: number, value: number): void {
    if (this.length === 0) this.startS = timeS;
    if (this.length === this.values.length) {
      const full = this.values;
      this.values = new Float32Array(2 * full.length);
      this.values.set(full);
    }
    this.values[this.length++] = value;
  }

  /** Undefined if it never had a value. */
  finish(): Trace | undefined {
    const values = this.values.slice(0, this.length);
    return values.every(Number.isNaN) ? undefined : { startS: this.startS, perSecond: CYCLES_PER_SECOND, values };
  }
}

export function valueAt(trace: Trace | undefined, timeS: number): number {
  return trace?.values[Math.round((timeS - trace.startS) * trace.perSecond)] ?? NaN;
}

/**
 * The points to draw for `view` at a width of `pixels`: each cycle if they fit, else each pixel's lowest and highest
 * value, so that no pulse or gap is skipped. Traces that were recorded together get the same times.
 */
export function pointsIn(
  { startS, perSecond, values }: Trace,
  view: Span,
  pixels: number,
): [number[], (number | null)[]] {
  const first = Math.max(0, Math.floor((view.startS - startS) * perSecond));
  const end = Math.min(values.length, Math.ceil((view.endS - startS) * perSecond) + 1);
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
      times.push(startS + (from + (half * perPixel) / 2) / perSecond);
      points.push(Number.isFinite(value) ? value : null);
    });
  }
  return [times, points];
}
