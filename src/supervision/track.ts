// The law counts its times from the track signal. The decoder's edges tell when that changed, whatever its delay and hold.
import type { DecodeResult, Segment } from "../decoder/types.js";
import type { Profile } from "../profile/profile.js";
import { cycles, seconds } from "./cycles.js";
import type { TrackInputs } from "./inputs.js";

export type Decoded = Pick<DecodeResult, "segments" | "beacons">;

/** A code ends somewhere in the low phase after its last edge: on average this share of a period later. */
const END_SHARE = 1 / 5;
/** Edges lie at most 0.8 of a period apart (RIS). A code whose next edge is this late is no longer in the track. */
const OVERDUE_SHARE = 0.93;
/** The filters' share of the time that a code may take to show (ours). */
const FILTER_S = 0.3;

/** A segment with a code, as it was in the track. */
interface Pulses {
  segment: Segment;
  periodS: number;
  firstS: number;
  lastS: number;
}

/** A segment, with what holds for all its cycles. */
interface Stretch extends Pick<TrackInputs, "code" | "changedS" | "afterBorder"> {
  cycle: number;
  pulses?: Pulses;
  /** Where its pulses go on from those of another code without a break: the first edge of them all. */
  continuesFromS?: number;
}

/** Plays a decode on the unit's clock. Call the result once for each cycle, in order. */
export function playDecode(decoded: Decoded, profile: Profile): (cycle: number) => TrackInputs {
  const stretches = stretchesOf(withoutWarmUp(decoded.segments), profile);
  const beacons = new Map(decoded.beacons.map((beacon) => [cycles(beacon.endS), beacon.frequencyHz]));
  let index = 0;
  return (cycle) => {
    while (index + 1 < stretches.length && stretches[index + 1].cycle <= cycle) index++;
    const { code, changedS, afterBorder } = stretches[index];
    const nowS = seconds(cycle);
    // The one look ahead. RIS 4.5 asks whether a code is in the track, which is known only once it has been decoded.
    const next = stretches.at(index + 1)?.pulses;
    return {
      code,
      changedS,
      afterBorder,
      unbrokenS: unbrokenS(stretches[index], nowS),
      codeArriving: next !== undefined && next.segment.code !== 75 && next.firstS <= nowS,
      beaconHz: beacons.get(cycle) ?? null,
    };
  };
}

function stretchesOf(segments: readonly Segment[], { timing }: Profile): Stretch[] {
  let coded: Stretch | undefined;
  return segments.map((segment) => {
    const { code, startS, endS } = segment;
    const cycle = cycles(startS);
    const before = coded?.pulses;
    if (code === null) {
      const changedS = before ? Math.min(startS, before.lastS + END_SHARE * before.periodS) : startS;
      return { cycle, code, changedS, afterBorder: false };
    }
    const periodS = 60 / code;
    const { startS: firstEdgeS, endS: lastS } = segment.evidence ?? { startS, endS };
    // The last pulse of the code before can happen to fit this one too.
    const firstS = Math.max(firstEdgeS, before?.lastS ?? -Infinity);
    // Each code can have been at its low level for most of a period, so only the rest was surely without code.
    const silentS = before ? firstS - before.lastS - before.periodS - periodS : Infinity;
    const continues = coded && before && silentS <= 0 && code !== 75 && coded.code !== 75;
    coded = {
      cycle,
      code,
      // The earliest that it can have begun: a code shows within four periods, and not before the last one ended.
      changedS: Math.max(Math.min(firstS - periodS, startS - 4 * periodS - FILTER_S), before?.lastS ?? -Infinity),
      afterBorder: silentS <= timing.borderS + FILTER_S,
      pulses: { segment, periodS, firstS, lastS },
      continuesFromS: continues && coded ? before.lastS - unbrokenS(coded, before.lastS) : undefined,
    };
    return coded;
  });
}

function unbrokenS({ pulses, continuesFromS }: Stretch, nowS: number): number {
  if (!pulses) return 0;
  const overdueS = nowS - OVERDUE_SHARE * pulses.periodS;
  if (pulses.lastS < overdueS) return 0;
  const gap = pulses.segment.breaks.findLast(({ startS, endS }) => startS < overdueS || endS <= nowS);
  return Math.max(0, nowS - (gap?.endS ?? continuesFromS ?? pulses.firstS));
}

/** The unit was running before the recording began, so it already showed a code that is there from the start. */
function withoutWarmUp(segments: readonly Segment[]): readonly Segment[] {
  const [first, second] = segments;
  if (first.code !== null || !second?.code || !second.evidence) return segments;
  const periodS = 60 / second.code;
  return second.evidence.startS - first.startS <= 2 * periodS + FILTER_S ? segments.slice(1) : segments;
}
