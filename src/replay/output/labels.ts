import { printable } from "../../common/text.js";
import type { Span } from "../../common/track.js";
import type { Segment } from "../../decoder/types.js";
import { calibrationWarnings } from "../calibration.js";
import type { Placed } from "../place.js";
import type { RecordingResult } from "../replay.js";
import { settingsFlags } from "./settings.js";
import { doubtText, placeText, whyText } from "./text.js";

type Label = [span: Placed<Span>, text: string];

/** Audacity's label track: start, end and text, between tabs. The first label says where the rest came from. */
export function formatLabels(result: RecordingResult): string {
  const { startS } = result.segments[0];
  const origin = `atbeg ${result.version}, formatVersion 1: ${result.input.file} ${settingsFlags(result)}`;
  const labels: Label[] = [
    [{ startS, endS: startS }, [origin, ...calibrationWarnings(result.settings)].join("; ")],
    ...result.segments.map((it): Label => [it, segmentText(it)]),
    ...result.faults.map((it): Label => [it, `fault ${it.kind} ${it.channel}: ${it.text}`]),
    ...result.beacons.map((it): Label => [it, `beacon ${it.frequencyHz} Hz`]),
    ...(result.scaleDoubts ?? []).map((it): Label => [it, `scale in doubt: ${doubtText(it)}`]),
  ];
  return labels
    .sort(([a], [b]) => a.startS - b.startS)
    .map(([span, text]) => {
      const place = placeText(span);
      return `${span.startS.toFixed(6)}\t${span.endS.toFixed(6)}\t${printable(text)}${place && ` (${place})`}\n`;
    })
    .join("");
}

function segmentText(segment: Segment): string {
  if (segment.code === null) return `no code: ${whyText(segment)}`;
  return `code ${segment.code}: ${segment.speedKmh === null ? "supervision off" : `${segment.speedKmh} km/h`}`;
}
