import { CYCLES_PER_SECOND } from "../common/track.js";
import type { Phasors } from "./history.js";
import { correlate, sumAt, turn } from "./phasors.js";

/** Resolves 3 Hz: enough to tell a line from noise, and wide enough to hold a line that wanders. */
export const LAGS = 32;
const STEP_HZ = 0.25;
const LINE_REACH_HZ = 3.5;
/** Noise has 0.4 of its power that near to its peak. */
const MIN_LINE_SHARE = 0.62;

/** The RMS level after the filter, and the offset from its centre if most of it is one line. */
interface Current {
  levelA: number;
  offsetHz: number | null;
}

/** Gathers the spectrum of another current from any number of pieces, as its autocorrelation. */
export class LineMeter {
  private readonly sums = new Float64Array(2 * LAGS);
  private chopperSum = 0;
  private weight = 0;

  /** A piece comes with the `LAGS` cycles before it. `chopperPower` is the part that a chopper may legally give. */
  add(phasors: Phasors, chopperPower: number, weight: number): void {
    this.weight += weight;
    this.chopperSum += weight * chopperPower;
    for (let lag = 0; lag < LAGS; lag++) {
      const { re, im } = correlate(phasors, phasors, LAGS, phasors.length / 2, lag);
      this.sums[2 * lag] += weight * re;
      this.sums[2 * lag + 1] += weight * im;
    }
  }

  /** A legal chopper is left out, unless it is all there is. */
  result(chopperOffsetHz: number): Current {
    const whole = this.sums.map((sum) => sum / this.weight);
    const chopper = whole.map((_, at) => (at % 2 === 0 ? this.chopperSum / this.weight : 0));
    turn(chopper, chopperOffsetHz, 0);
    const rest = currentOf(whole.map((part, at) => part - chopper[at]));
    const isApart = rest.levelA >= 1 && !(Math.abs((rest.offsetHz ?? Infinity) - chopperOffsetHz) < 2);
    return isApart ? rest : currentOf(whole);
  }
}

function currentOf(autocorrelation: Phasors): Current {
  const [power] = autocorrelation;
  const tapered = autocorrelation.map((part, at) => part * (1 + Math.cos((Math.PI * (at >> 1)) / LAGS)));
  const bins = CYCLES_PER_SECOND / STEP_HZ;
  const hertzAt = (bin: number): number => (bin - bins / 2) * STEP_HZ;
  const shares = Float64Array.from(
    { length: bins },
    (_, bin) => (sumAt(tapered, 0, LAGS, hertzAt(bin)).re / power - 1) / bins,
  );
  const peak = shares.indexOf(Math.max(...shares));
  let share = 0;
  let moment = 0;
  for (let step = -LINE_REACH_HZ / STEP_HZ; step <= LINE_REACH_HZ / STEP_HZ; step++) {
    share += shares[peak + step] ?? 0;
    moment += (shares[peak + step] ?? 0) * step;
  }
  if (!(share >= MIN_LINE_SHARE)) return { levelA: Math.sqrt(power), offsetHz: null };
  return { levelA: Math.sqrt(Math.min(1, share) * power), offsetHz: hertzAt(peak + moment / share) };
}
