// From one cycle to the next: the events.
import { codeName } from "../common/track.js";
import type { Profile } from "../profile/profile.js";
import { isBrakeKnown, type Story, storyOf } from "./causes.js";
import { meaningOf } from "./curve.js";
import { cycles } from "./cycles.js";
import { cabSignalOf, type Lamp, lampOf, shownText } from "./display.js";
import { faultText, isActive, type UnitFault } from "./faults.js";
import type { Step } from "./system.js";
import type { Decoded } from "./track.js";
import { PAIRS } from "./train.js";
import type { State } from "./unit.js";

export type SupervisionEventType =
  | Exclude<State, "intervention">
  | "code"
  | "beacon"
  | "driver-brake-on"
  | "driver-brake-off"
  | "brake-input-ignored"
  | "switch-off-ignored"
  | "speed-lost"
  | "speed-found"
  | "cab-signal"
  | "gong"
  | "bell-on"
  | "bell-off"
  | "release-bell"
  | "lamp-on"
  | "lamp-off"
  | "emergency-brake"
  | "brake-released"
  | "unit-fault"
  | "etcs";

/** The keys of `Story` come with an emergency brake. */
export interface Change extends Partial<Story> {
  type: SupervisionEventType;
  /** With `lamp-on` and `lamp-off`. */
  lamp?: Lamp;
  text: string;
}

const STATES: Record<Exclude<State, "intervention">, string> = {
  constant: "the limit is supervised",
  braking: "the driver must brake to the new limit",
  "out-of-service": "nothing is supervised (BD)",
  "stand-by": "no cab is manned",
  "switched-off": "the unit is switched off",
};
const LAMPS: Record<Lamp, string> = {
  white: "white: the driver brakes enough",
  red: "red: the unit has intervened",
  blue: "blue: out of service",
};

/** RIS 2.6: the BD signal is five gongs, 0.8 s apart. */
const BD_GONGS = 5;
const BD_GONG_S = 0.8;

/**
 * Call the result with each cycle, in order: it tells what happened, causes before their effects. `letGo` is why the
 * replay itself ended an intervention.
 */
export function narrate(
  decoded: Decoded,
  faults: readonly UnitFault[],
  profile: Profile,
): (now: Step, letGo?: string) => Change[] {
  let before: Step | undefined;
  let found: Change[] = [];
  /** When the BD signal began. No change of state interrupts it (RIS 2.1.1). */
  let bdSignal = -Infinity;
  const add = (type: SupervisionEventType, text: string): void => void found.push({ type, text });

  function ofInputs({ inputs, brakes, unit }: Step): void {
    const was = before?.inputs;
    if (inputs.code !== was?.code) add("code", codeName(inputs.code));
    if (inputs.beaconHz !== null) add("beacon", beaconText(inputs.beaconHz, profile));
    if (inputs.braking && !was?.braking) add("driver-brake-on", "the driver brakes");
    if (!inputs.braking && was?.braking) add("driver-brake-off", "the driver no longer brakes");
    brakes.pairs.forEach(({ ignored }, pair) => {
      if (!ignored || before?.brakes.pairs[pair]?.ignored) return;
      add("brake-input-ignored", `the "${PAIRS[pair]}" pair keeps disagreeing`);
    });
    if (!inputs.powered && was?.powered && unit.state !== "switched-off" && unit.pending?.state !== "switched-off") {
      add("switch-off-ignored", "the unit can be switched off only at standstill");
    }
    if (inputs.speedKmh === null && was?.speedKmh !== null) add("speed-lost", "there is no speed");
    if (inputs.speedKmh !== null && was?.speedKmh === null) add("speed-found", "there is a speed again");
  }

  function ofSounds(now: Step): void {
    const { inputs, unit } = now;
    const signal = cabSignalOf(unit);
    if (!before || signal !== cabSignalOf(before.unit)) {
      add("cab-signal", signal ?? "dark");
      if (before && signal === "BD" && inputs.code === 75) bdSignal = inputs.cycle;
      else if (before && signal !== null) add("gong", "the cab signal changed");
    }
    const stroke = (inputs.cycle - bdSignal) / cycles(BD_GONG_S);
    if (stroke < BD_GONGS && Number.isInteger(stroke)) add("gong", `the BD signal, ${stroke + 1} of ${BD_GONGS}`);
    const [rang, rings] = [before?.unit.timers.bell !== undefined, unit.timers.bell !== undefined];
    if (rings && !rang)
      add("bell-on", isBrakeKnown(now) ? "too fast, and not braking" : "too fast; it rings unless the driver brakes");
    if (rang && !rings) add("bell-off", "the bell stops");
    if (unit.releaseBell) add("release-bell", "the brake may be released");
  }

  function ofState(now: Step, letGo: string | undefined): void {
    const { state, intervention } = now.unit;
    if (state !== before?.unit.state) {
      const how = { "switched-off": "switched off at standstill", constant: "unlocked at standstill" }[state as string];
      if (before?.unit.intervention) add("brake-released", letGo ?? how ?? "by a fault");
      if (intervention) {
        found.push({
          type: "emergency-brake",
          ...storyOf(intervention.cause, intervention.before, now, decoded, profile),
        });
      } else if (state !== "intervention") add(state, STATES[state]);
    }
    const [was, lamp] = [before && lampOf(before.unit, before.inputs.braking), lampOf(now.unit, now.inputs.braking)];
    if (was && was !== lamp) found.push({ type: "lamp-off", lamp: was, text: was });
    if (lamp && was !== lamp) found.push({ type: "lamp-on", lamp, text: LAMPS[lamp] });
  }

  /** With faults, what ETCS does can differ from what the unit asks. */
  function ofEtcs({ brakeCommand, cabSignal }: Step, was: Step): void {
    const [brake, shown] = [brakeCommand.received.value, cabSignal.received.value];
    if (shown !== was.cabSignal.received.value) add("etcs", `the display shows ${shownText(shown)}`);
    if (brake !== was.brakeCommand.received.value)
      add("etcs", `the emergency brake is ${brake ? "applied" : "released"}`);
  }

  return (now, letGo) => {
    const { cycle } = now.inputs;
    found = [];
    for (const fault of faults) {
      if (isActive(fault, cycle) && !(before && isActive(fault, cycle - 1))) add("unit-fault", faultText(fault));
    }
    ofInputs(now);
    ofSounds(now);
    ofState(now, letGo);
    if (before && faults.length > 0) ofEtcs(now, before);
    before = now;
    return found;
  };
}

function beaconText(frequencyHz: number, profile: Profile): string {
  const meaning = meaningOf(frequencyHz, profile) ?? "no meaning in the profile";
  return `${frequencyHz} Hz: ${typeof meaning === "number" ? `signal at danger in ${meaning} m` : meaning}`;
}
