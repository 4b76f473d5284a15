import { printable, round, table } from "../../common/text.js";
import type { Span } from "../../common/track.js";
import type { Measurement, Segment } from "../../decoder/types.js";
import type { Calibration } from "../calibration.js";
import type { RecordingResult } from "../replay.js";

const SCALE_FROM: Record<Calibration["scaleFrom"], string> = {
  given: "as given",
  file: "from the file",
  estimate: "ESTIMATED: levels are uncalibrated, and a stray code cannot be told from a real one",
};

export function factsLine({
  input,
  durationS,
  sampleRateHz,
}: Pick<RecordingResult, "input" | "durationS" | "sampleRateHz">): string {
  const files = printable([input.file, input.rightFile].filter(Boolean).join(" and "));
  return `${files}: ${round(durationS, 2)} s at ${round(sampleRateHz, 3)} Hz (${input.format})`;
}

export function scaleLine({ scaleA, scaleFrom }: Calibration): string {
  return `Scale ${scaleA} A per 1.0, ${SCALE_FROM[scaleFrom]}`;
}

export function spanText({ startS, endS }: Span, decimals = 2): string {
  return `${startS.toFixed(decimals)}–${endS.toFixed(decimals)} s`;
}

/** Seconds since midnight as "14:32:05.2". */
export function clockText(seconds: number): string {
  return new Date(Math.round(seconds * 10) * 100).toISOString().slice(11, 21);
}

export function leadingReason({ reasons }: Segment): string {
  return reasons[0]?.text ?? "too short to judge";
}

/** The decode as a table for people. */
export function formatText(result: RecordingResult): string {
  const { input, segments, faults, beacons } = result;
  const figures = table(
    [["rate/min", "duty", "left A", "right A", "phase"], ...segments.map(({ measured }) => figuresOf(measured))],
    [0, 1, 2, 3, 4],
  ).split("\n");
  const { clockS } = input;
  const rows = segments.map((segment, at) => [
    ...(clockS === undefined ? [] : [clockText(clockS + segment.startS)]),
    segment.startS.toFixed(2),
    segment.endS.toFixed(2),
    String(segment.code ?? "none"),
    String(segment.speedKmh ?? "off"),
    segment.code === null ? leadingReason(segment) : figures[at + 1],
  ]);
  const heading = [...(clockS === undefined ? [] : ["clock"]), "from s", "to s", "code", "km/h"];
  const notes = [
    ...faults.map((it) => ["Fault", spanText(it), `${it.text}${it.blocking ? "; no code is accepted" : ""}`]),
    ...beacons.map((it) => ["Beacon", spanText(it), `${it.frequencyHz} Hz, ${it.levelA.toFixed(1)} A`]),
  ];
  return [
    factsLine(result),
    scaleLine(result.settings),
    "",
    table([[...heading, figures[0]], ...rows], [...heading.keys()]),
    ...(notes.length > 0 ? ["", table(notes, [1])] : []),
    "",
  ].join("\n");
}

function figuresOf(measured: Measurement | null): string[] {
  if (!measured) return [];
  const { ratePerMin, dutyCycle, left, right, phaseDeg } = measured;
  const levels = [left, right].map(({ highA }) => highA.toFixed(1));
  return [ratePerMin.toFixed(1), `${Math.round(dutyCycle * 100)} %`, ...levels, `${Math.round(phaseDeg)}°`];
}
