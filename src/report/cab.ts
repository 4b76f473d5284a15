// What the on-board unit did, as findings.
import type { Span } from "../common/track.js";
import type { Difference } from "../supervision/recorder.js";
import type { Supervision } from "../supervision/supervise.js";
import type { SupervisionEventType } from "../supervision/timeline.js";
import type { Cause } from "../supervision/unit.js";
import type { Finding, FindingKind } from "./finding.js";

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

export function cabFindings({ events, endS, differences = [] }: Supervision): Finding[] {
  const findings: Finding[] = [];
  let open: [Finding, until: SupervisionEventType[]][] = [];
  const lastS: Partial<Record<SupervisionEventType, number>> = {};
  for (const { type, timeS, text, speedKmh, cause, conditional } of events) {
    for (const [finding, until] of open) if (until.includes(type)) finding.endS = timeS;
    open = open.filter(([, until]) => !until.includes(type));
    lastS[type] = timeS;
    const [kind, name, until] = CAB_SPANS[type] ?? [];
    if (!kind || !name || !until) continue;
    const title = conditional ? "Possible emergency brake" : name;
    const sinceS = cause && lastS[BEGINS_WITH[cause] ?? type];
    const finding = {
      kind,
      startS: timeS,
      endS,
      label: title,
      title,
      text: cause || speedKmh === null ? text : `${text}, at ${speedKmh.toFixed(1)} km/h`,
      origin: sinceS !== undefined && sinceS < timeS ? { startS: sinceS, endS: timeS } : undefined,
    };
    findings.push(finding);
    open.push([finding, until]);
  }
  return [...findings, ...differences.map(difference)];
}

function difference({ startS, endS, recorded, replayed, text }: Difference): Finding {
  const label = `${recorded} · replay ${replayed}`;
  return { kind: "difference", startS, endS, label, title: "Recorder and replay differ", text };
}

export type Lamp = "white" | "red" | "blue";

/** When each lamp in the cab was lit. */
export function lampSpans({ events, endS }: Supervision): (Span & { lamp: Lamp })[] {
  const spans: (Span & { lamp: Lamp })[] = [];
  let lit: typeof spans = [];
  for (const { timeS, lamps } of events) {
    for (const span of lit) if (!lamps.includes(span.lamp)) span.endS = timeS;
    const kept = lit.filter(({ lamp }) => lamps.includes(lamp));
    const added = lamps
      .filter((lamp) => !kept.some((span) => span.lamp === lamp))
      .map((lamp) => ({ lamp, startS: timeS, endS }));
    spans.push(...added);
    lit = [...kept, ...added];
  }
  return spans;
}
