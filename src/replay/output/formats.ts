import { jsonText } from "../../common/text.js";
import type { Provenance, RecordingResult } from "../replay.js";
import { CSV_HEADER, csvRows } from "./csv.js";
import { formatLabels } from "./labels.js";
import { formatText } from "./text.js";

export const FORMATS = ["text", "json", "jsonl", "csv", "labels"] as const;
export type Format = (typeof FORMATS)[number];

/** The formats that are written at the end. JSON lines are written as the events come. */
export const FORMATTERS: Record<Exclude<Format, "jsonl">, (result: RecordingResult) => string> = {
  text: formatText,
  json: jsonText,
  csv: (result) => CSV_HEADER + csvRows(result),
  labels: formatLabels,
};

export function jsonLines(items: readonly object[]): string {
  return items.map((item) => `${JSON.stringify(item)}\n`).join("");
}

/** The first of a recording's JSON lines. The last is `{ type: "end" }`: without it, the output was cut short. */
export function startLine({ version, input, settings }: Provenance, sampleRateHz: number): string {
  return jsonLines([{ type: "start", formatVersion: 1, version, input, sampleRateHz, settings }]);
}
