// The whole unit in one cycle: the speed comes in, the brake inputs are checked, the unit decides, its messages go out.
import type { Code } from "../common/track.js";
import type { Profile } from "../profile/profile.js";
import { type Brakes, nextBrakes, RELEASED, type Reading } from "./brakes.js";
import { lasted } from "./cycles.js";
import { shownKmh } from "./display.js";
import { faultOn, type UnitFault } from "./faults.js";
import type { Inputs, TrackInputs } from "./inputs.js";
import { type Channel, openChannel, transmit } from "./link.js";
import { start, step } from "./machine.js";
import type { Logged } from "./train.js";
import type { State, Unit } from "./unit.js";

/** All that the track and the train present in one cycle. */
export interface Signals {
  cycle: number;
  track: TrackInputs;
  logged: Logged;
}

/** One cycle: what went in, and everything after it. It is never changed, so a run can branch from any step. */
export interface Step {
  logged: Logged;
  inputs: Inputs;
  unit: Unit;
  brakes: Brakes;
  speed: Channel;
  /** 1 applies the emergency brake, and 0 releases it. */
  brakeCommand: Channel;
  /** When the brake command was last sent. */
  commanded: number;
  cabSignal: Channel;
}

const BRAKING: readonly Reading[] = ["braking"];
/** A wrong calculation at its worst: every less restrictive state seems due. */
const MISCALCULATED = { speedKmh: 0, cabManned: false, unlockButton: true };

/** The moment before the first cycle, which must have a speed. */
export function begin(signals: Signals, state: State, profile: Profile, codeBefore?: Code): Step {
  const { cycle, logged } = signals;
  const speed = openChannel(logged.speedKmh ?? 0, cycle - 1);
  const inputs = inputsOf(signals, speed, RELEASED, profile);
  const unit = start(state, inputs, profile, codeBefore);
  const [brakeCommand, cabSignal] = [openChannel(0, cycle - 1), openChannel(shownKmh(unit), cycle - 1)];
  return { logged, inputs, unit, brakes: RELEASED, speed, brakeCommand, commanded: cycle - 1, cabSignal };
}

export function advance(before: Step, signals: Signals, faults: readonly UnitFault[], profile: Profile): Step {
  const { cycle, logged } = signals;
  const fault = (target: UnitFault["target"]): UnitFault | undefined => faultOn(target, faults, cycle);
  const speed = transmit(before.speed, logged.speedKmh, cycle, fault("speed"), profile);
  const brakes =
    before.unit.state === "switched-off"
      ? RELEASED
      : nextBrakes(before.brakes, fault("brake-input") ? BRAKING : logged.readings, cycle, profile.trainInputs);
  const inputs = inputsOf(signals, speed, brakes, profile);
  const stored = fault("state") ? start("out-of-service", inputs, profile) : before.unit;
  const unit = step(stored, fault("calculation") ? { ...inputs, ...MISCALCULATED } : inputs, profile);

  const brake = unit.state === "intervention";
  const { repeatS } = profile.link;
  // STMA-75097: the command is repeated for as long as it holds. The cab signal is sent only when it changes (D4.2).
  const commands =
    brake !== (before.unit.state === "intervention") ||
    (brake && repeatS !== "off" && lasted(before.commanded, repeatS, cycle));
  const shown = shownKmh(unit) === shownKmh(before.unit) ? undefined : shownKmh(unit);
  return {
    logged,
    inputs,
    unit,
    brakes,
    speed,
    brakeCommand: transmit(before.brakeCommand, commands ? +brake : undefined, cycle, fault("brake-command"), profile),
    commanded: commands ? cycle : before.commanded,
    cabSignal: transmit(before.cabSignal, shown, cycle, fault("cab-signal"), profile),
  };
}

function inputsOf({ cycle, track, logged }: Signals, { received }: Channel, brakes: Brakes, profile: Profile): Inputs {
  const { controls } = logged;
  const isStale = lasted(received.stamp, profile.trainInputs.staleS, cycle);
  // Spelt out: spreading two objects in every cycle takes most of a replay's time.
  return {
    cycle,
    code: track.code,
    changedS: track.changedS,
    afterBorder: track.afterBorder,
    unbrokenS: track.unbrokenS,
    codeArriving: track.codeArriving,
    beaconHz: track.beaconHz,
    powered: controls.powered,
    cabManned: controls.cabManned,
    attentionButton: controls.attentionButton,
    unlockButton: controls.unlockButton,
    bdButton: controls.bdButton,
    speedKmh: isStale ? null : Math.abs(received.value),
    braking: brakes.braking,
    reversing: logged.reverseSelected || (!isStale && received.value < -profile.train.standstillKmh),
  };
}
