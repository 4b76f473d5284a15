// What the driver sees (RIS 2.1, 3.1, 4.1, 4.2, 5.3, 6.1 and 6.2).
import { CAB_SIGNAL_BD } from "../replay/train-log.js";
import { isSupervising, type Unit } from "./unit.js";

export type Lamp = "white" | "red" | "blue";

/** In place of a speed: the cab shows nothing. */
export const DARK = 0;

/** The cab signal as a recorder notes it: the speed, `CAB_SIGNAL_BD` or `DARK`. */
export function shownKmh({ state, cab }: Unit): number {
  if (state === "out-of-service") return CAB_SIGNAL_BD;
  return isSupervising(state) || state === "intervention" ? cab.limitKmh : DARK;
}

export function shownText(kmh: number): string {
  return kmh === CAB_SIGNAL_BD ? "BD" : kmh === DARK ? "nothing" : `${kmh} km/h`;
}

/** The cab signal by its colour; null where the cab shows nothing. */
export function cabSignalOf(unit: Unit): string | null {
  const kmh = shownKmh(unit);
  return kmh === CAB_SIGNAL_BD ? "BD" : kmh === DARK ? null : unit.cab.signal;
}

/** Each lamp belongs to other states, so at most one is lit. */
export function lampOf({ state, timers }: Unit, braking: boolean): Lamp | undefined {
  if (state === "intervention") return "red";
  if (state === "out-of-service") return timers.attentionSeen === undefined ? "blue" : undefined;
  return braking && isSupervising(state) ? "white" : undefined;
}
