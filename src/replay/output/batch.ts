import { causeLabel, isLoss } from "../../causes/cause.js";
import { jsonText, printable, table } from "../../common/text.js";
import { SIDES } from "../../common/track.js";
import { VERSION } from "../../common/version.js";
import type { Difference } from "../../synth/truth.js";
import type { RecordingResult } from "../replay.js";
import { CSV_HEADER, csvLine, csvRows } from "./csv.js";
import { type Format, jsonLines, startLine } from "./formats.js";
import { whyText } from "./text.js";

/** A file of a batch: its result, with its differences if any were looked for, or why it has none. */
export type Outcome = (RecordingResult & { differences?: Difference[] }) | { input: { file: string }; error: string };

const ORIGIN = { formatVersion: 1, version: VERSION };

export const BATCH_FORMATTERS: Record<Exclude<Format, "labels">, (outcomes: readonly Outcome[]) => string> = {
  text: summary,
  json: (files) => jsonText({ ...ORIGIN, files }),
  jsonl: (outcomes) => outcomes.map(linesOf).join(""),
  csv: (outcomes) => CSV_HEADER + outcomes.map(rowsOf).join(""),
};

function rowsOf(outcome: Outcome): string {
  return "error" in outcome
    ? csvLine({ type: "error", text: outcome.error, ...outcome.input, ...ORIGIN })
    : csvRows(outcome);
}

function linesOf(outcome: Outcome): string {
  if ("error" in outcome) return jsonLines([{ type: "error", ...ORIGIN, ...outcome }]);
  return (
    startLine(outcome, outcome.sampleRateHz) +
    jsonLines([
      ...outcome.warnings.map((text) => ({ type: "warning", text })),
      ...outcome.segments.map((segment) => ({ type: "segment", ...segment })),
      ...SIDES.flatMap((side) => outcome.rails[side].map((span) => ({ type: "rail", side, ...span }))),
      ...outcome.faults.map((fault) => ({ type: "fault", ...fault })),
      ...outcome.beacons.map((beacon) => ({ type: "beacon", ...beacon })),
      ...(outcome.scaleDoubts ?? []).map((doubt) => ({ type: "scale-doubt", ...doubt })),
      { type: "end", differences: outcome.differences },
    ])
  );
}

function summary(outcomes: readonly Outcome[]): string {
  const heading = ["file", "length s", "with code", "losses", "faults", "codes", "remarks"];
  const failed = outcomes.filter((outcome) => "error" in outcome).length;
  const differing = outcomes.filter((outcome) => !("error" in outcome) && outcome.differences?.length).length;
  const totals = [
    `${outcomes.length - failed} of ${outcomes.length} decoded`,
    ...(differing > 0 ? [`${differing} not as expected`] : []),
  ];
  return `${table([heading, ...outcomes.map(summaryRow)], [1, 2, 3, 4])}\n\n${totals.join(", ")}\n`;
}

function summaryRow(outcome: Outcome): string[] {
  const file = printable(outcome.input.file);
  if ("error" in outcome)
    return [file, "", "", "", "", "", `FAILED: ${outcome.error.replace(`${file}: `, "").split("; ")[0]}`];
  const { segments, durationS, differences } = outcome;
  const coded = segments.filter(({ code }) => code !== null);
  const codedS = coded.reduce((sum, { startS, endS }) => sum + endS - startS, 0);
  const losses = segments.filter(isLoss);
  const causes = new Set(losses.flatMap(({ cause }) => (cause ? causeLabel(cause) : [])));
  const remarks = [
    differences && (differences.length > 0 ? "NOT AS EXPECTED" : "as expected"),
    ...(coded.length === 0 ? [whyText(segments[0])] : causes),
    outcome.settings.scaleFrom === "estimate" && "levels uncalibrated: a stray code cannot be told from a real one",
  ];
  return [
    file,
    durationS.toFixed(1),
    `${Math.round((100 * codedS) / durationS)} %`,
    String(losses.length),
    String(outcome.faults.length),
    [...new Set(coded.map(({ code }) => code))].join(" ") || "none",
    remarks.filter(Boolean).join("; "),
  ];
}
