import { round } from "../common/text.js";
import type { Span } from "../common/track.js";
import type { Assessment } from "../decoder/types.js";
import { DEFAULT_PROFILE, type Profile } from "../profile/profile.js";
import type { Place, Placed } from "../replay/place.js";
import type { TrainLog } from "../replay/train-log.js";
import { followBrakes } from "./aftermath.js";
import { hasCurve } from "./curve.js";
import { seconds } from "./cycles.js";
import { cabSignalOf, DARK, type Lamp, lampOf, shownKmh } from "./display.js";
import { checkFaults, type UnitFault } from "./faults.js";
import { addExcess, type Hazard, hazardOf, NO_EXCESS } from "./hazard.js";
import { start } from "./machine.js";
import { compareWithRecorder, type Difference } from "./recorder.js";
import { share } from "./signals.js";
import { codeBeforeStart, type Start, type StartState, startOf } from "./start.js";
import { advance, begin, type Step } from "./system.js";
import { type Change, narrate } from "./timeline.js";
import type { Decoded } from "./track.js";
import { notesSpeedChangesOnly } from "./train.js";
import type { State } from "./unit.js";

export interface SupervisionOptions {
  profile?: Profile;
  /** Added to the log's times to put them on the recording's clock. Default 0. */
  offsetS?: number;
  /** The unit's state when the recording begins. Default: taken from the first seconds. */
  startState?: StartState;
  /** The decoder's, in order. They give each difference from the recorder its margin. */
  assessments?: readonly Assessment[];
  /** Faults behind the decoder. The result then has a `hazard`. */
  faults?: readonly UnitFault[];
}

/** Something that happened, with the situation just after it. */
export interface SupervisionEvent extends Change, Place {
  timeS: number;
  state: State;
  /** "green", "yellow 60" or "BD"; null where the cab shows nothing. */
  cabSignal: string | null;
  lamps: Lamp[];
  speedKmh: number | null;
  /** Null where nothing is supervised. */
  limitKmh: number | null;
}

/** The span is the time that the recording and the log share. */
export interface Supervision extends Span {
  formatVersion: 1;
  start: Start;
  curveSupervised: boolean;
  events: SupervisionEvent[];
  /** With a `cabSignal` column: how far apart the two may make the same change. */
  toleranceS?: number;
  differences?: Placed<Difference>[];
  /** With faults: what they permit beyond the same run without them. */
  hazard?: Hazard;
  warnings: string[];
}

/** Replays the on-board unit over a decoded recording and the train's log. */
export function supervise(decoded: Decoded, log: TrainLog, options: SupervisionOptions = {}): Supervision {
  return superviseSteps(decoded, log, options);
}

/** The same, and shows each cycle to `onStep`. */
export function superviseSteps(
  decoded: Decoded,
  log: TrainLog,
  { profile = DEFAULT_PROFILE, offsetS = 0, startState, assessments = [], faults = [] }: SupervisionOptions,
  onStep?: (step: Step) => void,
): Supervision {
  const curveSupervised = hasCurve(profile);
  checkFaults(faults);
  const shared = share(decoded, log, offsetS, profile);
  const opening = startOf(decoded, shared, startState, profile);
  const changes = narrate(decoded, faults, profile);
  const aftermath = followBrakes(log.unlock !== undefined, profile);
  const recorder = compareWithRecorder(profile);
  const events: SupervisionEvent[] = [];
  let now: Step | undefined;
  let clean: Step | undefined;
  let excess = NO_EXCESS;
  for (const signals of shared.play()) {
    const before = now ?? begin(signals, opening.state, profile, codeBeforeStart(signals, profile));
    now = advance(before, signals, faults, profile);
    // A run with faults is a thought experiment, in which the logged train need not answer to the brake.
    const letGo = faults.length === 0 ? aftermath.watch(now) : undefined;
    if (letGo) now = { ...now, unit: start("constant", now.inputs, profile, now.unit.cab.code) };
    if (faults.length > 0) {
      clean = advance(clean ?? before, signals, [], profile);
      excess = addExcess(excess, clean, now);
    }
    for (const change of changes(now, letGo)) events.push(eventOf(change, now));
    recorder.add(now);
    onStep?.(now);
  }
  return {
    formatVersion: 1,
    startS: seconds(shared.first),
    endS: seconds(shared.last),
    start: opening,
    curveSupervised,
    events,
    ...(log.cabSignal && {
      toleranceS: profile.supervision.recorderToleranceS,
      differences: recorder.differences(decoded, assessments),
    }),
    ...(clean && { hazard: hazardOf(excess) }),
    warnings: [...shared.warnings, ...caveats(log, curveSupervised, profile), ...aftermath.warnings()],
  };
}

export function limitOf({ unit }: Step): number | null {
  return shownKmh(unit) > DARK ? unit.cab.limitKmh : null;
}

function eventOf({ type, ...change }: Change, now: Step): SupervisionEvent {
  const { inputs, unit } = now;
  const lamp = lampOf(unit, inputs.braking);
  return {
    timeS: seconds(inputs.cycle),
    type,
    state: unit.state,
    cabSignal: cabSignalOf(unit),
    lamps: lamp ? [lamp] : [],
    speedKmh: inputs.speedKmh === null ? null : round(inputs.speedKmh, 2),
    limitKmh: limitOf(now),
    ...change,
  };
}

function caveats(log: TrainLog, curveSupervised: boolean, profile: Profile): string[] {
  return [
    !(log.brake ?? log.brake2 ?? log.pressure1Bar) &&
      "the train log has no brake column, so each bell and emergency brake is what would come unless the driver braked",
    notesSpeedChangesOnly(log, profile) &&
      "the train log seems to note the speed only when it changes, so each speed holds until the next",
    !curveSupervised &&
      "the ATBVv braking curve was not supervised: the profile's atbvv section gives the tones no meaning",
  ].filter((text) => text !== false);
}
