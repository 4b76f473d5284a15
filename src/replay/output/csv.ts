import { csvCell } from "../../common/text.js";
import type { Segment } from "../../decoder/types.js";
import type { RecordingResult } from "../replay.js";
import { settingsFlags } from "./settings.js";
import { leadingReason } from "./text.js";

/** Fixed: a new column goes at the end. */
const COLUMNS = [
  ...["type", "startS", "endS", "code", "speedKmh", "ratePerMin", "dutyCycle", "carrierHz", "phaseDeg"],
  ...["leftHighA", "leftLowA", "rightHighA", "rightLowA", "kind", "channel", "frequencyHz", "levelA", "text"],
  ...["file", "scaleA", "levels", "settings", "version", "formatVersion"],
] as const;
type Row = Partial<Record<(typeof COLUMNS)[number], string | number | null>>;

export const CSV_HEADER: string = `${COLUMNS.join(",")}\n`;

export function csvLine(row: Row): string {
  return `${COLUMNS.map((column) => csvCell(row[column] ?? "")).join(",")}\n`;
}

/** A row for each segment, fault, beacon and warning. Each row says where it came from, so that files can be joined. */
export function csvRows(result: RecordingResult): string {
  const { input, settings, version, formatVersion } = result;
  const origin: Row = {
    file: input.file,
    scaleA: settings.scaleA,
    levels: settings.scaleFrom === "estimate" ? "uncalibrated" : "calibrated",
    settings: `atbeg decode ${settingsFlags(result)}`,
    version,
    formatVersion,
  };
  const rows: Row[] = [
    ...result.segments.map(segmentRow),
    ...result.faults.map((fault) => ({ type: "fault", ...fault })),
    ...result.beacons.map((beacon) => ({ type: "beacon", ...beacon })),
    ...result.warnings.map((text) => ({ type: "warning", text })),
  ];
  return rows.map((row) => csvLine({ ...row, ...origin })).join("");
}

function segmentRow(segment: Segment): Row {
  const { measured, reasons } = segment;
  const row = { type: "segment", ...segment };
  if (!measured) return { ...row, kind: reasons[0]?.name, channel: reasons[0]?.channel, text: leadingReason(segment) };
  const { left, right } = measured;
  return {
    ...row,
    ...measured,
    leftHighA: left.highA,
    leftLowA: left.lowA,
    rightHighA: right.highA,
    rightLowA: right.lowA,
  };
}
