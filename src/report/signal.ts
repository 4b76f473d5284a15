// The traces of the coils' signal, from the decoder's cycles.
import { CYCLES_PER_SECOND } from "../common/track.js";
import type { Cycle } from "../decoder/types.js";
import type { Profile } from "../profile/profile.js";
import { type Trace, TraceRecorder } from "./trace.js";

export type SignalTraceName = "leftA" | "rightA" | "phaseDeg" | "leftToneA" | "rightToneA";

/** Phases run from here, so that neither opposed nor in-phase carriers lie on the wrap. */
export const LOWEST_PHASE_DEG = -90;

export interface SignalRecorder {
  add(cycle: Cycle): void;
  lengthS(): number;
  finish(): Partial<Record<SignalTraceName, Trace>>;
}

export function recordSignal({ rail, testTone }: Profile): SignalRecorder {
  const [left, right, phase, leftTone, rightTone] = Array.from({ length: 5 }, () => new TraceRecorder());
  // Between the pulses the phase is that of the noise.
  const phaseFromA = rail.minHighA / 2;
  let cycles = 0;
  return {
    add({ timeS, leftRe, leftIm, rightRe, rightIm, leftToneA, rightToneA }) {
      const leftA = Math.sqrt(leftRe * leftRe + leftIm * leftIm);
      const rightA = Math.sqrt(rightRe * rightRe + rightIm * rightIm);
      const turnDeg =
        Math.min(leftA, rightA) < phaseFromA
          ? NaN
          : (Math.atan2(rightIm * leftRe - rightRe * leftIm, rightRe * leftRe + rightIm * leftIm) * 180) / Math.PI;
      left.add(timeS, leftA);
      right.add(timeS, rightA);
      phase.add(timeS, turnDeg < LOWEST_PHASE_DEG ? turnDeg + 360 : turnDeg);
      leftTone.add(timeS, leftToneA);
      rightTone.add(timeS, rightToneA);
      cycles++;
    },
    lengthS: () => cycles / CYCLES_PER_SECOND,
    finish() {
      const tones = { leftToneA: leftTone.finish(), rightToneA: rightTone.finish() };
      // A tone that is due and missing is worth seeing too.
      const showsTone =
        typeof testTone.levelA === "number" || Object.values(tones).some((it) => it && hasTone(it, testTone));
      return { leftA: left.finish(), rightA: right.finish(), phaseDeg: phase.finish(), ...(showsTone && tones) };
    },
  };
}

/** Noise reaches the level of a tone too, but does not stay at it. */
function hasTone({ values, perSecond }: Trace, { autoMinA, autoSteadyS, tolerance }: Profile["testTone"]): boolean {
  let from = 0;
  return values.some((levelA, at) => {
    if (!(levelA >= autoMinA && Math.abs(levelA - values[from]) <= tolerance * values[from])) from = at;
    return at - from >= autoSteadyS * perSecond;
  });
}
