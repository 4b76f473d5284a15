import { round } from "../common/text.js";
import type { Assessment, Cycle } from "../decoder/types.js";
import { placeSpan } from "../replay/place.js";
import { type RecordingResult, type Replay, type ReplayEvent, replayEvents, resultOf } from "../replay/replay.js";
import type { Keying } from "./lines.js";
import { type CodeMargins, marginsOf } from "./margins.js";
import { type Bin, histogramOf, PulseMeter } from "./pulses.js";

export interface Watched {
  result: RecordingResult;
  keyed: Keying | null;
  pulses: Bin[];
  gaps: Bin[];
  codes: CodeMargins[];
}

/** Decodes a recording, and keeps what the decoder saw on the way. */
export async function watchDecode(replay: Replay, onFrames: (frames: Uint8Array) => void): Promise<Watched> {
  const { profile, scaleFrom } = replay.provenance.settings;
  const [left, right] = [0, 1].map(() => new PulseMeter());
  const onCycle = ({ leftRe, leftIm, rightRe, rightIm }: Cycle): void => {
    left.add(Math.sqrt(leftRe ** 2 + leftIm ** 2));
    right.add(Math.sqrt(rightRe ** 2 + rightIm ** 2));
  };
  const [carriers, rates] = [new Map<number, number>(), new Map<number, number>()];
  let accepted: Assessment[] = [];
  const onAssessment = (assessment: Assessment): void => {
    tally(carriers, round(assessment.measured.carrierHz, 1));
    tally(rates, Math.round(assessment.measured.ratePerMin));
    if (!assessment.rejection) accepted.push(assessment);
  };

  const events: ReplayEvent[] = [];
  const codes: CodeMargins[] = [];
  for await (const batch of replayEvents(replay, { onFrames, onCycle, onAssessment })) {
    events.push(...batch);
    for (const event of batch) {
      if (event.type !== "segment") continue;
      const { startS, endS, code, breaks } = event;
      const own = accepted.filter((it) => it.code === code && it.timeS >= startS && it.timeS <= endS);
      accepted = accepted.filter(({ timeS }) => timeS >= endS);
      if (!code || own.length === 0) continue;
      const stretch = placeSpan({ startS, endS, code, breaks }, replay.run.place);
      codes.push(marginsOf(stretch, own, profile, scaleFrom !== "estimate"));
    }
  }
  const [carrierHz] = commonest(carriers);
  return {
    result: resultOf(replay, events),
    keyed: carrierHz === undefined ? null : { carrierHz, ratesPerMin: commonest(rates).slice(0, 8) },
    pulses: histogramOf(left.pulses, right.pulses),
    gaps: histogramOf(left.gaps, right.gaps),
    codes,
  };
}

function tally(counts: Map<number, number>, value: number): void {
  counts.set(value, (counts.get(value) ?? 0) + 1);
}

/** The values, the most frequent first. */
function commonest(counts: Map<number, number>): number[] {
  return [...counts].sort(([, a], [, b]) => b - a).map(([value]) => value);
}
