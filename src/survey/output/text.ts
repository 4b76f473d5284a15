import { causeLabel } from "../../causes/cause.js";
import { printable, table, wrapped } from "../../common/text.js";
import { momentText } from "../../replay/clock.js";
import { kmText } from "../finding.js";
import { stretchOfLegs } from "../passes.js";
import type { Survey } from "../survey.js";
import {
  blindSpotsOf,
  headingOf,
  leftOutText,
  lossesOf,
  NOTHING_FOUND,
  overviewOf,
  STATE_TEXTS,
  verdictOf,
} from "./words.js";

const WIDTH = 100;
/** A fleet's runs would push its findings off the screen. */
const MAX_RUNS = 30;

export function surveyText(survey: Survey): string {
  const { findings, runs, unreadable } = survey;
  const blocks = [
    overviewOf(survey),
    ...findings.map((finding, at) => {
      const heading = `${at + 1}. ${verdictOf(finding).toUpperCase()}  ${headingOf(finding)} (${STATE_TEXTS[finding.state]})`;
      return [printable(heading), ...wrapped(printable(finding.text), WIDTH).map((line) => `   ${line}`)].join("\n");
    }),
    findings.length === 0 && runs.length > 0 && NOTHING_FOUND,
    blindSpotsOf(survey).map(printable).join("\n"),
    runs.length > MAX_RUNS
      ? "Each run and its losses are in --format json and on the page, --format html."
      : runs.length > 0 && runTable(survey),
    unreadable.map(leftOutText).map(printable).join("\n"),
  ];
  return `${blocks.filter(Boolean).join("\n\n")}\n`;
}

/** A row for each run, and one more for each of its losses after the first. */
function runTable({ runs }: Survey): string {
  const hasTracks = runs.some(({ track }) => track !== "");
  const rows = runs.flatMap((run) => {
    const { fromKm, toKm } = stretchOfLegs(run.legs);
    const ends = [fromKm.toFixed(1), toKm.toFixed(1)];
    const facts = [
      run.recording,
      run.train,
      ...(hasTracks ? [run.track] : []),
      run.date ?? "",
      (run.legs[0].toward === "rising" ? ends : ends.toReversed()).join(" to "),
    ];
    const losses = lossesOf(run).map((loss) => {
      const time =
        loss.clockS === undefined ? momentText(undefined, loss.startS) : momentText({ timeS: loss.clockS }, 0);
      return `${time}, ${kmText(loss)}: ${causeLabel({ name: loss.cause, side: loss.side === "both" ? undefined : loss.side })}`;
    });
    return (losses.length > 0 ? losses : ["none"]).map((loss, at) => [
      ...facts.map((cell) => (at > 0 ? "" : printable(cell))),
      loss,
    ]);
  });
  return table([
    ["run", "train", ...(hasTracks ? ["track"] : []), "date", "km", "losses of code (sides are the train's)"],
    ...rows,
  ]);
}
