// What the text and the page say alike.
import { distinct, groupBy } from "../collections.js";
import { counted, type Finding, kmText, sideText } from "../finding.js";
import { type Run, stretchOfLegs } from "../passes.js";
import type { Leg } from "../summary.js";
import type { Survey } from "../survey.js";

export const STATE_TEXTS: Record<Finding["state"], string> = {
  lost: "code lost",
  marginal: "not failed yet",
  shrinking: "shrinking margin",
};

export function verdictOf({ where, settled }: Finding): string {
  return settled ? where : where === "run" ? "undecided" : `${where}?`;
}

/** "km 42.40 to 43.00, right rail", or "B, left coil". */
export function headingOf({ where, side, train, track, fromKm, toKm }: Finding): string {
  const place = fromKm === undefined || toKm === undefined ? undefined : kmText({ fromKm, toKm });
  const part = sideText(side, where === "track" ? "rail" : "coil").replace(/^the /, "");
  return [train, track, place, part].filter(Boolean).join(", ");
}

export function overviewOf({ runs, unreadable }: Survey): string {
  const dates = distinct(runs.flatMap(({ date }) => date ?? []));
  const tracks = groupBy(runs, ({ track }) => track).size;
  const trains = distinct(runs.map(({ train }) => train)).length;
  const synthetic = runs.length > 0 && runs.every((run) => run.synthetic) ? "synthetic " : "";
  return [
    `${counted(runs.length, `${synthetic}run`)} by ${counted(trains, "train")}`,
    tracks > 1 && `on ${tracks} tracks`,
    tracks === 1 && kmText(stretchOfLegs(runs.flatMap(({ legs }) => legs))),
    dates.length > 0 && distinct([dates[0], dates[dates.length - 1]]).join(" to "),
    unreadable.length > 0 && `${counted(unreadable.length, "more run")} could not be read`,
  ]
    .filter(Boolean)
    .join(", ");
}

/** What the runs cannot show, however healthy they look. */
export function blindSpotsOf({ runs }: Survey): string[] {
  const tracks = groupBy(runs, ({ track }) => track);
  return [...tracks].flatMap(([track, own]) =>
    own.some(({ train }) => train !== own[0].train)
      ? []
      : `Only train ${own[0].train} ran${track === "" ? "" : ` on track ${track}`}: it takes a run by another train to tell the track from the train.`,
  );
}

export const NOTHING_FOUND = "No findings: no place and no train has a fault, and no margin is small or shrinking.";

export function lossesOf({ legs }: Run): Leg["losses"] {
  // A loss that lasts over a jump of the kilometres is in two legs.
  return [
    ...groupBy(
      legs.flatMap(({ losses }) => losses),
      ({ startS }) => startS,
    ).values(),
  ].map(([loss]) => loss);
}
