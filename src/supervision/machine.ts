// The on-board unit as a pure function of its state and one 10 ms cycle of inputs. States and times are RIS's.
import type { Profile } from "../profile/profile.js";
import { nextCab } from "./cab.js";
import { lasted } from "./clock.js";
import type { Inputs } from "./inputs.js";
import { type Cause, demandOf, type Moment, observe, type State, type Unit } from "./unit.js";

/** How restrictive each state is. */
const RANKS: Record<State, number> = {
  intervention: 3,
  braking: 2,
  constant: 1,
  "out-of-service": 0,
  "stand-by": 0,
  "switched-off": 0,
};

/** A way out of a state: to another state, or to an intervention by its cause. */
type Exit = [to: Exclude<State, "intervention"> | Cause, when: (now: Moment) => boolean];

const SAFEGUARDS: Exit[] = [
  ["no-speed", ({ inputs }) => inputs.speedKmh === null],
  ["braking-curve", ({ inputs, target }) => target !== null && (inputs.speedKmh ?? 0) > target.allowedKmh],
];
const SWITCHED_OFF: Exit = ["switched-off", ({ inputs }) => !inputs.powered];
const STAND_BY: Exit = ["stand-by", ({ inputs }) => inputs.powered && !inputs.cabManned];
const CODE_75: Exit = [
  "out-of-service",
  ({ inputs, times, supervising }) =>
    inputs.code75S >= times.code75S && lasted(supervising, times.code75S, inputs.cycle),
];
const SWITCH_ON: Exit[] = [
  ["constant", ({ inputs, standstill }) => inputs.powered && inputs.cabManned && standstill],
  ["switched-on-moving", ({ inputs }) => inputs.powered && inputs.cabManned],
];

/** The first exit whose condition holds is taken. */
const EXITS: Record<State, Exit[]> = {
  constant: [
    ...SAFEGUARDS,
    ["overspeed", ({ held, times }) => held("overspeed", times.overspeedS) && held("bell", times.minWarningS)],
    ["braking", ({ signalChanged, aboveMargin }) => signalChanged && aboveMargin],
    SWITCHED_OFF,
    STAND_BY,
    CODE_75,
    ["out-of-service", ({ held, times }) => held("bdButton", times.buttonS)],
  ],
  braking: [
    ...SAFEGUARDS,
    [
      "no-braking",
      ({ inputs, demand, held, times }) => inputs.cycle >= (demand?.dueCycle ?? 0) && held("bell", times.minWarningS),
    ],
    SWITCHED_OFF,
    STAND_BY,
    CODE_75,
    ["constant", ({ aboveMargin, held, times }) => !aboveMargin || held("settled", times.settleS)],
  ],
  intervention: [["constant", ({ inputs, standstill }) => standstill && inputs.unlockButton]],
  "out-of-service": [
    SWITCHED_OFF,
    STAND_BY,
    ["constant", ({ held }) => held("attentionSeen", 0) && held("codeSeen", 0)],
    [
      "constant",
      ({ standstill, held, times }) => standstill && (held("codeSeen", 0) || held("attentionHeld", times.buttonS)),
    ],
    ["no-attention", ({ held, times }) => held("codeSeen", times.switchOnS)],
    ["no-code", ({ held, times }) => held("attentionSeen", times.switchOnS)],
  ],
  "stand-by": [SWITCHED_OFF, ...SWITCH_ON],
  "switched-off": [STAND_BY, ...SWITCH_ON],
};

const RESET = { timers: {}, demand: null, pending: null, tooFast: false, intervention: null } as const;

/** A unit that was already in the state that its inputs ask for: a recording begins in the middle of a run. */
export function start(inputs: Inputs, profile: Profile): Unit {
  const state = !inputs.powered ? "switched-off" : inputs.cabManned ? "constant" : "stand-by";
  const cab = nextCab(undefined, inputs, profile);
  return { ...RESET, state, cab, supervising: undefined, target: null, releaseBell: false };
}

export function step(unit: Unit, inputs: Inputs, profile: Profile): Unit {
  const { cycle } = inputs;
  const now = observe(unit, inputs, profile);
  const { state, cab, timers, supervising, demand, target, tooFast, releaseBell, intervention } = now;
  const next: Unit = {
    state,
    cab,
    timers,
    supervising,
    demand,
    target,
    tooFast,
    releaseBell,
    intervention,
    pending: null,
  };
  const to = EXITS[state].find(([, when]) => when(now))?.[0];
  if (to === undefined) return next;
  if (!isState(to)) return { ...next, ...RESET, state: "intervention", intervention: { cause: to, before: next } };

  // STMA-19927: one wrong cycle must not lead to a less restrictive state.
  const pending = unit.pending?.state === to ? unit.pending : { state: to, since: cycle };
  if (RANKS[to] <= RANKS[state] && !lasted(pending.since, now.times.confirmS, cycle)) return { ...next, pending };
  return { ...next, ...RESET, state: to, demand: to === "braking" ? demandOf(unit.cab, cab, cycle, profile) : null };
}

function isState(name: string): name is State {
  return name in RANKS;
}
