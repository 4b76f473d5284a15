import { InputError } from "../common/errors.js";
import { type FrameLayout, frameBytes } from "../common/samples.js";
import { printable, round } from "../common/text.js";
import type { Side } from "../common/track.js";
import { channelOf } from "../recording/floats.js";
import type { Recording } from "../recording/recording.js";
import { chooseTaps, type Tap } from "./channels.js";
import type { CoilOptions } from "./options.js";
import { checkPair, pairedFrames } from "./pair.js";

/** The two coil signals of a recording, as the file has them: not yet scaled or inverted. */
export interface Coils {
  sampleRateHz: number;
  /** The time of the first frame of `frames`. */
  startS: number;
  /** How the frames lie, and which channels (from 0) are the coils. */
  input: FrameLayout & Record<Side, number>;
  invert?: Side;
  taps: Record<Side, Tap>;
  /** False for a pipe, which gives its frames once. */
  repeatable: boolean;
  /** The chosen part, or else the `whole` recording. A block may be overwritten once the next is asked for. */
  frames(whole?: boolean): AsyncGenerator<Uint8Array>;
  /** What the readers have found so far. */
  warnings(): string[];
}

/** Chooses the coils among the channels. With both coils in one recording, `left` and `right` are the same. */
export function coilsOf(left: Recording, right: Recording, options: CoilOptions, repeatable: boolean): Coils {
  const together = left === right;
  if (!together) checkPair(left, right);
  const taps = chooseTaps(left, right, options.channels);
  const input: Coils["input"] = together
    ? { ...left.layout, left: taps.left.channel, right: taps.right.channel }
    : { encoding: "f32le", channelCount: 2, left: 0, right: 1 };
  const read = (first: number): AsyncGenerator<Uint8Array> =>
    together ? left.frames(first) : pairedFrames([taps.left, taps.right], first);
  const { sampleRateHz } = left;
  return {
    sampleRateHz,
    startS: Math.round((options.fromS ?? 0) * sampleRateHz) / sampleRateHz,
    input,
    invert: options.invert,
    taps,
    repeatable,
    frames: (whole) => partOf({ ...left, layout: input, frames: (first = 0) => read(first) }, whole ? {} : options),
    warnings: () =>
      together
        ? [...left.warnings]
        : [left, right].flatMap(({ name, warnings }) => [...warnings].map((text) => `${printable(name)}: ${text}`)),
  };
}

/** The frames from `fromS` to `toS`. A part with no frames at all is refused. */
export async function* partOf(
  recording: Recording,
  { fromS = 0, toS = Infinity }: Pick<CoilOptions, "fromS" | "toS">,
): AsyncGenerator<Uint8Array> {
  const [first, last] = [fromS, toS].map((seconds) => Math.round(seconds * recording.sampleRateHz));
  if (!(first >= 0)) throw new InputError(`--from must be 0 s or more, not ${fromS}`);
  if (!(last > first)) throw new InputError(`--to (${toS} s) must come after --from (${fromS} s)`);
  let wanted = (last - first) * frameBytes(recording.layout);
  let empty = true;
  for await (const block of recording.frames(first)) {
    empty = false;
    yield block.length > wanted ? block.subarray(0, wanted) : block;
    wanted -= block.length;
    if (wanted <= 0) return;
  }
  if (!empty) return;
  const cause =
    first > 0
      ? `it ends before ${round(fromS, 3)} s; give an earlier --from`
      : "it has a header but no samples; export it again";
  throw new InputError(`${printable(recording.name)}: ${cause}`);
}

/** Both coils in amperes, with the inversion applied, in new arrays. A missing value is not finite. */
export async function* ampereBlocks(
  coils: Coils,
  scaleA: number,
  rightScaleA = scaleA,
): AsyncGenerator<Record<Side, Float32Array>> {
  for await (const frames of coils.frames()) {
    const coil = (side: Side): Float32Array =>
      channelOf(
        frames,
        coils.input,
        coils.input[side],
        (coils.invert === side ? -1 : 1) * (side === "left" ? scaleA : rightScaleA),
      );
    yield { left: coil("left"), right: coil("right") };
  }
}
