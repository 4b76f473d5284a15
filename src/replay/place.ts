import type { Span } from "../common/track.js";

/** When and where a moment of a run was. What is not known is absent. */
export interface Place {
  /** Seconds since midnight. They begin again at the next. */
  clockS?: number;
  km?: number;
  lat?: number;
  lon?: number;
}

/** The same for a stretch. The coordinates are those of its start. */
export interface SpanPlace extends Pick<Place, "lat" | "lon"> {
  startClockS?: number;
  endClockS?: number;
  startKm?: number;
  endKm?: number;
}

export type Placed<T> = T & SpanPlace;

/** Takes seconds from the first sample. */
export type Placer = (timeS: number) => Place;

export function placeSpan<T extends Span>(span: T, place: Placer): Placed<T> {
  const [start, end] = [place(span.startS), place(span.endS)];
  const { lat, lon } = start;
  const known = { startClockS: start.clockS, endClockS: end.clockS, startKm: start.km, endKm: end.km, lat, lon };
  const entries = Object.entries(known).filter(([, value]) => value !== undefined);
  return entries.length > 0 ? { ...span, ...Object.fromEntries(entries) } : span;
}

/** An event with its place, if it has a moment or a span. So has its cause. */
export function placeEvent<T extends object>(event: T, place: Placer): T {
  const { timeS, startS, cause } = event as { timeS?: number; startS?: number; cause?: Span | null };
  const placed = cause ? { ...event, cause: placeSpan(cause, place) } : event;
  if (timeS !== undefined) return { ...placed, ...place(timeS) };
  return startS === undefined ? placed : placeSpan(placed as T & Span, place);
}
