import { table } from "../common/text.js";
import type { Supervision, SupervisionEvent } from "./supervise.js";

/** The timeline as a table, then each intervention with its cause. */
export function formatSupervision({ events, startS, endS }: Supervision): string {
  const rows = events.map((event, index) => {
    const situation = [event.timeS.toFixed(2), event.speedKmh?.toFixed(1) ?? "?", String(event.limitKmh ?? "-")];
    return [...(events[index - 1]?.timeS === event.timeS ? ["", "", ""] : situation), ...wordsOf(event)];
  });
  const brakes = events.filter(({ type }) => type === "emergency-brake");
  const verdicts = brakes.map(({ timeS, text }) => `Emergency brake at ${timeS.toFixed(2)} s. ${text}`);
  const none = `No emergency brake from ${startS.toFixed(2)} to ${endS.toFixed(2)} s.`;
  const timeline = table([["time (s)", "km/h", "limit", "event", ""], ...rows], [0, 1, 2]);
  return `${[timeline, ...(verdicts.length > 0 ? verdicts : [none])].join("\n\n")}\n`;
}

function wordsOf({ type, text, cause }: SupervisionEvent): string[] {
  return cause ? ["EMERGENCY BRAKE", `${cause}: see below`] : [type, text];
}
