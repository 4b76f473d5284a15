import { table } from "../common/text.js";
import type { Difference } from "./recorder.js";
import type { Supervision, SupervisionEvent } from "./supervise.js";

/** The state at the start, the timeline as a table, each intervention with its cause, and the comparisons. */
export function formatSupervision(supervision: Supervision): string {
  const { start, events, startS, endS, differences, toleranceS, hazard } = supervision;
  const brakes = events.filter(({ type }) => type === "emergency-brake");
  const paragraphs = [
    start.text,
    timeline(events),
    ...(brakes.length > 0
      ? brakes.map(verdict)
      : [`No emergency brake from ${startS.toFixed(2)} to ${endS.toFixed(2)} s.`]),
    ...(differences?.map(difference) ?? []),
    differences?.length === 0 && `The recorder agrees with the replay, within ${toleranceS} s at each change.`,
    hazard && `With these faults, ${hazard.text}: ${hazard.category ?? "no hazard"}.`,
  ];
  return `${paragraphs.filter(Boolean).join("\n\n")}\n`;
}

function timeline(events: readonly SupervisionEvent[]): string {
  const rows = events.map((event, index) => {
    const situation = [event.timeS.toFixed(2), event.speedKmh?.toFixed(1) ?? "?", String(event.limitKmh ?? "-")];
    return [...(events[index - 1]?.timeS === event.timeS ? ["", "", ""] : situation), ...wordsOf(event)];
  });
  return table([["time (s)", "km/h", "limit", "event", ""], ...rows], [0, 1, 2]);
}

function wordsOf({ type, text, cause }: SupervisionEvent): string[] {
  return cause ? ["EMERGENCY BRAKE", `${cause}: see below`] : [type, text];
}

function verdict({ timeS, conditional, text }: SupervisionEvent): string {
  return `${conditional ? "Possible emergency" : "Emergency"} brake at ${timeS.toFixed(2)} s. ${text}`;
}

function difference({ startS, endS, text }: Difference): string {
  return `Difference from ${startS.toFixed(2)} to ${endS.toFixed(2)} s. ${text}`;
}
