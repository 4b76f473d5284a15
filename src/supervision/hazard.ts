// How much a run with faults permits beyond the clean one, in the categories of STMA-10870 to STMA-10874.
import { cycles, seconds } from "./cycles.js";
import { DARK } from "./display.js";
import type { Step } from "./system.js";
import { isSupervising } from "./unit.js";

export type HazardCategory = "CAT1" | "CAT2" | "CAT3" | "CAT4" | "CAT5";

/** A hazard is the worse of two categories if it lasts longer than this, and CAT1 only above this speed too. */
export const HAZARD_AFTER_S = 3;
export const HAZARD_ABOVE_KMH = 7;
/** STMA-19937, STMA-11346: an effect of no more than this does not count. */
export const NEGLIGIBLE_S = 0.03;

/** In cycles: how long supervision was too permissive, how long the display was too high, and both by much. */
export interface Excess {
  permissive: number;
  tooHigh: number;
  gross: number;
  /** The part of `permissive` that is a missed ATBVv brake, which is CAT4 however long it lasts. */
  curve: number;
}

export const NO_EXCESS: Excess = { permissive: 0, tooHigh: 0, gross: 0, curve: 0 };

export interface Hazard {
  /** Null where the faults permitted nothing that counts. */
  category: HazardCategory | null;
  permissiveS: number;
  tooHighS: number;
  text: string;
}

/** The speed that is enforced: none under the emergency brake, any where nothing is supervised. */
function enforcedKmh({ brakeCommand, unit }: Step): number {
  if (brakeCommand.received.value === 1) return 0;
  return isSupervising(unit.state) || unit.state === "intervention" ? unit.cab.limitKmh : Infinity;
}

function displayedKmh({ cabSignal: { received } }: Step): number {
  return received.value <= DARK ? Infinity : received.value;
}

/** Adds one cycle. */
export function addExcess(excess: Excess, clean: Step, faulty: Step): Excess {
  const permissive = enforcedKmh(faulty) > enforcedKmh(clean);
  const errorKmh = displayedKmh(faulty) - displayedKmh(clean);
  if (!permissive && !(errorKmh > 0)) return excess;
  return {
    permissive: excess.permissive + +permissive,
    tooHigh: excess.tooHigh + +(errorKmh > 0),
    gross: excess.gross + +(permissive && errorKmh > HAZARD_ABOVE_KMH),
    curve: excess.curve + +(permissive && clean.unit.intervention?.cause === "braking-curve"),
  };
}

export function hazardOf(excess: Excess): Hazard {
  const category = categoryOf(excess);
  const [permissiveS, tooHighS] = [seconds(excess.permissive), seconds(excess.tooHigh)];
  const supervision = permissiveS ? `was too permissive for ${permissiveS} s` : "was never too permissive";
  const display = tooHighS ? `too high for ${tooHighS} s` : "never too high";
  return { category, permissiveS, tooHighS, text: `supervision ${supervision}, and the cab signal was ${display}` };
}

/** Where several fit, the one with the lowest tolerable rate. */
function categoryOf({ permissive, tooHigh, gross, curve }: Excess): HazardCategory | null {
  const [long, negligible] = [cycles(HAZARD_AFTER_S), cycles(NEGLIGIBLE_S)];
  if (gross > long) return "CAT1";
  if (permissive > negligible && tooHigh > negligible) return "CAT2";
  if (permissive - curve > long) return "CAT3";
  if (tooHigh > long) return "CAT5";
  return permissive > negligible ? "CAT4" : null;
}
