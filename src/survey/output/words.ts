// What the text and the page say alike.
import { counted } from "../../common/text.js";
import { distinct, groupBy } from "../collections.js";
import { type Finding, kmText, sideText } from "../finding.js";
import { type Run, stretchOfLegs } from "../passes.js";
import type { Loss } from "../summary.js";
import type { Survey, Unreadable } from "../survey.js";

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
  const parts = where === "run" ? [`train ${train}`, track && `track ${track}`, place] : [train ?? track, place, part];
  return parts.filter(Boolean).join(", ");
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
  const alone = [...tracks].filter(([, own]) => own.every(({ train }) => train === own[0].train));
  const spots = alone.map(
    ([track, [{ train }]]) =>
      `Only train ${train} ran${track === "" ? "" : ` on track ${track}`}: it takes a run by another train to tell the track from the train.`,
  );
  const estimated = runs.filter(({ calibrated }) => !calibrated).length;
  const scale = `The scale of ${counted(estimated, "run")} is an estimate, which hides small margins, trends and two weak coils: give --scale, or a "scale" column.`;
  return estimated > 0 ? [...spots, scale] : spots;
}

export function leftOutText({ recording, error }: Unreadable): string {
  return `${recording} is left out: ${error.startsWith(`${recording}: `) ? error.slice(recording.length + 2) : error}`;
}

export const NOTHING_FOUND = "No findings: no place and no train has a fault, and no margin is small or shrinking.";

export function lossesOf({ legs }: Run): Loss[] {
  const losses = legs.flatMap((leg) => leg.losses);
  // A loss that lasts over a jump of the kilometres is in two legs.
  return [...groupBy(losses, ({ startS }) => startS).values()].map(([loss]) => loss);
}
