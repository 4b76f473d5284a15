// The on-board unit as a pure function of its state and one 10 ms cycle of inputs.
// Numbers are the clauses of RIS annex 1, chapter 2.
import type { Code } from "../common/track.js";
import type { Profile } from "../profile/profile.js";
import { nextCab } from "./cab.js";
import { lasted } from "./cycles.js";
import type { Inputs } from "./inputs.js";
import { type Cause, type Moment, observe, type State, type Unit } from "./unit.js";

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
interface Exit {
  to: Exclude<State, "intervention"> | Cause;
  when(now: Moment): boolean;
}

const exit = (to: Exit["to"], when: Exit["when"]): Exit => ({ to, when });

/** The bell has rung for the driver's reaction time (8.2), and the train is still too fast. */
const warned = ({ held, times }: Moment): boolean => held("bell", times.minWarningS) && !held("settled", 0);

const TRANSITIONS = {
  "1.2": exit("switched-off", ({ inputs, standstill }) => !inputs.powered && standstill),
  "1.3": exit("stand-by", ({ inputs }) => !inputs.cabManned),
  "2.3": exit("constant", ({ inputs, standstill }) => inputs.cabManned && (inputs.powered || !standstill)),
  "3.3": exit("constant", ({ inputs, standstill }) => inputs.powered && standstill && inputs.cabManned),
  "3.4": exit("stand-by", ({ inputs, standstill }) => inputs.powered && standstill && !inputs.cabManned),
  "3.5": exit("switched-on-moving", ({ inputs, standstill }) => inputs.powered && !standstill),
  "4.4": exit("constant", ({ held, coded }) => held("attentionSeen", 0) && coded),
  "4.5": exit("no-code", ({ held, times, inputs }) => held("attentionSeen", times.switchOnS) && !inputs.codeArriving),
  "4.6": exit("no-attention", ({ coded, inputs, times }) => coded && inputs.unbrokenS >= times.switchOnS),
  "4.7": exit(
    "constant",
    ({ standstill, coded, held, times }) => held("attentionHeld", times.buttonS) || (standstill && coded),
  ),
  "5.4": exit("constant", ({ inputs, standstill }) => standstill && inputs.unlockButton),
  "6.4": exit(
    "out-of-service",
    ({ inputs, times, unit }) =>
      inputs.code === 75 && inputs.unbrokenS >= times.code75S && lasted(unit.supervising, times.code75S, inputs.cycle),
  ),
  "6.5": exit("out-of-service", ({ held, times }) => held("bdButton", times.buttonS)),
  "7.3": exit("overspeed", (now) => now.held("overspeed", now.times.overspeedS) && warned(now)),
  "7.4": exit("braking", ({ unit, aboveMargin }) => unit.demand !== null && aboveMargin),
  "8.4": exit("no-braking", (now) => now.inputs.cycle >= (now.unit.demand?.dueCycle ?? 0) && warned(now)),
  "8.5": exit("constant", ({ aboveMargin }) => !aboveMargin),
  "8.6": exit("constant", ({ held, times }) => held("settled", times.settleS)),
  "STMA-16919": exit("no-speed", ({ inputs }) => inputs.speedKmh === null),
  "STMA-25807": exit(
    "braking-curve",
    ({ inputs, unit }) => (inputs.speedKmh ?? 0) > (unit.target?.allowedKmh ?? Infinity),
  ),
};

const exits = (...clauses: (keyof typeof TRANSITIONS)[]): Exit[] => clauses.map((clause) => TRANSITIONS[clause]);

/** The law's table 2.2.9, in its order of priority. */
const EXITS: Record<State, Exit[]> = {
  constant: exits("1.2", "1.3", "STMA-16919", "STMA-25807", "6.4", "6.5", "7.3", "7.4"),
  braking: exits("1.2", "1.3", "STMA-16919", "STMA-25807", "6.4", "8.4", "8.5", "8.6"),
  intervention: exits("1.2", "5.4"),
  "out-of-service": exits("1.2", "1.3", "4.4", "4.5", "4.6", "4.7"),
  "stand-by": exits("1.2", "2.3"),
  "switched-off": exits("3.3", "3.4", "3.5"),
};

/** 2.1.1: a change of state resets all timers. */
const RESET = { timers: {}, demand: null, pending: null, tooFast: false, intervention: null } as const;

/** A unit that is already in a state. Under code 75 it has the limit of `codeBefore`. */
export function start(state: State, inputs: Inputs, profile: Profile, codeBefore: Code | null = null): Unit {
  const cab = nextCab(undefined, inputs.code === 75 ? { ...inputs, code: codeBefore } : inputs, profile);
  return { ...RESET, state, cab, supervising: undefined, target: null, releaseBell: false };
}

export function step(unit: Unit, inputs: Inputs, profile: Profile): Unit {
  const now = observe(unit, inputs, profile);
  const next = now.unit;
  let pending: Unit["pending"] = null;
  for (const { to, when } of EXITS[unit.state]) {
    if (!when(now)) continue;
    if (!isState(to)) return { ...next, ...RESET, state: "intervention", intervention: { cause: to, before: next } };
    // STMA-19927: one wrong cycle must not lead to a less restrictive state, nor keep a more restrictive one away.
    if (RANKS[to] <= RANKS[unit.state]) {
      pending ??= unit.pending?.state === to ? unit.pending : { state: to, since: inputs.cycle };
      if (pending.state !== to || !lasted(pending.since, now.times.confirmS, inputs.cycle)) continue;
    }
    return { ...next, ...RESET, state: to, demand: to === "braking" ? next.demand : null };
  }
  return pending ? { ...next, pending } : next;
}

function isState(name: string): name is State {
  return name in RANKS;
}
