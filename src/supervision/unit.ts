import type { Profile } from "../profile/profile.js";
import { type Cab, marginsOf, nextCab } from "./cab.js";
import { nextTarget, type Target } from "./curve.js";
import { lasted, type Since, since } from "./cycles.js";
import { afterIgnored, type Demand, demandOf } from "./demand.js";
import type { Inputs } from "./inputs.js";

export type State = "constant" | "braking" | "intervention" | "out-of-service" | "stand-by" | "switched-off";

export type Cause =
  "overspeed" | "no-braking" | "braking-curve" | "no-speed" | "no-attention" | "no-code" | "switched-on-moving";

type Timer = "overspeed" | "bell" | "settled" | "bdButton" | "attentionHeld" | "attentionSeen";

export interface Unit {
  state: State;
  cab: Cab;
  timers: Partial<Record<Timer, Since>>;
  /** Since when the state has been constant or braking. */
  supervising: Since;
  demand: Demand | null;
  target: Target | null;
  /** A less restrictive state that is due, but not yet for long enough. */
  pending: { state: State; since: number } | null;
  /** Above the speed at which this state rings the bell, or below it for too few cycles to be sure. */
  tooFast: boolean;
  /** Sounds for this one cycle. */
  releaseBell: boolean;
  /** In an intervention: why, with the unit as it was when it decided. */
  intervention: { cause: Cause; before: Unit } | null;
}

/** The unit with this cycle's timers, and what the table of transitions asks about. */
export interface Moment {
  unit: Unit;
  inputs: Inputs;
  times: Profile["supervision"];
  standstill: boolean;
  aboveMargin: boolean;
  /** A code other than 75 is shown. */
  coded: boolean;
  held(timer: Timer, durationS: number): boolean;
}

export function isSupervising(state: State): boolean {
  return state === "constant" || state === "braking";
}

/** Brings the cab signal, the timers and the ATBVv target up to this cycle. */
export function observe(unit: Unit, inputs: Inputs, profile: Profile): Moment {
  const { cycle, braking, code } = inputs;
  const { state, timers: before } = unit;
  const times = profile.supervision;
  const cab = nextCab(unit.cab, inputs, profile);
  const { marginKmh, releaseMarginKmh } = marginsOf(profile);
  const speedKmh = inputs.speedKmh ?? Infinity;
  const standstill = speedKmh <= profile.train.standstillKmh;
  const supervising = isSupervising(state);
  const signalChanged = cab.signal !== unit.cab.signal;
  const coded = code !== null && code !== 75;

  // RIS 7.1 and 8.1.
  const above = supervising && speedKmh > cab.limitKmh + (state === "braking" ? releaseMarginKmh : marginKmh);
  const settled = since(before.settled, !above, cycle);
  // STMA-19927: one wrong cycle must not restart the time to the brake.
  const tooFast = above || (unit.tooFast && !signalChanged && !lasted(settled, times.confirmS, cycle));
  const overspeed = tooFast && !braking;
  const demand = supervising ? nextDemand(unit, cab, inputs, profile) : null;
  const bellDue = state === "constant" || cycle >= (demand?.bellCycle ?? cycle);
  const timers: Unit["timers"] = {
    overspeed: since(before.overspeed, overspeed, cycle),
    bell: since(before.bell, overspeed && bellDue, cycle),
    settled,
    bdButton: since(before.bdButton, inputs.bdButton && standstill && braking && !coded, cycle),
    attentionHeld: since(before.attentionHeld, inputs.attentionButton && standstill, cycle),
    attentionSeen: before.attentionSeen ?? since(undefined, inputs.attentionButton && !standstill, cycle),
  };
  return {
    unit: {
      state,
      cab,
      timers,
      supervising: since(unit.supervising, supervising, cycle),
      demand,
      target: supervising ? nextTarget(unit.target, inputs, profile) : null,
      pending: null,
      tooFast,
      // RIS 7.2 and 8.3.
      releaseBell: unit.tooFast && !tooFast && braking && !signalChanged,
      intervention: unit.intervention,
    },
    inputs,
    times,
    standstill,
    aboveMargin: speedKmh > cab.limitKmh + marginKmh,
    coded,
    held: (timer, durationS) => lasted(timers[timer], durationS, cycle),
  };
}

function nextDemand(
  { state, cab: shown, demand, timers }: Unit,
  cab: Cab,
  inputs: Inputs,
  profile: Profile,
): Demand | null {
  const ignored = state === "braking" && timers.overspeed !== undefined ? demand : null;
  // Code 270 has the signal of no code, but the time of a code.
  if (cab.signal !== shown.signal || (ignored && cab.code !== shown.code)) {
    const fresh = demandOf(shown, cab, inputs, profile);
    return ignored ? afterIgnored(ignored, fresh, inputs) : fresh;
  }
  // In constant a change is kept for a few cycles, so that one wrong speed at that moment cannot hide it.
  return state === "constant" && lasted(demand?.cycle, profile.supervision.confirmS, inputs.cycle - 1) ? null : demand;
}
