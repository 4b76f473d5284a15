// What happened in a run, in the words of the page.
import { type Cause, type CauseName, isLoss } from "../causes/cause.js";
import { codeName, overlaps, type Span } from "../common/track.js";
import type { Beacon, Fault, Segment } from "../decoder/types.js";
import type { RecordingResult } from "../replay/replay.js";
import { cabFindings } from "./cab.js";
import type { Capture } from "./capture.js";
import { extentOf, type Finding, type FindingKind, unbroken } from "./finding.js";

const CAUSE_TITLES: Record<CauseName, string> = {
  start: "Start of the recording",
  "code-change": "Change of code",
  "no-current": "No current",
  "steady-carrier": "Steady carrier",
  "weak-signal": "Weak signal",
  keying: "Faulty keying",
  interference: "Interference",
  phase: "Wrong phase",
  "input-fault": "Input fault",
  unknown: "Unknown cause",
};

/** In order of time. */
export function findingsOf({ result, supervision }: Capture): Finding[] {
  const { segments, faults, beacons, scaleDoubts = [] } = result;
  return [
    ...segments.map((segment, at) =>
      segment.cause ? noCode(segment, segment.cause, segments[at - 1]) : code(segment),
    ),
    ...faults.map(fault),
    ...beacons.map(beacon),
    ...scaleDoubts.map((doubt) => scaleDoubt(doubt, result.settings.scaleRangeA)),
    ...(supervision ? cabFindings(supervision) : []),
  ].sort((a, b) => a.startS - b.startS);
}

function code({ startS, endS, code, speedKmh, measured, evidence }: Segment): Finding {
  const meaning = speedKmh === null ? "supervision off" : `${speedKmh} km/h`;
  const figures = measured && [
    `${measured.ratePerMin.toFixed(1)} pulses/min`,
    `duty cycle ${Math.round(measured.dutyCycle * 100)} %`,
    `left ${measured.left.highA.toFixed(1)} A`,
    `right ${measured.right.highA.toFixed(1)} A`,
    `carrier ${measured.carrierHz.toFixed(1)} Hz`,
    `phase ${Math.round(measured.phaseDeg)}°`,
  ];
  return {
    kind: "code",
    startS,
    endS,
    code: code ?? undefined,
    label: `${code} · ${meaning}`,
    title: `Code ${code}, ${meaning}`,
    text: figures?.join(", ") ?? "",
    origin: evidence ?? undefined,
  };
}

function noCode(segment: Segment, cause: Cause, before: Segment | undefined): Finding {
  const { startS, endS, reasons } = segment;
  const { name, side, text, left, right } = cause;
  const part = name === "input-fault" ? "coil" : "rail";
  const title = CAUSE_TITLES[name] + (side ? `, ${side} ${part}${side === "both" ? "s" : ""}` : "");
  const origin = { startS: cause.startS, endS: cause.endS };
  if (!isLoss(segment))
    return { kind: "gap", startS, endS, label: name === "start" ? "start" : "change", title, text, origin };
  const levels = Object.entries({ left, right }).map(
    ([rail, { highA, lowA }]) =>
      `${rail} ${unbroken(`${highA.toFixed(1)} A`)} high, ${unbroken(`${lowA.toFixed(1)} A`)} low`,
  );
  return {
    kind: "loss",
    startS,
    endS,
    label: title.toLowerCase().replace(", ", " · "),
    title,
    text,
    effect: before ? `Code ${before.code} lost` : "No code",
    details: [`Rails: ${levels.join("; ")}`, ...reasons.slice(0, 1).map((reason) => `Decoder: ${reason.text}`)],
    origin,
  };
}

function fault({ startS, endS, kind, channel, text, blocking }: Fault): Finding {
  const effect = blocking ? "No code accepted" : "Only reported";
  return { kind: "fault", startS, endS, channel, label: kind, title: "Fault found by a monitor", text, effect };
}

function beacon({ startS, endS, frequencyHz, measuredHz, levelA }: Beacon): Finding {
  const [label, text] = [`${frequencyHz} Hz`, `measured ${measuredHz} Hz, ${levelA.toFixed(1)} A`];
  return { kind: "beacon", startS, endS, label, title: `ATBVv beacon, ${label}`, text };
}

function scaleDoubt(
  { startS, endS, code, lowCode, highCode }: NonNullable<RecordingResult["scaleDoubts"]>[number],
  rangeA: readonly number[] = [],
): Finding {
  const others = [lowCode, highCode].flatMap((other, end) =>
    other === code ? [] : `${codeName(other)} at a scale of ${rangeA[end]} A`,
  );
  const text = `${codeName(code)} at the estimated scale, but ${others.join(" and ")}; give the true one with --scale`;
  return { kind: "scale-doubt", startS, endS, label: "depends on the scale", title: "Depends on the scale", text };
}

const NOUNS: Partial<Record<FindingKind, [one: string, more: string]>> = {
  loss: ["loss of code", "losses of code"],
  intervention: ["emergency brake", "emergency brakes"],
  difference: ["difference from the recorder", "differences from the recorder"],
  "scale-doubt": ["stretch that depends on the scale", "stretches that depend on the scale"],
  fault: ["fault", "faults"],
  beacon: ["beacon", "beacons"],
};

/** The run in one line: "62 % with a code · 2 losses of code · 1 fault". */
export function summaryOf({ startS, endS, supervision }: Capture, findings: readonly Finding[]): string {
  const of = (wanted: string): Finding[] => findings.filter(({ kind }) => kind === wanted);
  const codedS = of("code").reduce((sum, finding) => sum + finding.endS - finding.startS, 0);
  // That there are none is news only of what was looked for.
  const always = ["loss", supervision && "intervention", supervision?.differences && "difference"];
  // A log without the driver's brake cannot show that the unit braked.
  const isPossible = supervision?.events.some(({ type, conditional }) => type === "emergency-brake" && conditional);
  const counts = Object.entries(NOUNS).flatMap(([kind, [one, more]]) => {
    const { length } = of(kind);
    const doubt = kind === "intervention" && isPossible ? "possible " : "";
    return length > 0 || always.includes(kind) ? `${length || "no"} ${doubt}${length > 1 ? more : one}` : [];
  });
  return [`${Math.round((100 * codedS) / (endS - startS))} % with a code`, ...counts]
    .join(" · ")
    .replace(/(\d) /g, "$1\u00a0");
}

/** What the explanation turns to first, when the view has many findings. Codes and bells are always near. */
const URGENCY: FindingKind[][] = [
  ["loss"],
  ["intervention", "difference"],
  ["fault", "scale-doubt"],
  ["beacon", "out-of-service"],
  ["code", "gap"],
];

/** The finding that a view is about: of the most urgent kind in it, the one nearest to its middle. */
export function findingIn(findings: readonly Finding[], view: Span): Finding | undefined {
  const middleS = (view.startS + view.endS) / 2;
  const distanceS = ({ startS, endS }: Span): number => Math.max(0, startS - middleS, middleS - endS);
  for (const kinds of URGENCY) {
    // A code is shown by its own span, since its origin overlaps the stretch before it.
    const spanOf = (finding: Finding): Span => (kinds.includes("code") ? finding : extentOf(finding));
    const shown = findings.filter((finding) => kinds.includes(finding.kind) && overlaps(spanOf(finding), view));
    if (shown.length > 0) return shown.reduce((a, b) => (distanceS(spanOf(b)) < distanceS(spanOf(a)) ? b : a));
  }
  return undefined;
}
