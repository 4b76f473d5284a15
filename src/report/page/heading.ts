// What is open, in the page's heading, and what is wrong with it.
import { printable, round } from "../../common/text.js";
import { scaleLine } from "../../replay/output/text.js";
import type { Capture } from "../capture.js";
import { durationText } from "../finding.js";
import { rulersOf } from "../rulers.js";
import { byId, element } from "./dom.js";
import { messageNodes } from "./messages.js";

/** "a.wav", "a.wav to c.wav (3 files)" or "a.wav (left) and b.wav (right)". */
export function nameOf({ result: { input } }: Capture): string {
  const { file, parts = [], rightFile } = input;
  const left = parts.length > 1 ? `${file} to ${parts[parts.length - 1].file} (${parts.length} files)` : file;
  return printable(rightFile ? `${left} (left) and ${rightFile}${parts.length > 1 ? " and on" : ""} (right)` : left);
}

export function showHeading(capture: Capture): void {
  const { input, sampleRateHz, settings, warnings } = capture.result;
  const stretches = rulersOf(capture).flatMap(({ name, textAt }) => {
    const ends = [capture.startS, capture.endS].map(textAt);
    if (name === "seconds" || ends.includes("")) return [];
    return name === "km"
      ? ends.join(" to ")
      : [input.date, ends.join(" to "), input.utc && "UTC"].filter(Boolean).join(" ");
  });
  const facts = [
    ...stretches,
    `${durationText(capture)} at ${round(sampleRateHz, 3)} Hz (${input.format})`,
    scaleLine(settings),
    ...(input.trainFile ? [`Log ${printable(input.trainFile)}`] : []),
  ];
  document.title = `${nameOf(capture)} · atbeg`;
  byId("name").textContent = nameOf(capture);
  byId("facts").textContent = facts.join(" · ");
  byId("warnings").replaceChildren(...warnings.map((text) => element("li", {}, ...messageNodes(text))));
}

/** `isStale` says that the chart does not show what was asked for. */
export function showProblem(problem: string, isStale: boolean): void {
  byId("problem").replaceChildren(...(problem ? messageNodes(problem) : []));
  document.body.classList.toggle("stale", isStale);
}
