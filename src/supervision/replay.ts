// A run from its files: decoded, supervised, and with each event's clock time and kilometre.
import { InputError } from "../common/errors.js";
import type { Assessment } from "../decoder/types.js";
import { placeSpan } from "../replay/place.js";
import { type Observers, type RecordingResult, type Replay, replayAll } from "../replay/replay.js";
import { type Supervision, type SupervisionOptions, superviseSteps } from "./supervise.js";
import type { Step } from "./system.js";

export interface ReplaySupervisionOptions extends Pick<SupervisionOptions, "startState" | "faults"> {
  observers?: Observers;
  onStep?: (step: Step) => void;
}

export async function superviseReplay(
  replay: Replay,
  { observers = {}, onStep, ...options }: ReplaySupervisionOptions = {},
): Promise<{ result: RecordingResult; supervision: Supervision }> {
  const { run, provenance } = replay;
  const { profile, speedChannel } = provenance.settings;
  if (!run.log?.speedKmh && speedChannel === undefined) {
    throw new InputError('supervision needs the speed: give --train a log with a "speed" column, or --speed-channel');
  }
  const assessments: Assessment[] = [];
  const hasRecorder = run.log?.cabSignal !== undefined;
  const onAssessment = (assessment: Assessment): void => {
    assessments.push(assessment);
    observers.onAssessment?.(assessment);
  };
  const result = await replayAll(replay, hasRecorder ? { ...observers, onAssessment } : observers);
  // The speed channel of a pipe is in the log only now.
  const found = superviseSteps(result, run.log ?? { timeS: [] }, { ...options, profile, assessments }, onStep);
  const supervision = {
    ...found,
    events: found.events.map((event) => ({ ...event, ...run.place(event.timeS) })),
    ...(found.differences && { differences: found.differences.map((span) => placeSpan(span, run.place)) }),
  };
  return { result, supervision };
}
