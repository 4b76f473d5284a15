import { csvCell } from "../../common/text.js";
import type { Segment } from "../../decoder/types.js";
import type { SpanPlace } from "../place.js";
import type { RecordingResult } from "../replay.js";
import { settingsFlags } from "./settings.js";
import { clockText, doubtText, whyText } from "./text.js";

/** Fixed: a new column goes at the end. */
const COLUMNS = [
  ...["type", "startS", "endS", "code", "speedKmh", "ratePerMin", "dutyCycle", "carrierHz", "phaseDeg"],
  ...["leftHighA", "leftLowA", "rightHighA", "rightLowA", "kind", "channel", "frequencyHz", "levelA", "text"],
  ...["file", "scaleA", "levels", "settings", "version", "formatVersion"],
  ...["cause", "side", "value", "limit", "unit", "causeStartS", "causeEndS", "reason"],
  ...["startClock", "endClock", "startKm", "endKm", "lat", "lon", "rightScaleA"],
] as const;
type Row = Partial<Record<(typeof COLUMNS)[number], string | number | null>>;

export const CSV_HEADER: string = `${COLUMNS.join(",")}\n`;

export function csvLine(row: Row): string {
  return `${COLUMNS.map((column) => csvCell(row[column] ?? "")).join(",")}\n`;
}

/** A row for each segment, fault, beacon, doubt and warning. Each says where it came from, so that files can be joined. */
export function csvRows(result: RecordingResult): string {
  const { input, settings, version, formatVersion } = result;
  const origin: Row = {
    file: input.file,
    scaleA: settings.scaleA,
    rightScaleA: settings.rightScaleA,
    levels: settings.scaleFrom === "estimate" ? "uncalibrated" : "calibrated",
    settings: `atbeg decode ${settingsFlags(result)}`,
    version,
    formatVersion,
  };
  const rows: (Row & Pick<SpanPlace, "startClockS" | "endClockS">)[] = [
    ...result.segments.map(segmentRow),
    ...result.faults.map((fault) => ({ type: "fault", ...fault })),
    ...result.beacons.map((beacon) => ({ type: "beacon", ...beacon })),
    ...(result.scaleDoubts ?? []).map((doubt) => ({ type: "scale-doubt", ...doubt, text: doubtText(doubt) })),
    ...result.warnings.map((text) => ({ type: "warning", text })),
  ];
  const clock = (seconds?: number): string | null => (seconds === undefined ? null : clockText(seconds));
  return rows
    .map((row) => csvLine({ ...row, startClock: clock(row.startClockS), endClock: clock(row.endClockS), ...origin }))
    .join("");
}

function segmentRow(segment: Segment): Row {
  const { measured, cause, reasons } = segment;
  const { left, right } = measured ?? cause ?? {};
  const levels = { leftHighA: left?.highA, leftLowA: left?.lowA, rightHighA: right?.highA, rightLowA: right?.lowA };
  const row = { type: "segment", ...cause, ...segment, ...measured, ...levels, cause: cause?.name };
  if (measured) return row;
  const { name: kind, channel, text: reason } = reasons[0] ?? {};
  return { ...row, text: whyText(segment), causeStartS: cause?.startS, causeEndS: cause?.endS, kind, channel, reason };
}
