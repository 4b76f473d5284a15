// One pass over a run, which keeps all that the page shows.
import { InputError } from "../common/errors.js";
import { printable, round } from "../common/text.js";
import type { Span } from "../common/track.js";
import { streamsOf } from "../decoder/streams.js";
import { designFilter } from "../profile/filter-design.js";
import { countFrames } from "../replay/join.js";
import type { RunOptions } from "../replay/options.js";
import { type Observers, type RecordingResult, type Replay, replayAll, replayOf } from "../replay/replay.js";
import type { Run } from "../replay/run.js";
import { seconds } from "../supervision/cycles.js";
import { superviseReplay } from "../supervision/replay.js";
import type { StartState } from "../supervision/start.js";
import { limitOf, type Supervision } from "../supervision/supervise.js";
import { recordSignal, type SignalTraceName } from "./signal.js";
import { recordSpectrogram, type Spectrogram } from "./spectrogram.js";
import { type Trace, TraceRecorder } from "./trace.js";

export type TraceName = SignalTraceName | "speedKmh" | "limitKmh" | "curveKmh" | "km";

/** How a run is read and replayed, apart from the profile. */
export interface InputOptions extends Omit<RunOptions, "profile"> {
  startState?: StartState;
}

export interface CaptureOptions extends Pick<InputOptions, "startState"> {
  /** The size of the recording's files. With it, one that does not state its length is refused early too. */
  bytes?: number;
}

/** A page holds every cycle in memory. */
const MAX_HOURS = 12;
const POSITIONS_PER_SECOND = 10;

/** Everything that the page shows of one run. */
export interface Capture extends Span {
  /** Its warnings include those of the supervision. */
  result: RecordingResult;
  /** Null without a speed. */
  supervision: Supervision | null;
  /** A trace with nothing to show is absent. */
  traces: Partial<Record<TraceName, Trace>>;
  spectrogram: Spectrogram;
}

/** Decodes a run as every command does, and keeps what the decoder saw. */
export async function captureRun(run: Run, { startState, bytes = 0 }: CaptureOptions = {}): Promise<Capture> {
  const expectedS = await lengthOf(run, bytes);
  checkLength(run, expectedS);
  const replay = await replayOf(run);
  const { sampleRateHz, startS } = replay.coils;
  const { profile } = replay.provenance.settings;
  const signal = recordSignal(profile);
  const spectra = recordSpectrogram(streamsOf(designFilter(profile.filter, sampleRateHz)), startS, expectedS);
  const observers = {
    onCycle: signal.add,
    onSamples: spectra.push,
    onFrames: () => checkLength(run, signal.lengthS()),
  };
  const hasSpeed = run.log?.speedKmh !== undefined || run.options.speedChannel !== undefined;
  const { result, supervision, traces } = hasSpeed
    ? await supervised(replay, observers, startState)
    : { result: await replayAll(replay, observers), supervision: null, traces: {} };
  const span = { startS, endS: result.segments.at(-1)?.endS ?? startS };
  return {
    ...span,
    result,
    supervision,
    traces: { ...signal.finish(), ...traces, km: positionsOf(run, span) },
    spectrogram: spectra.finish(),
  };
}

/** Of the chosen part; zero if it is not known. Counting takes a pass, so only files that may be too long get one. */
async function lengthOf({ left, repeatable, options }: Run, bytes: number): Promise<number> {
  const { fromS = 0, toS = Infinity } = options;
  const mayBeTooLong = repeatable && Math.min(toS, bytes / left.sampleRateHz) - fromS > MAX_HOURS * 3600;
  const frames = left.frameCount ?? (mayBeTooLong ? await countFrames(left) : 0);
  return Math.max(0, Math.min(toS, frames / left.sampleRateHz) - fromS);
}

function checkLength({ input }: Run, lengthS: number): void {
  if (lengthS <= MAX_HOURS * 3600) return;
  throw new InputError(
    `${printable(input.file)}: a page holds up to ${MAX_HOURS} hours; choose a part with --from and --to, or with --at`,
  );
}

async function supervised(
  replay: Replay,
  observers: Observers,
  startState: StartState | undefined,
): Promise<Pick<Capture, "result" | "supervision" | "traces">> {
  const [speed, limit, curve] = [new TraceRecorder(), new TraceRecorder(), new TraceRecorder()];
  const { result, supervision } = await superviseReplay(replay, {
    startState,
    observers,
    onStep(step) {
      const timeS = seconds(step.inputs.cycle);
      speed.add(timeS, step.inputs.speedKmh ?? NaN);
      limit.add(timeS, limitOf(step) ?? NaN);
      curve.add(timeS, step.unit.target?.allowedKmh ?? NaN);
    },
  });
  result.warnings.push(...supervision.warnings);
  return {
    result,
    supervision,
    traces: { speedKmh: speed.finish(), limitKmh: limit.finish(), curveKmh: curve.finish() },
  };
}

function positionsOf({ place, log }: Run, { startS, endS }: Span): Trace | undefined {
  if (!log) return undefined;
  const values = new Float32Array(Math.ceil((endS - startS) * POSITIONS_PER_SECOND) + 1).map(
    (_, at) => place(round(startS + at / POSITIONS_PER_SECOND, 6)).km ?? NaN,
  );
  return values.every(Number.isNaN) ? undefined : { startS, perSecond: POSITIONS_PER_SECOND, values };
}
