// When the bell and the brake are due after a change of cab signal (RIS 8.1, 8.2 and 8.4).
import type { Profile } from "../profile/profile.js";
import type { Cab } from "./cab.js";
import { cycles } from "./cycles.js";
import type { Inputs } from "./inputs.js";

/** RIS, Trembel: the least time from the gong to the bell. */
const SHORTEST_BELL_DELAY_S = 0.3;

/** A change of cab signal, which asks a driver who is too fast to brake. */
export interface Demand {
  cycle: number;
  from: Cab;
  to: Cab;
  bellCycle: number;
  dueCycle: number;
  /** An ignored demand that this one brought forward. */
  earlier?: Demand;
}

export function demandOf(from: Cab, to: Cab, { cycle, changedS }: Inputs, { supervision: times }: Profile): Demand {
  const [fromGongS, fromTrackS] =
    to.code === null ? [times.codeLostS, times.trackLostS] : [times.codeLoweredS, times.trackLoweredS];
  const changeCycle = from.code === to.code ? cycle : cycles(changedS);
  const dueCycle = fromGongS === "auto" ? changeCycle + cycles(fromTrackS) : cycle + cycles(fromGongS);
  const spareCycles = dueCycle - cycle - cycles(times.minWarningS);
  const bellCycle = cycle + Math.max(cycles(SHORTEST_BELL_DELAY_S), Math.min(cycles(times.bellDelayS), spareCycles));
  return { cycle, from, to, bellCycle, dueCycle };
}

/**
 * A driver who ignores one demand gains no time from the next, or a flickering code would put the brake off.
 * But a loss that turns out to have been a section border was no demand.
 */
export function afterIgnored(ignored: Demand, fresh: Demand, { afterBorder }: Inputs): Demand {
  const wasBorder = afterBorder && ignored.to === fresh.from && fresh.from.code === null && fresh.to.code !== null;
  const earlier = wasBorder ? ignored.earlier : ignored;
  if (earlier && earlier.dueCycle <= fresh.dueCycle) return earlier;
  const from = wasBorder && ignored.from.code !== fresh.to.code ? ignored.from : fresh.from;
  return { ...fresh, from, bellCycle: Math.min(ignored.bellCycle, fresh.bellCycle), earlier };
}
