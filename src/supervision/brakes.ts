// The driver's brake, from redundant pairs of inputs (STMA-27440, STMA-27441).
import type { Profile } from "../profile/profile.js";
import { lasted, type Since, since } from "./cycles.js";

type Limits = Profile["trainInputs"];

/** What one pair says in one cycle. A pair without values is unknown, which is no conflict. */
export type Reading = "braking" | "released" | "conflict" | "unknown";

/** An antivalent pair. `inverse` is undefined where the log has the one input only. */
export function digitalReading(value: number, inverse: number | undefined): Reading {
  if (Number.isNaN(value) || Number.isNaN(inverse)) return "unknown";
  if (value === inverse) return "conflict";
  return value ? "braking" : "released";
}

/** Two measurements of the brake pipe, whose pressure falls when the driver brakes. */
export function pressureReading(aBar: number, bBar: number, { trainInputs: limits }: Profile): Reading {
  const [low, high] = [Math.min(aBar, bBar), Math.max(aBar, bBar)];
  if (Number.isNaN(low)) return "unknown";
  if (low < limits.minBar || high > limits.maxBar || high - low > limits.agreeBar + 1e-9) return "conflict";
  return high < limits.brakingBar ? "braking" : "released";
}

export interface Brakes {
  braking: boolean;
  /** Since when the pairs have said the opposite of `braking`. */
  changing: Since;
  pairs: { conflict: Since; ignored: boolean }[];
}

export const RELEASED: Brakes = { braking: false, changing: undefined, pairs: [] };

/** The driver brakes if any pair that is still trusted says so. */
export function nextBrakes(brakes: Brakes, readings: readonly Reading[], cycle: number, limits: Limits): Brakes {
  const pairs = readings.map((reading, index) => {
    const before = brakes.pairs.at(index);
    const conflict = since(before?.conflict, reading === "conflict", cycle);
    return { conflict, ignored: before?.ignored || lasted(conflict, limits.conflictS, cycle) };
  });
  const braking = readings.some((reading, index) => reading === "braking" && !pairs[index].ignored);
  // STMA-11346: a glitch either way would restart a timer, and so outlast itself.
  const changing = since(brakes.changing, braking !== brakes.braking, cycle);
  if (lasted(changing, limits.glitchS, cycle)) return { braking, changing: undefined, pairs };
  return { braking: brakes.braking, changing, pairs };
}
