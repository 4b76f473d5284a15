import type { DecodeResult, Segment } from "../decoder/types.js";
import { cycles, seconds } from "./clock.js";
import type { TrackInputs } from "./inputs.js";

export type Decoded = Pick<DecodeResult, "segments" | "beacons">;

/** Plays a decode on the unit's clock. Call the result once for each cycle, in order. */
export function playDecode(decoded: Decoded): (cycle: number) => TrackInputs {
  const segments = withoutWarmUp(decoded.segments);
  const beacons = new Map(decoded.beacons.map((beacon) => [cycles(beacon.endS), beacon.frequencyHz]));
  let index = 0;
  return (cycle) => {
    while (index + 1 < segments.length && cycles(segments[index + 1].startS) <= cycle) index++;
    const { code } = segments[index];
    const code75S = code === 75 ? unbrokenS(segments[index], seconds(cycle)) : 0;
    return { code, code75S, beaconHz: beacons.get(cycle) ?? null };
  };
}

function unbrokenS({ evidence, breaks }: Segment, nowS: number): number {
  if (!evidence) return 0;
  const fromS = breaks.findLast((gap) => gap.startS < nowS)?.endS ?? evidence.startS;
  return Math.max(0, Math.min(nowS, evidence.endS) - fromS);
}

/** The unit was running before the recording began, so it already showed a code that is there from the start. */
function withoutWarmUp(segments: readonly Segment[]): readonly Segment[] {
  const [first, second] = segments;
  if (first.code !== null || !second?.code || !second.evidence) return segments;
  const periodS = 60 / second.code;
  return second.evidence.startS - first.startS <= 2 * periodS ? segments.slice(1) : segments;
}
