// The decimated signals that `onSamples` shows. They spare a spectrum the work on the input's full rate.
import type { FilterDesign } from "../profile/filter-design.js";

export type Stage = "middle" | "low";

export interface Stream {
  rateHz: number;
  /** How much of a frequency the decimations pass. A level in the stream, divided by this, is that in the rail. */
  gainAt(frequencyHz: number): number;
}

export function streamsOf({ firstFactor, secondFactor, lowRateHz }: FilterDesign): Record<Stage, Stream> {
  const middleHz = lowRateHz * secondFactor;
  // As in the kernels, the first decimation is four moving averages and the second is three.
  const first = (hertz: number): number => averageGain(hertz / middleHz, firstFactor) ** 4;
  return {
    middle: { rateHz: middleHz, gainAt: first },
    low: { rateHz: lowRateHz, gainAt: (hertz) => first(hertz) * averageGain(hertz / lowRateHz, secondFactor) ** 3 },
  };
}

/** Of a moving average of `length` samples, at a frequency that makes `turns` in that time. */
function averageGain(turns: number, length: number): number {
  return turns === 0 ? 1 : Math.sin(Math.PI * turns) / (length * Math.sin((Math.PI * turns) / length));
}
