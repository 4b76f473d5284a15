// One fault in one approach, against the same approach without it.
import { round } from "../../common/text.js";
import { decode } from "../../decoder/decode.js";
import type { Profile } from "../../profile/profile.js";
import { cycles } from "../../supervision/cycles.js";
import type { UnitFault } from "../../supervision/faults.js";
import {
  addExcess,
  HAZARD_AFTER_S,
  type Hazard,
  type HazardCategory,
  hazardOf,
  NEGLIGIBLE_S,
  NO_EXCESS,
} from "../../supervision/hazard.js";
import { share } from "../../supervision/signals.js";
import { advance, begin, type Signals, type Step } from "../../supervision/system.js";
import { render } from "../../synth/render.js";
import type { Scenario } from "../../synth/scenario.js";
import { logRows } from "../../synth/scenario-log.js";
import type { Outcome } from "../outcome.js";

/** An approach without faults. `steps[n]` is the unit before cycle n. */
interface CleanRun {
  signals: Signals[];
  steps: Step[];
}

/** Once a fault is over, the two runs are compared this often, in cycles, to see whether they have met again. */
const COMPARE_EVERY = 25;

/** The approaches under the latest profile: each is decoded once. */
let kept: { profile: Profile; settings: string; runs: Map<string, CleanRun> } | undefined;

/** `tolerated` are the categories that the fault may lead to. */
export function runUnitTrial(scenario: Scenario, profile: Profile, tolerated: readonly HazardCategory[]): Outcome {
  const { unitFaults = [], ...approach } = scenario;
  const clean = cleanRun(approach, profile);
  const outcome = { durationS: scenario.durationS ?? 0, naiveUnsafe: false };
  // Otherwise a unit that never brakes would pass.
  if (!isBraked(clean.steps[clean.steps.length - cycles(HAZARD_AFTER_S) - 2])) {
    return {
      ...outcome,
      violation: { category: "missed", text: "the brake does not come in time, even without a fault" },
    };
  }
  const { category, text, permissiveS, tooHighS } = branch(clean, unitFaults, profile);
  const timeS = Math.max(permissiveS, tooHighS);
  const limitS = tolerated.length > 0 ? HAZARD_AFTER_S : NEGLIGIBLE_S;
  return {
    ...outcome,
    timeS,
    margin: { share: round(1 - timeS / limitS, 4), name: "delay" },
    ...(category && (tolerated.includes(category) ? { tolerated: category } : { violation: { category, text } })),
  };
}

function cleanRun(approach: Scenario, profile: Profile): CleanRun {
  if (kept?.profile !== profile) {
    const settings = JSON.stringify(profile);
    kept = { profile, settings, runs: kept?.settings === settings ? kept.runs : new Map() };
  }
  const key = JSON.stringify(approach);
  const run = kept.runs.get(key) ?? drive(approach, profile);
  kept.runs.set(key, run);
  return run;
}

function drive(approach: Scenario, profile: Profile): CleanRun {
  const rows = [...logRows(approach)];
  const log = {
    timeS: rows.map(({ time }) => time),
    speedKmh: rows.map(({ speed }) => speed),
    brake: rows.map(({ brake = 0 }) => brake),
  };
  const signals = [...share(decode(render(approach), { profile }), log, 0, profile).play()];
  const steps = [begin(signals[0], "constant", profile)];
  for (const cycle of signals) steps.push(advance(steps[steps.length - 1], cycle, [], profile));
  return { signals, steps };
}

/** Leaves the clean run where the first fault begins, and stops when the rest can add nothing. */
function branch({ signals, steps }: CleanRun, faults: readonly UnitFault[], profile: Profile): Hazard {
  const first = Math.min(...faults.map(({ startS = 0 }) => cycles(startS)));
  const endOf = (some: readonly UnitFault[]): number => Math.max(0, ...some.map(({ endS = Infinity }) => cycles(endS)));
  const over = endOf(faults);
  // No speed can release the brake of a train whose driver does not unlock.
  const onlySpeedFrom = endOf(faults.filter(({ target }) => target !== "speed"));
  let [faulty, excess] = [steps[first], NO_EXCESS];
  for (let cycle = first; cycle < signals.length; cycle++) {
    const clean = steps[cycle + 1];
    faulty = advance(faulty, signals[cycle], faults, profile);
    excess = addExcess(excess, clean, faulty);
    if (cycle >= onlySpeedFrom && isBraked(faulty) && showsTheSame(faulty, clean)) break;
    if (cycle >= over && (cycle - over) % COMPARE_EVERY === 0 && memoryOf(faulty) === memoryOf(clean)) break;
  }
  return hazardOf(excess);
}

function isBraked({ unit, brakeCommand }: Step): boolean {
  return unit.state === "intervention" && brakeCommand.received.value === 1;
}

function showsTheSame(...steps: Step[]): boolean {
  return steps.every(
    ({ cabSignal: { received, underWay } }) =>
      received.value === steps[0].cabSignal.received.value && underWay.length === 0,
  );
}

/** All that one cycle hands to the next. */
function memoryOf({ logged: _logged, inputs: _inputs, ...memory }: Step): string {
  return JSON.stringify(memory);
}
