// The logged train does not obey the replay's emergency brake. This notices where the two part, and where they meet again.
import type { Profile } from "../profile/profile.js";
import { marginsOf } from "./cab.js";
import { cycles, seconds } from "./cycles.js";
import type { Step } from "./system.js";

/** Once the brake has had this long to build up, a braked train loses `SLOWED_KMH` in each such time (ours). */
const WINDOW_S = 5;
const SLOWED_KMH = 2;

export interface Aftermath {
  /** Sees each cycle. Where the replay must let go of the brake to follow the log, it says why. */
  watch(step: Step): string | undefined;
  warnings(): string[];
}

interface Braked {
  cycle: number;
  stood: boolean;
  windowKmh: number;
  /** How the log contradicts the brake. */
  parted?: "moved off again" | "ran on without slowing";
}

export function followBrakes(hasUnlock: boolean, profile: Profile): Aftermath {
  const parted: Braked[] = [];
  let braked: Braked | undefined;
  return {
    watch({ unit, inputs: { cycle, speedKmh } }): string | undefined {
      braked = unit.state === "intervention" ? (braked ?? { cycle, stood: false, windowKmh: Infinity }) : undefined;
      if (!braked || speedKmh === null) return undefined;
      const moving = speedKmh > profile.train.standstillKmh;
      const windowEnds = cycle > braked.cycle && (cycle - braked.cycle) % cycles(WINDOW_S) === 0;
      if (!braked.parted && moving && (braked.stood || (windowEnds && speedKmh > braked.windowKmh - SLOWED_KMH))) {
        braked.parted = braked.stood ? "moved off again" : "ran on without slowing";
        parted.push(braked);
      }
      braked.stood ||= !moving;
      if (windowEnds) braked.windowKmh = speedKmh;
      if (hasUnlock || !braked.parted || !moving) return undefined;
      if (braked.stood) return "the train moves off, so the driver is assumed to have unlocked";
      const isWithinLimit = speedKmh <= unit.cab.limitKmh + marginsOf(profile).marginKmh;
      return isWithinLimit ? "the train ran on, so the replay takes up supervision again" : undefined;
    },
    warnings(): string[] {
      if (parted.length === 0) return [];
      const [{ cycle, parted: how }] = parted;
      const more = parted.length > 1 ? ` (and after ${parted.length - 1} more)` : "";
      const remedy = hasUnlock
        ? "the log shows no unlock at standstill, so the replay keeps the brake on"
        : 'the log has no "unlock" column, so the replay lets go of the brake when the train moves off or runs within its limit';
      return [`the train ${how} after the emergency brake at ${seconds(cycle).toFixed(2)} s${more}; ${remedy}`];
    },
  };
}
