import type { Span } from "../common/track.js";

/** Finds the parts of a set of spans that overlap a given one, in order. */
export type Cover = (span: Span) => Span[];

/** A look-up takes logarithmic time, since a long line has thousands of sections. */
export function coverOf(spans: readonly Span[]): Cover {
  const merged: Span[] = [];
  for (const { startS, endS } of spans.toSorted((a, b) => a.startS - b.startS)) {
    const last = merged.at(-1);
    if (last && startS <= last.endS) last.endS = Math.max(last.endS, endS);
    else if (endS > startS) merged.push({ startS, endS });
  }
  return (span) => overlapping(merged, span);
}

/** Of spans that are in order and apart, those that overlap `span`. */
export function overlapping<S extends Span>(spans: readonly S[], { startS, endS }: Span): S[] {
  const firstWhere = (holds: (span: S) => boolean): number => {
    let [low, high] = [0, spans.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (holds(spans[middle])) high = middle;
      else low = middle + 1;
    }
    return low;
  };
  return spans.slice(
    firstWhere((it) => it.endS > startS),
    firstWhere((it) => it.startS >= endS),
  );
}

/** What is left of a span outside the holes. */
export function without<S extends Span>(span: S, holes: Cover): S[] {
  const cuts = holes(span);
  return [span.startS, ...cuts.map(({ endS }) => endS)]
    .map((startS, at) => ({ ...span, startS, endS: cuts[at]?.startS ?? span.endS }))
    .filter(({ startS, endS }) => endS > startS);
}

/** Gives the spans that hold each of a rising series of times, by their starts. */
export function sweep<S extends Span>(spans: readonly S[]): (timeS: number) => S[] {
  const sorted = spans.toSorted((a, b) => a.startS - b.startS);
  let open: S[] = [];
  let next = 0;
  return (timeS) => {
    while (next < sorted.length && sorted[next].startS <= timeS) open.push(sorted[next++]);
    open = open.filter(({ endS }) => endS > timeS);
    return open;
  };
}

export function shifted<S extends Span>(span: S, byS: number): S {
  return { ...span, startS: span.startS + byS, endS: span.endS + byS };
}
