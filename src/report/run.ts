import { InputError } from "../common/errors.js";
import { CYCLES_PER_SECOND, type Side, type Span } from "../common/track.js";
import type { Cycle } from "../decoder/types.js";
import { channelOf } from "../recording/floats.js";
import { type RecordingResult, type Replay, replayAll } from "../replay/replay.js";
import { seconds } from "../supervision/clock.js";
import type { LoggedTrain } from "../supervision/log-file.js";
import { limitOf, type Supervision, superviseSteps } from "../supervision/supervise.js";
import { recordSpectrogram, type Spectrogram } from "./spectrogram.js";
import { recordTraces, type Trace } from "./trace.js";

const SIGNAL_TRACES = ["leftA", "rightA", "phaseDeg", "leftToneA", "rightToneA"] as const;
const TRAIN_TRACES = ["speedKmh", "limitKmh", "curveKmh"] as const;
export type TraceName = (typeof SIGNAL_TRACES | typeof TRAIN_TRACES)[number];

/** A page holds every cycle in memory. */
const MAX_HOURS = 12;
/** Phases run from here, so that neither opposed nor in-phase carriers lie on the wrap. */
export const LOWEST_PHASE_DEG = -90;

/** Everything that the page shows of one recording. */
export interface Run extends Span {
  /** Its warnings include those of the train log and the supervision. */
  result: RecordingResult;
  supervision: Supervision | null;
  traces: Partial<Record<TraceName, Trace>>;
  spectrogram: Spectrogram;
}

export interface RunOptions {
  train?: LoggedTrain;
  offsetS?: number;
  /** That of an earlier run over the same samples. It takes most of the time, and no setting changes it. */
  spectrogram?: Spectrogram;
}

/** Decodes a recording as every command does, and keeps what the decoder saw. */
export async function captureRun(replay: Replay, { train, offsetS, spectrogram }: RunOptions = {}): Promise<Run> {
  const { input, sampleRateHz, startS } = replay.coils;
  const { scaleA, profile } = replay.provenance.settings;
  const signal = recordTraces(SIGNAL_TRACES);
  const spectra = recordSpectrogram(sampleRateHz, scaleA, startS);
  let cycles = 0;

  const onCycle = ({ timeS, leftRe, leftIm, rightRe, rightIm, leftToneA, rightToneA }: Cycle): void => {
    const leftA = Math.hypot(leftRe, leftIm);
    const rightA = Math.hypot(rightRe, rightIm);
    const turnDeg =
      (Math.atan2(rightIm * leftRe - rightRe * leftIm, rightRe * leftRe + rightIm * leftIm) * 180) / Math.PI;
    // Between the pulses the phase is that of the noise.
    const phaseDeg =
      Math.min(leftA, rightA) < profile.rail.minStepA ? NaN : turnDeg < LOWEST_PHASE_DEG ? turnDeg + 360 : turnDeg;
    signal.add(timeS, [leftA, rightA, phaseDeg, leftToneA, rightToneA]);
    cycles++;
  };
  const onFrames = (frames: Uint8Array): void => {
    if (cycles > MAX_HOURS * 3600 * CYCLES_PER_SECOND) {
      throw new InputError(`a page holds up to ${MAX_HOURS} hours; choose a part with --from and --to`);
    }
    const coil = (side: Side): Float32Array => channelOf(frames, input, input[side]);
    if (!spectrogram) spectra.push(coil("left"), coil("right"));
  };
  const result = await replayAll(replay, { onCycle, onFrames });

  const driven = recordTraces(TRAIN_TRACES);
  const supervision = train
    ? superviseSteps(result, train.log, { profile, offsetS }, (step) => {
        const { inputs, unit } = step;
        driven.add(seconds(inputs.cycle), [
          inputs.speedKmh ?? NaN,
          limitOf(step) ?? NaN,
          unit.target?.allowedKmh ?? NaN,
        ]);
      })
    : null;
  result.warnings.push(...(train?.warnings ?? []), ...(supervision?.warnings ?? []));
  return {
    startS,
    endS: result.segments.at(-1)?.endS ?? startS,
    result,
    supervision,
    traces: { ...signal.finish(), ...(supervision && driven.finish()) },
    spectrogram: spectrogram ?? spectra.finish(),
  };
}
