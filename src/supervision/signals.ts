// The recording and the log, side by side on the unit's clock.
import { InputError } from "../common/errors.js";
import { round } from "../common/text.js";
import { CYCLES_PER_SECOND, type Span } from "../common/track.js";
import type { Profile } from "../profile/profile.js";
import type { Signal, TrainLog } from "../replay/train-log.js";
import { cycles, seconds } from "./cycles.js";
import type { Signals } from "./system.js";
import { type Decoded, playDecode } from "./track.js";
import { playLog } from "./train.js";

/** The cycles that both cover. They begin at the log's first speed, as the unit knew one before the log began. */
export interface Shared {
  first: number;
  last: number;
  warnings: string[];
  /** Each call plays them from the first. */
  play(): Generator<Signals>;
}

export function share(decoded: Decoded, log: TrainLog, offsetS: number, profile: Profile): Shared {
  const { segments } = decoded;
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
        "state with --offset how many seconds to add to the log's times",
    );
  }
  const uncoveredS = Math.max(logged.startS - recording.startS, recording.endS - logged.endS);
  const warning = `the train log covers only ${shown({ startS: seconds(first), endS: seconds(last) })} of the recording; the rest was not supervised`;
  return {
    first,
    last,
    warnings: uncoveredS >= profile.trainInputs.staleS ? [warning] : [],
    *play(): Generator<Signals> {
      const [track, train] = [playDecode(decoded, profile), playLog(log, offsetS, profile)];
      for (let cycle = first; cycle <= last; cycle++) yield { cycle, track: track(cycle), logged: train(cycle) };
    },
  };
}

/** Returns the first row that has a speed. */
function checkLog(log: TrainLog): number {
  const { timeS, speedKmh } = log;
  if (!timeS || !speedKmh) throw new InputError('the train log needs a "time" and a "speed" column to be supervised');
  for (const name of Object.keys(log) as Signal[]) {
    if (log[name] && log[name].length !== timeS.length) {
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
