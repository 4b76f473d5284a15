import { causeText, isLoss } from "../../causes/cause.js";
import { printable, round, table } from "../../common/text.js";
import { codeName, type Span } from "../../common/track.js";
import type { Measurement, Segment } from "../../decoder/types.js";
import type { Calibration } from "../calibration.js";
import type { SpanPlace } from "../place.js";
import type { RecordingResult } from "../replay.js";
import type { ScaleDoubt } from "../scale-doubts.js";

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
  const { file, parts = [], rightFile, trainFile, date, clockS, utc } = input;
  const joined = parts.length > 1 ? `${file} and ${parts.length - 1} more, joined` : file;
  const files = printable([joined, rightFile].filter(Boolean).join(" and "));
  const start = [date, clockS !== undefined && clockText(clockS), utc && "UTC"].filter(Boolean).join(" ");
  return [
    `${files}: ${round(durationS, 2)} s at ${round(sampleRateHz, 3)} Hz (${input.format})`,
    start && `first sample at ${start}`,
    trainFile && `with the log ${printable(trainFile)}`,
  ]
    .filter(Boolean)
    .join(", ");
}

export function scaleLine({ scaleA, rightScaleA, scaleFrom, scaleRangeA }: Calibration): string {
  const scale = rightScaleA === undefined ? `${scaleA} A` : `${scaleA} A left and ${rightScaleA} A right`;
  const range = scaleRangeA ? ` (the recording allows ${scaleRangeA.join(" to ")})` : "";
  return `Scale ${scale} per 1.0${range}, ${SCALE_FROM[scaleFrom]}`;
}

export function spanText({ startS, endS }: Span, decimals = 2): string {
  return `${startS.toFixed(decimals)}–${endS.toFixed(decimals)} s`;
}

/** Seconds since midnight as "14:32:05.2". */
export function clockText(seconds: number): string {
  return new Date(Math.round(seconds * 10) * 100).toISOString().slice(11, 21);
}

/** The clock and the kilometres of a stretch, as far as they are known: "14:32:10.0, km 41.300 to 41.520". */
export function placeText({ startClockS, startKm, endKm }: SpanPlace): string {
  const kilometres = [...new Set([startKm, endKm].flatMap((km) => km?.toFixed(3) ?? []))].join(" to ");
  return [startClockS !== undefined && clockText(startClockS), kilometres && `km ${kilometres}`]
    .filter(Boolean)
    .join(", ");
}

/** Why a segment has no code. */
export function whyText({ cause }: Pick<Segment, "cause">): string {
  return cause ? causeText(cause) : "not measured";
}

export function doubtText({ code, lowCode, highCode }: ScaleDoubt): string {
  const [other, end] = lowCode === code ? [highCode, "highest"] : [lowCode, "lowest"];
  return `${codeName(code)} at the estimated scale, but ${codeName(other)} at the ${end} that the recording allows`;
}

/** How often the code was lost, and for how long. */
export function lossesLine(segments: readonly Pick<Segment, "startS" | "endS" | "cause">[]): string {
  const losses = segments.filter(isLoss);
  if (losses.length === 0) return "No loss of code";
  const lostS = losses.reduce((sum, { startS, endS }) => sum + endS - startS, 0).toFixed(1);
  return losses.length === 1 ? `1 loss of code, of ${lostS} s` : `${losses.length} losses of code, ${lostS} s in all`;
}

/** The decode as a table for people. */
export function formatText(result: RecordingResult): string {
  const { segments, faults, beacons, scaleDoubts = [] } = result;
  const figures = table(
    [["rate/min", "duty", "left A", "right A", "phase"], ...segments.map(({ measured }) => figuresOf(measured))],
    [0, 1, 2, 3, 4],
  ).split("\n");
  const columns = COLUMNS.filter(([, cell]) => segments.some((segment) => cell(segment) !== undefined));
  const rows = segments.map((segment, at) => [
    ...columns.map(([, cell]) => cell(segment) ?? ""),
    segment.code === null ? whyText(segment) : figures[at + 1],
  ]);
  const note = (kind: string, span: Span & SpanPlace, text: string): string[] => {
    const place = placeText(span);
    return [kind, spanText(span), place ? `${place}: ${text}` : text];
  };
  const notes = [
    ...faults.map((it) => note("Fault", it, `${it.text}${it.blocking ? "; no code is accepted" : ""}`)),
    ...beacons.map((it) => note("Beacon", it, `${it.frequencyHz} Hz, ${it.levelA.toFixed(1)} A`)),
    ...scaleDoubts.map((it) => note("Doubt", it, doubtText(it))),
  ];
  return [
    factsLine(result),
    scaleLine(result.settings),
    lossesLine(segments),
    "",
    table([[...columns.map(([heading]) => heading), figures[0]], ...rows], [...columns.keys()]),
    ...(notes.length > 0 ? ["", table(notes, [1])] : []),
    "",
  ].join("\n");
}

/** A column that no row has is left out. */
const COLUMNS: readonly [heading: string, cell: (segment: Segment & SpanPlace) => string | undefined][] = [
  ["clock", ({ startClockS }) => (startClockS === undefined ? undefined : clockText(startClockS))],
  ["from km", ({ startKm }) => startKm?.toFixed(3)],
  ["to km", ({ endKm }) => endKm?.toFixed(3)],
  ["from s", ({ startS }) => startS.toFixed(2)],
  ["to s", ({ endS }) => endS.toFixed(2)],
  ["code", ({ code }) => String(code ?? "none")],
  ["km/h", ({ speedKmh }) => String(speedKmh ?? "off")],
];

function figuresOf(measured: Measurement | null): string[] {
  if (!measured) return [];
  const { ratePerMin, dutyCycle, left, right, phaseDeg } = measured;
  const levels = [left, right].map(({ highA }) => highA.toFixed(1));
  return [ratePerMin.toFixed(1), `${Math.round(dutyCycle * 100)} %`, ...levels, `${Math.round(phaseDeg)}°`];
}
