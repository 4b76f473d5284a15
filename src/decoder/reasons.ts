import { round } from "../common/text.js";
import { describe, type RejectionName } from "./rejections.js";
import type { Channel, Reason } from "./types.js";

interface Tally {
  name: RejectionName;
  channel: Channel;
  valueSum: number;
  limitSum: number;
  count: number;
  startS: number;
  endS: number;
  durationS: number;
}

/** Every code begins with too few pulses, so that says least about why there is none. */
const WEIGHTS: Partial<Record<RejectionName, number>> = { "too-few-pulses": 0.01, "too-short": 0.01 };
/** Conditions with a limit on either side. A mean of values from both sides would lie between the limits. */
const TWO_SIDED: readonly RejectionName[] = ["rate", "duty-cycle", "carrier", "test-tone", "codes-differ"];

/** Counts the rejections since a code was last confirmed. Each stands for the time since the one before. */
export class Reasons {
  private tallies = new Map<string, Tally>();

  constructor(private sinceS: number) {}

  restart(timeS: number): void {
    if (this.tallies.size > 0) this.tallies.clear();
    this.sinceS = timeS;
  }

  add(timeS: number, name: RejectionName, channel: Channel, value: number, limit: number): void {
    if (timeS === this.sinceS && this.tallies.size > 0) return;
    const key = `${name} ${channel} ${TWO_SIDED.includes(name) ? limit : ""}`;
    const startS = this.sinceS;
    const tally = this.tallies.get(key) ?? {
      name,
      channel,
      valueSum: 0,
      limitSum: 0,
      count: 0,
      startS,
      endS: 0,
      durationS: 0,
    };
    tally.valueSum += Number.isFinite(value) ? value : 0;
    tally.limitSum += Number.isFinite(limit) ? limit : 0;
    tally.count++;
    tally.endS = timeS;
    tally.durationS += timeS - startS;
    this.tallies.set(key, tally);
    this.sinceS = timeS;
  }

  /** The leading reason first. */
  list(): Reason[] {
    const weight = (tally: Tally): number => tally.durationS * (WEIGHTS[tally.name] ?? 1);
    return [...this.tallies.values()]
      .sort((a, b) => weight(b) - weight(a))
      .map(({ name, channel, valueSum, limitSum, count, startS, endS, durationS }) => ({
        name,
        ...describe(name, channel, valueSum / count, limitSum / count),
        startS: round(startS, 3),
        endS: round(endS, 3),
        durationS: round(durationS, 3),
        count,
      }));
  }
}
