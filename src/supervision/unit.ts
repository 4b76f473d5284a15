import type { Profile } from "../profile/profile.js";
import { type Cab, marginsOf, nextCab } from "./cab.js";
import { cycles, lasted, type Since, since } from "./clock.js";
import { nextTarget, type Target } from "./curve.js";
import type { Inputs } from "./inputs.js";

export type State = "constant" | "braking" | "intervention" | "out-of-service" | "stand-by" | "switched-off";

export type Cause =
  "overspeed" | "no-braking" | "braking-curve" | "no-speed" | "no-attention" | "no-code" | "switched-on-moving";

/** A change of cab signal that asks the driver to brake. */
export interface Demand {
  cycle: number;
  from: Cab;
  to: Cab;
  bellCycle: number;
  dueCycle: number;
}

type Timer = "overspeed" | "bell" | "settled" | "bdButton" | "attentionHeld" | "attentionSeen" | "codeSeen";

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
  /** Above the speed at which this state rings the bell. */
  tooFast: boolean;
  /** Sounds for this one cycle. */
  releaseBell: boolean;
  /** In an intervention: why, with the unit as it was when it decided. */
  intervention: { cause: Cause; before: Unit } | null;
}

/** The unit with this cycle's timers, and what the table asks about. */
export interface Moment extends Unit {
  inputs: Inputs;
  times: Profile["supervision"];
  standstill: boolean;
  aboveMargin: boolean;
  signalChanged: boolean;
  held(timer: Timer, durationS: number): boolean;
}

export function isSupervising(state: State): boolean {
  return state === "constant" || state === "braking";
}

/** Brings the cab signal, the timers and the ATBVv target up to this cycle. */
export function observe(unit: Unit, inputs: Inputs, profile: Profile): Moment {
  const { cycle, braking, code } = inputs;
  const { state, timers: before } = unit;
  const cab = nextCab(unit.cab, inputs, profile);
  const { marginKmh, releaseMarginKmh } = marginsOf(profile);
  const speedKmh = inputs.speedKmh ?? Infinity;
  const standstill = speedKmh <= profile.train.standstillKmh;
  const supervising = isSupervising(state);
  const signalChanged = cab.signal !== unit.cab.signal;
  const tooFast = supervising && speedKmh > cab.limitKmh + (state === "braking" ? releaseMarginKmh : marginKmh);
  const overspeed = tooFast && !braking;
  const coded = code !== null && code !== 75;
  const demand =
    unit.demand && signalChanged ? renewed(unit, unit.demand, demandOf(unit.cab, cab, cycle, profile)) : unit.demand;
  const timers: Unit["timers"] = {
    overspeed: since(before.overspeed, overspeed, cycle),
    bell: since(before.bell, overspeed && cycle >= (demand?.bellCycle ?? cycle), cycle),
    settled: since(before.settled, !tooFast, cycle),
    bdButton: since(before.bdButton, inputs.bdButton && standstill && braking && !coded, cycle),
    attentionHeld: since(before.attentionHeld, inputs.attentionButton, cycle),
    attentionSeen: before.attentionSeen ?? since(undefined, inputs.attentionButton, cycle),
    codeSeen: before.codeSeen ?? since(undefined, coded, cycle),
  };
  return {
    state,
    cab,
    timers,
    supervising: since(unit.supervising, supervising, cycle),
    demand,
    target: supervising ? nextTarget(unit.target, inputs, profile) : null,
    pending: unit.pending,
    tooFast,
    releaseBell: unit.tooFast && !tooFast && braking && !signalChanged,
    intervention: unit.intervention,
    inputs,
    times: profile.supervision,
    standstill,
    aboveMargin: speedKmh > cab.limitKmh + marginKmh,
    signalChanged,
    held: (timer, durationS) => lasted(timers[timer], durationS, cycle),
  };
}

export function demandOf(from: Cab, to: Cab, cycle: number, { supervision: times }: Profile): Demand {
  const allowedS = to.code === null ? times.codeLostS : times.codeLoweredS;
  return { cycle, from, to, bellCycle: cycle + cycles(times.bellDelayS), dueCycle: cycle + cycles(allowedS) };
}

/** A driver who ignores one demand gains no time from the next, or a flickering code would put the brake off. */
function renewed(unit: Unit, old: Demand, fresh: Demand): Demand {
  if (unit.timers.overspeed === undefined) return fresh;
  return fresh.dueCycle < old.dueCycle ? { ...fresh, bellCycle: old.bellCycle } : old;
}
