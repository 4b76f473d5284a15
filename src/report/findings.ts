import type { Code, Span } from "../common/track.js";
import type { Beacon, Channel, Fault, Segment } from "../decoder/types.js";
import { leadingReason, spanText } from "../replay/output/text.js";
import type { Supervision } from "../supervision/supervise.js";
import type { SupervisionEventType } from "../supervision/timeline.js";
import type { Cause } from "../supervision/unit.js";
import type { Run } from "./run.js";

export type FindingKind =
  "code" | "dropout" | "fault" | "beacon" | "intervention" | "bell" | "driver-brake" | "out-of-service";

/** A stretch that the page draws in a lane and explains on request. */
export interface Finding extends Span {
  kind: FindingKind;
  code?: Code;
  /** Of a fault. */
  channel?: Channel;
  /** Short enough for the lane. */
  label: string;
  title: string;
  /** The leading one first. */
  details: string[];
  /** Where its cause begins, if that is earlier: a code is held for a while after it has gone from the track. */
  causeS?: number;
}

/** In order of time. */
export function findingsOf({ result, supervision }: Run): Finding[] {
  return [
    ...result.segments.map((segment, index) =>
      segment.code === null ? dropout(segment, result.segments[index - 1]) : code(segment),
    ),
    ...result.faults.map(fault),
    ...result.beacons.map(beacon),
    ...(supervision ? inTheCab(supervision) : []),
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
  const details = [figures?.join(", "), evidence && `pulses confirmed ${spanText(evidence)}`].flatMap(
    (text) => text ?? [],
  );
  const title = `Code ${code}, ${meaning}`;
  return {
    kind: "code",
    startS,
    endS,
    code: code ?? undefined,
    label: `${code} · ${meaning}`,
    title,
    details,
    causeS: evidence?.startS,
  };
}

function dropout(segment: Segment, before: Segment | undefined): Finding {
  const { startS, endS, reasons, speedKmh } = segment;
  const others = reasons
    .slice(1, 3)
    .map(({ text, durationS }) => `${text} ${unbroken(`(for ${durationS.toFixed(1)} s)`)}`);
  const title = before ? `Code ${before.code} lost` : "No code at the start";
  const details = [leadingReason(segment), ...others];
  return {
    kind: "dropout",
    startS,
    endS,
    label: `none · ${speedKmh} km/h`,
    title,
    details,
    causeS: before?.evidence?.endS,
  };
}

function fault({ startS, endS, kind, channel, text, blocking }: Fault): Finding {
  const effect = blocking ? "no code is accepted while it lasts" : "it is only reported";
  return { kind: "fault", startS, endS, channel, label: kind, title: "Input fault", details: [text, effect] };
}

function beacon({ startS, endS, frequencyHz, measuredHz, levelA }: Beacon): Finding {
  const details = [`measured ${measuredHz} Hz, ${levelA.toFixed(1)} A`];
  return {
    kind: "beacon",
    startS,
    endS,
    label: `${frequencyHz} Hz`,
    title: `ATBVv beacon, ${frequencyHz} Hz`,
    details,
  };
}

const ENDS_BD: SupervisionEventType[] = ["constant", "emergency-brake", "stand-by", "switched-off"];
const CAB_SPANS: Partial<Record<SupervisionEventType, [FindingKind, title: string, until: SupervisionEventType[]]>> = {
  "emergency-brake": ["intervention", "Emergency brake", ["brake-released"]],
  "bell-on": ["bell", "Bell", ["bell-off"]],
  "driver-brake-on": ["driver-brake", "Driver brakes", ["driver-brake-off"]],
  "out-of-service": ["out-of-service", "Out of service", ENDS_BD],
};

/** The event that an intervention goes back to. */
const BEGINS_WITH: Partial<Record<Cause, SupervisionEventType>> = {
  overspeed: "bell-on",
  "no-braking": "gong",
  "braking-curve": "beacon",
  "no-attention": "code",
};

function inTheCab({ events, endS }: Supervision): Finding[] {
  const findings: Finding[] = [];
  let open: [Finding, until: SupervisionEventType[]][] = [];
  const lastS: Partial<Record<SupervisionEventType, number>> = {};
  for (const { type, timeS, text, speedKmh, cause } of events) {
    for (const [finding, until] of open) if (until.includes(type)) finding.endS = timeS;
    open = open.filter(([, until]) => !until.includes(type));
    lastS[type] = timeS;
    const [kind, title, until] = CAB_SPANS[type] ?? [];
    if (!kind || !title || !until) continue;
    const details = [cause || speedKmh === null ? text : `${text}, at ${speedKmh.toFixed(1)} km/h`];
    const causeS = cause && lastS[BEGINS_WITH[cause] ?? type];
    const finding = { kind, startS: timeS, endS, label: title, title, details, causeS };
    findings.push(finding);
    open.push([finding, until]);
  }
  return findings;
}

/** The run in one line: "62 % with a code · 2 dropouts · 1 fault". */
export function summaryOf(run: Run, findings: readonly Finding[]): string {
  const of = (kind: FindingKind): Finding[] => findings.filter((finding) => finding.kind === kind);
  const count = (number: number, noun: string): string => `${number} ${noun}${number === 1 ? "" : "s"}`;
  const codedS = of("code").reduce((sum, { startS, endS }) => sum + endS - startS, 0);
  return [
    `${Math.round((100 * codedS) / (run.endS - run.startS))} % with a code`,
    count(of("dropout").filter(({ startS }) => startS > run.startS).length, "dropout"),
    count(of("fault").length, "fault"),
    count(of("beacon").length, "beacon"),
    ...(run.supervision ? [count(of("intervention").length, "emergency brake")] : []),
  ]
    .map(unbroken)
    .join(" · ");
}

/** Keeps a figure on one line with its words. */
export function unbroken(text: string): string {
  return text.replaceAll(" ", "\u00a0");
}
