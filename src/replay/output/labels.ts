import { printable } from "../../common/text.js";
import type { Span } from "../../common/track.js";
import type { Segment } from "../../decoder/types.js";
import { calibrationWarnings } from "../calibration.js";
import type { RecordingResult } from "../replay.js";
import { settingsFlags } from "./settings.js";
import { leadingReason } from "./text.js";

/** Audacity's label track: start, end and text, between tabs. The first label says where the rest came from. */
export function formatLabels(result: RecordingResult): string {
  const { startS } = result.segments[0];
  const origin = `atbeg ${result.version}, formatVersion 1: ${result.input.file} ${settingsFlags(result)}`;
  const labels: [Span, string][] = [
    [{ startS, endS: startS }, [origin, ...calibrationWarnings(result.settings)].join("; ")],
    ...result.segments.map((it): [Span, string] => [it, segmentText(it)]),
    ...result.faults.map((it): [Span, string] => [it, `fault ${it.kind} ${it.channel}: ${it.text}`]),
    ...result.beacons.map((it): [Span, string] => [it, `beacon ${it.frequencyHz} Hz`]),
  ];
  return labels
    .sort(([a], [b]) => a.startS - b.startS)
    .map(([span, text]) => `${span.startS.toFixed(6)}\t${span.endS.toFixed(6)}\t${printable(text)}\n`)
    .join("");
}

function segmentText(segment: Segment): string {
  if (segment.code === null) return `no code: ${leadingReason(segment)}`;
  return `code ${segment.code}: ${segment.speedKmh === null ? "supervision off" : `${segment.speedKmh} km/h`}`;
}
