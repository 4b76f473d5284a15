import type { Profile } from "../profile/profile.js";
import { causeSentence, codeName } from "./causes.js";
import { meaningOf } from "./curve.js";
import type { Inputs } from "./inputs.js";
import type { Decoded } from "./track.js";
import type { TrainCycle } from "./train.js";
import { isSupervising, type State, type Unit } from "./unit.js";

export type SupervisionEventType =
  | Exclude<State, "intervention">
  | "code"
  | "beacon"
  | "driver-brake-on"
  | "driver-brake-off"
  | "brake-input-ignored"
  | "speed-lost"
  | "speed-found"
  | "cab-signal"
  | "gong"
  | "bell-on"
  | "bell-off"
  | "release-bell"
  | "emergency-brake"
  | "brake-released";

/** One cycle: what went in, and the unit after it. */
export interface Step {
  inputs: Inputs & TrainCycle;
  unit: Unit;
}

const STATES: Record<Exclude<State, "intervention">, string> = {
  constant: "the limit is supervised",
  braking: "the driver must brake to the new limit",
  "out-of-service": "nothing is supervised (BD)",
  "stand-by": "no cab is manned",
  "switched-off": "the unit is switched off",
};

/** What the driver sees; null where the cab shows nothing. */
export function cabSignalOf({ state, cab }: Unit): string | null {
  if (state === "out-of-service") return "BD";
  return isSupervising(state) || state === "intervention" ? cab.signal : null;
}

/** What happened from one cycle to the next, causes before their effects. The first cycle has no `before`. */
export function changes(
  before: Step | undefined,
  { inputs, unit }: Step,
  decoded: Decoded,
  profile: Profile,
): [SupervisionEventType, string][] {
  const found: [SupervisionEventType, string][] = [];
  const add = (type: SupervisionEventType, text: string): void => void found.push([type, text]);
  const was = before?.inputs;

  if (inputs.code !== was?.code) add("code", codeName(inputs.code));
  if (inputs.beaconHz !== null) add("beacon", beaconText(inputs.beaconHz, profile));
  if (inputs.braking && !was?.braking) add("driver-brake-on", "the driver brakes");
  if (!inputs.braking && was?.braking) add("driver-brake-off", "the driver no longer brakes");
  for (const pair of inputs.ignoredPairs) {
    if (!was?.ignoredPairs.includes(pair)) add("brake-input-ignored", `the "${pair}" pair keeps disagreeing`);
  }
  if (inputs.speedKmh === null && was?.speedKmh !== null) add("speed-lost", "the log gives no speed");
  if (inputs.speedKmh !== null && was?.speedKmh === null) add("speed-found", "the log gives a speed again");

  const signal = cabSignalOf(unit);
  if (!before || signal !== cabSignalOf(before.unit)) {
    add("cab-signal", signal ?? "dark");
    if (before && signal !== null) add("gong", "the cab signal changed");
  }
  const [rang, rings] = [before?.unit.timers.bell !== undefined, unit.timers.bell !== undefined];
  if (rings && !rang) add("bell-on", "too fast, and not braking");
  if (rang && !rings) add("bell-off", "the bell stops");
  if (unit.releaseBell) add("release-bell", "the brake may be released");

  if (unit.state !== before?.unit.state) {
    if (before?.unit.intervention) add("brake-released", "unlocked at standstill");
    if (unit.intervention) {
      add(
        "emergency-brake",
        causeSentence(unit.intervention.cause, unit.intervention.before, inputs, decoded, profile),
      );
    } else if (unit.state !== "intervention") add(unit.state, STATES[unit.state]);
  }
  return found;
}

function beaconText(frequencyHz: number, profile: Profile): string {
  const meaning = meaningOf(frequencyHz, profile) ?? "no meaning in the profile";
  return `${frequencyHz} Hz: ${typeof meaning === "number" ? `signal at danger in ${meaning} m` : meaning}`;
}
