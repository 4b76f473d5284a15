import { type Cause, isLoss } from "../causes/cause.js";
import { round } from "../common/text.js";
import type { Segment } from "../decoder/types.js";

/** The losses of code that share a cause. */
export interface Losses extends Pick<Cause, "name" | "side"> {
  count: number;
  /** The time without code. */
  durationS: number;
  /** Of interference: the lowest and the highest frequency measured, and their mean over the time lost. */
  line?: { lowHz: number; highHz: number; meanHz: number };
}

/** Frequencies that lie no further apart are taken for one line that wanders. */
const SAME_LINE_HZ = 2;

/** Groups the losses of any number of decodes, the longest first. */
export function lossesOf(segments: readonly Segment[]): Losses[] {
  const groups: Losses[] = [];
  for (const { cause, startS, endS } of segments.filter(isLoss)) {
    if (!cause) continue;
    const { name, side } = cause;
    const hertz = name === "interference" ? cause.frequencyHz : undefined;
    const isSameLine = ({ line }: Losses): boolean =>
      line && hertz ? Math.abs(line.meanHz - hertz) <= SAME_LINE_HZ : !line && !hertz;
    let group = groups.find((it) => it.name === name && it.side === side && isSameLine(it));
    if (!group) {
      group = { name, side, count: 0, durationS: 0 };
      groups.push(group);
    }
    group.count++;
    group.durationS = round(group.durationS + endS - startS, 3);
    if (!hertz) continue;
    const { lowHz = hertz, highHz = hertz, meanHz = hertz } = group.line ?? {};
    group.line = {
      lowHz: Math.min(lowHz, hertz),
      highHz: Math.max(highHz, hertz),
      meanHz: round(meanHz + ((hertz - meanHz) * (endS - startS)) / group.durationS, 2),
    };
  }
  return groups.sort((a, b) => b.durationS - a.durationS);
}
