// A finding in words: as a row of the list, and in full above the chart.
import type { Span } from "../../common/track.js";
import { durationText, type Finding, unbroken } from "../finding.js";
import { momentOn, type Ruler } from "../rulers.js";
import { element, swatch } from "./dom.js";
import { lookOf } from "./lanes.js";
import { messageNodes, messageText } from "./messages.js";

export function listRow(finding: Finding, rulers: readonly Ruler[], onclick: () => void): HTMLButtonElement {
  const { title, text, effect, startS } = finding;
  const when = [...(effect ? [effect] : []), ...momentOn(rulers, startS)].map(unbroken).join(" · ");
  return element(
    "button",
    { onclick },
    swatch(lookOf(finding)[0]),
    element("b", {}, title),
    element("span", { className: "duration" }, durationText(finding)),
    element("p", {}, messageText(text)),
    element("small", {}, when),
  );
}

export function explanation(finding: Finding, rulers: readonly Ruler[]): Node[] {
  const { kind, title, text, effect, details = [], startS, origin } = finding;
  const [first, ...others] = momentOn(rulers, startS).map(unbroken);
  const at = others.length > 0 ? `${first} (${others.join(", ")})` : first;
  const notes = [
    `${effect ? `${effect} for` : "For"} ${durationText(finding)} from ${at}`,
    ...(kind === "loss" && origin ? [originText(origin, rulers)] : []),
    ...details,
  ];
  return [
    element("p", {}, swatch(lookOf(finding)[0]), element("b", {}, `${title}: `), ...messageNodes(text)),
    element("small", {}, `${notes.join(". ")}.`),
  ];
}

function originText(origin: Span, rulers: readonly Ruler[]): string {
  // The seconds come last, and are left out where there is a clock or a position.
  const moment = momentOn(rulers, origin.startS).slice(0, rulers.length > 1 ? -1 : 1);
  return `The signal was wrong for ${durationText(origin)} from ${moment.map(unbroken).join(", ")} (shaded)`;
}
