import { table } from "../common/text.js";
import { clockText, placeText } from "../replay/output/text.js";
import type { Placed, SpanPlace } from "../replay/place.js";
import type { Difference } from "./recorder.js";
import type { Supervision, SupervisionEvent } from "./supervise.js";

/** The state at the start, the timeline as a table, each intervention with its cause, and the comparisons. */
export function formatSupervision(supervision: Supervision): string {
  const { start, events, startS, endS, differences, toleranceS, hazard } = supervision;
  const brakes = events.filter(({ type }) => type === "emergency-brake");
  const paragraphs = [
    start.text,
    timeline(events),
    ...brakes.map(verdict),
    brakes.length === 0 && `No emergency brake from ${startS.toFixed(2)} to ${endS.toFixed(2)} s.`,
    ...(differences?.map(difference) ?? []),
    differences?.length === 0 && `The recorder agrees with the replay, within ${toleranceS} s at each change.`,
    hazard && `With these faults, ${hazard.text}: ${hazard.category ?? "no hazard"}.`,
  ];
  return `${paragraphs.filter(Boolean).join("\n\n")}\n`;
}

/** A column that no event has a value for is left out. */
const COLUMNS: [heading: string, cell: (event: SupervisionEvent) => string | undefined][] = [
  ["clock", ({ clockS }) => (clockS === undefined ? undefined : clockText(clockS))],
  ["km", ({ km }) => km?.toFixed(3)],
  ["time (s)", ({ timeS }) => timeS.toFixed(2)],
  ["km/h", ({ speedKmh }) => speedKmh?.toFixed(1) ?? "?"],
  ["limit", ({ limitKmh }) => String(limitKmh ?? "-")],
];

function timeline(events: readonly SupervisionEvent[]): string {
  const columns = COLUMNS.filter(([, cell]) => events.some(cell));
  const rows = events.map((event, index) => [
    ...columns.map(([, cell]) => (events[index - 1]?.timeS === event.timeS ? "" : (cell(event) ?? ""))),
    ...(event.cause ? ["EMERGENCY BRAKE", `${event.cause}: see below`] : [event.type, event.text]),
  ]);
  return table([[...columns.map(([heading]) => heading), "event", ""], ...rows], [...columns.keys()]);
}

function verdict({ timeS, clockS, km, conditional, text }: SupervisionEvent): string {
  const when = `${timeS.toFixed(2)} s${where({ startClockS: clockS, startKm: km })}`;
  return `${conditional ? "Possible emergency" : "Emergency"} brake at ${when}. ${text}`;
}

function difference({ startS, endS, startClockS, startKm, text }: Placed<Difference>): string {
  const from = `${startS.toFixed(2)} s${where({ startClockS, startKm })}`;
  return `Difference from ${from} to ${endS.toFixed(2)} s. ${text}`;
}

function where(start: Pick<SpanPlace, "startClockS" | "startKm">): string {
  const place = placeText(start);
  return place && ` (${place})`;
}
