import { InputError } from "../common/errors.js";
import { frameBytes } from "../common/samples.js";
import { printable, round } from "../common/text.js";
import { copyChannel } from "../recording/floats.js";
import type { Recording } from "../recording/recording.js";
import type { Tap } from "./channels.js";
import { secondsBetween } from "./clock.js";

/** Refuses two files that do not run on one clock: the phase between the coils would be false. */
export function checkPair(left: Recording, right: Recording): void {
  const names = `${printable(left.name)} and ${printable(right.name)}`;
  if (Math.abs(left.sampleRateHz / right.sampleRateHz - 1) > 1e-6) {
    throw new InputError(
      `${names} have different rates, ${left.sampleRateHz} and ${right.sampleRateHz} Hz; resample one of them`,
    );
  }
  // A clock in whole seconds may be the moment at which the file was saved.
  const [one, other] = [left, right].map(({ clock }) => (clock?.resolutionS ? undefined : clock));
  const apartS = Math.abs(
    one && other ? secondsBetween(one, other) : Number(left.firstTimeS) - Number(right.firstTimeS),
  );
  // Loggers that sample their channels in turn start them less than one interval apart.
  if (apartS * left.sampleRateHz > 0.99) {
    throw new InputError(`${names} start ${round(apartS, 6)} s apart; cut them so that they start together`);
  }
}

/** A channel from each of two files, as stereo frames of 32-bit floats, for as long as both last. */
export async function* pairedFrames(taps: readonly [Tap, Tap], first: number): AsyncGenerator<Uint8Array> {
  const streams = taps.map(({ recording }) => recording.frames(first));
  const sizes = taps.map(({ recording }) => frameBytes(recording.layout));
  const held: Uint8Array[] = taps.map(() => new Uint8Array(0));
  let paired = new Float32Array(0);
  try {
    for (;;) {
      for (const [side, stream] of streams.entries()) {
        if (held[side].length === 0) held[side] = (await stream.next()).value ?? held[side];
      }
      const count = Math.min(...held.map(({ length }, side) => length / sizes[side]));
      if (count === 0) break;
      if (2 * count > paired.length) paired = new Float32Array(2 * count);
      for (const [side, { recording, channel }] of taps.entries()) {
        copyChannel(held[side].subarray(0, count * sizes[side]), recording.layout, channel, paired.subarray(side), 2);
        held[side] = held[side].subarray(count * sizes[side]);
      }
      yield new Uint8Array(paired.buffer, 0, 2 * count * paired.BYTES_PER_ELEMENT);
    }
    taps[held.findIndex(({ length }) => length > 0)]?.recording.warnings.add(
      "it is longer than the other coil's file; the rest is left out",
    );
  } finally {
    for (const stream of streams) await stream.return(undefined);
  }
}
