import { InputError } from "../common/errors.js";
import { round } from "../common/text.js";
import { CYCLES_PER_SECOND, type Span } from "../common/track.js";
import { DEFAULT_PROFILE, type Profile } from "../profile/profile.js";
import { cycles, seconds } from "./clock.js";
import { hasCurve } from "./curve.js";
import { start, step } from "./machine.js";
import { cabSignalOf, changes, type Step, type SupervisionEventType } from "./timeline.js";
import { type Decoded, playDecode } from "./track.js";
import { playLog, type TrainLog } from "./train.js";
import type { Cause, State } from "./unit.js";

export interface SupervisionOptions {
  profile?: Profile;
  /** Added to the log's times to put them on the recording's clock. Default 0. */
  offsetS?: number;
}

/** Something that happened, with the situation just after it. */
export interface SupervisionEvent {
  timeS: number;
  type: SupervisionEventType;
  state: State;
  /** "green", "yellow 60" or "BD"; null where the cab shows nothing. */
  cabSignal: string | null;
  speedKmh: number | null;
  /** Null where nothing is supervised. */
  limitKmh: number | null;
  /** With an emergency brake. Its `text` is then the cause in one sentence. */
  cause?: Cause;
  text: string;
}

/** The span is the time that the recording and the log share. */
export interface Supervision extends Span {
  formatVersion: 1;
  curveSupervised: boolean;
  events: SupervisionEvent[];
  warnings: string[];
}

/** Replays the on-board unit over a decoded recording and the train's log. */
export function supervise(decoded: Decoded, log: TrainLog, options: SupervisionOptions = {}): Supervision {
  return superviseSteps(decoded, log, options, () => undefined);
}

/** The same, and shows each cycle to `onStep`. */
export function superviseSteps(
  decoded: Decoded,
  log: TrainLog,
  { profile = DEFAULT_PROFILE, offsetS = 0 }: SupervisionOptions,
  onStep: (step: Step) => void,
): Supervision {
  const curveSupervised = hasCurve(profile);
  const { first, last, warnings } = overlap(decoded, log, offsetS, profile);
  if (!curveSupervised) {
    warnings.push("the ATBVv braking curve was not supervised: the profile's atbvv section gives the tones no meaning");
  }
  const track = playDecode(decoded);
  const train = playLog(log, offsetS, profile);
  const events: SupervisionEvent[] = [];
  let before: Step | undefined;
  for (let cycle = first; cycle <= last; cycle++) {
    const inputs = Object.assign(train(cycle), track(cycle), { cycle });
    const now = { inputs, unit: step(before?.unit ?? start(inputs, profile), inputs, profile) };
    for (const [type, text] of changes(before, now, decoded, profile)) events.push(eventOf(type, text, now));
    onStep(now);
    before = now;
  }
  return { formatVersion: 1, startS: seconds(first), endS: seconds(last), curveSupervised, events, warnings };
}

export function limitOf({ unit }: Step): number | null {
  return cabSignalOf(unit) === unit.cab.signal ? unit.cab.limitKmh : null;
}

function eventOf(type: SupervisionEventType, text: string, now: Step): SupervisionEvent {
  const { inputs, unit } = now;
  return {
    timeS: seconds(inputs.cycle),
    type,
    state: unit.state,
    cabSignal: cabSignalOf(unit),
    speedKmh: inputs.speedKmh === null ? null : round(inputs.speedKmh, 2),
    limitKmh: limitOf(now),
    ...(type === "emergency-brake" && { cause: unit.intervention?.cause }),
    text,
  };
}

/** The cycles that both cover. They begin at the log's first speed, as the unit knew one before the log began. */
function overlap(
  { segments }: Decoded,
  log: TrainLog,
  offsetS: number,
  profile: Profile,
): { first: number; last: number; warnings: string[] } {
  const firstRow = checkLog(log);
  if (!Number.isFinite(offsetS)) throw new InputError("the offset must be a number of seconds");
  if (segments.length === 0) throw new InputError("the recording is empty, so there is nothing to supervise");
  const recording = { startS: segments[0].startS, endS: segments[segments.length - 1].endS };
  const logged = { startS: log.timeS[firstRow] + offsetS, endS: log.timeS[log.timeS.length - 1] + offsetS };
  const first = Math.max(cycles(recording.startS), Math.ceil(round(logged.startS * CYCLES_PER_SECOND, 4)));
  const last = Math.min(cycles(recording.endS), cycles(logged.endS));
  const shown = ({ startS, endS }: Span): string => `${round(startS, 2)} to ${round(endS, 2)} s`;
  if (last <= first) {
    throw new InputError(
      `the train log (${shown(logged)}) does not overlap the recording (${shown(recording)}); ` +
        `align its clock with --offset: ${round(recording.startS - log.timeS[0], 3)} makes them begin together`,
    );
  }
  const uncoveredS = Math.max(logged.startS - recording.startS, recording.endS - logged.endS);
  const warning = `the train log covers only ${shown({ startS: seconds(first), endS: seconds(last) })} of the recording; the rest was not supervised`;
  return { first, last, warnings: uncoveredS >= profile.trainInputs.staleS ? [warning] : [] };
}

/** Returns the first row that has a speed. */
function checkLog(log: TrainLog): number {
  const { timeS, speedKmh } = log;
  for (const name of new Set([
    "timeS",
    "speedKmh",
    "brake",
    ...Object.keys(log).filter((key) => log[key as keyof TrainLog]),
  ])) {
    if (!timeS || log[name as keyof TrainLog]?.length !== timeS.length) {
      throw new InputError(`the train log needs a value of ${name} in each row`);
    }
  }
  let firstRow = -1;
  for (let row = 0; row < timeS.length; row++) {
    if (!Number.isFinite(timeS[row])) throw new InputError(`the train log has no time in row ${row + 1}`);
    if (timeS[row] < timeS[row - 1]) throw new InputError(`the train log's time runs backwards in row ${row + 1}`);
    if (firstRow < 0 && Number.isFinite(speedKmh[row])) firstRow = row;
  }
  if (firstRow < 0) throw new InputError("the train log has no row with a speed");
  return firstRow;
}
