import { InputError } from "../common/errors.js";
import { printable, round } from "../common/text.js";
import { channelOf } from "../recording/floats.js";
import type { Recording } from "../recording/recording.js";
import type { Tap } from "./channels.js";

/** Refuses two files that do not run on one clock: the phase between the coils would be false. */
export function checkPair(left: Recording, right: Recording): void {
  const names = `${printable(left.name)} and ${printable(right.name)}`;
  if (Math.abs(left.sampleRateHz / right.sampleRateHz - 1) > 1e-6) {
    throw new InputError(
      `${names} have different rates, ${left.sampleRateHz} and ${right.sampleRateHz} Hz; resample one of them`,
    );
  }
  const apartS = Math.abs((left.firstTimeS ?? Number.NaN) - (right.firstTimeS ?? Number.NaN));
  // Loggers that sample their channels in turn start them less than one interval apart.
  if (apartS * left.sampleRateHz > 0.99) {
    throw new InputError(`${names} start ${round(apartS, 6)} s apart; cut them so that they start together`);
  }
}

/** A channel from each of two files, as stereo frames of 32-bit floats, for as long as both last. */
export async function* pairedFrames(taps: readonly [Tap, Tap], first: number): AsyncGenerator<Uint8Array> {
  const streams = taps.map(({ recording }) => recording.frames(first));
  const held: Float32Array[] = taps.map(() => new Float32Array(0));
  try {
    for (;;) {
      for (const [side, { recording, channel }] of taps.entries()) {
        const next = held[side].length === 0 ? await streams[side].next() : null;
        if (next && !next.done) held[side] = channelOf(next.value, recording.layout, channel);
      }
      const [left, right] = held;
      const count = Math.min(left.length, right.length);
      if (count === 0) break;
      const frames = new Float32Array(2 * count);
      for (let at = 0; at < count; at++) {
        frames[2 * at] = left[at];
        frames[2 * at + 1] = right[at];
      }
      [held[0], held[1]] = [left.subarray(count), right.subarray(count)];
      yield new Uint8Array(frames.buffer);
    }
    taps[held.findIndex(({ length }) => length > 0)]?.recording.warnings.add(
      "it is longer than the other coil's file; the rest is left out",
    );
  } finally {
    for (const stream of streams) await stream.return(undefined);
  }
}
