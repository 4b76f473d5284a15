import { type FrameLayout, SAMPLE_BYTES } from "../common/samples.js";
import { round, significant } from "../common/text.js";
import { SIDES, type Side, type Span } from "../common/track.js";
import { ClippingWatch } from "./clipping.js";
import { CopyWatch, type Likeness } from "./copy.js";
import { type Lane, laneIn, laneOf } from "./sampler.js";

export interface WiringWarning {
  type: "warning";
  kind: "clipping" | "identical-channels";
  text: string;
}

const LIKENESSES: Record<Likeness, string> = {
  identical: "the channels are identical",
  copy: "one channel is a near copy of the other, with the same noise",
  "inverted copy": "one channel is an inverted copy of the other, with the same noise",
};

/** Looks at a few of the samples on their way in, for clipping and for one coil on both inputs. It only warns. */
export class WiringWatch {
  private readonly copy: CopyWatch;
  private readonly clipping: ClippingWatch;
  private frames = 0;
  private lanes?: { bytes: Uint8Array } & Record<Side, Lane<DataView>>;

  /** `input` says how the frames of `pushBytes` lie. Times count from `startS`. */
  constructor(
    sampleRateHz: number,
    private readonly startS = 0,
    private readonly input?: FrameLayout & Record<Side, number>,
  ) {
    const step = stepOf(input);
    this.copy = new CopyWatch(sampleRateHz, step);
    this.clipping = new ClippingWatch(sampleRateHz, 1 - Math.max(step, 2 ** -15));
  }

  push(left: ArrayLike<number>, right: ArrayLike<number>): void {
    this.take(left.length, laneOf(left), laneOf(right));
  }

  /** The first `count` frames of `bytes`. It is quickest to give the same array each time. */
  pushBytes(bytes: Uint8Array, count: number): void {
    const { input } = this;
    if (!input) return;
    if (this.lanes?.bytes !== bytes) {
      this.lanes = { bytes, left: laneIn(bytes, input, input.left), right: laneIn(bytes, input, input.right) };
    }
    this.take(count, this.lanes.left, this.lanes.right);
  }

  /** Whether the channels have looked like one coil so far. Inverting one would then make a code out of it. */
  get isOneCoil(): boolean {
    return this.copy.likeness !== undefined;
  }

  /** When an input has clipped so far. The last four seconds may not have been judged yet. */
  clippedSpans(side: Side): Span[] {
    const spans = this.clipping.found[side]?.spans ?? [];
    return spans.map(({ startS, endS }) => ({ startS: this.startS + startS, endS: this.startS + endS }));
  }

  end(): WiringWarning[] {
    this.clipping.end();
    const warnings = SIDES.flatMap((side): WiringWarning[] => {
      const found = this.clipping.found[side];
      if (!found) return [];
      const limit = found.isFullScale ? "reaches full scale" : `goes no further than ${significant(found.level, 3)}`;
      const text =
        `the ${side} channel ${limit}, first at ${round(this.startS + found.spans[0].startS, 1)} s: it is probably ` +
        "clipping, which makes its rail look weaker than it is; record with less gain or a wider range";
      return [{ type: "warning", kind: "clipping", text }];
    });
    const { likeness } = this.copy;
    if (!likeness) return warnings;
    const text =
      `${LIKENESSES[likeness]}: this is one coil twice, so the rails cannot check each other, and a code proves ` +
      "nothing; choose both coils with --channels L,R, or record them again";
    return [{ type: "warning", kind: "identical-channels", text }, ...warnings];
  }

  private take<Data>(count: number, left: Lane<Data>, right: Lane<Data>): void {
    this.copy.sampler.push(this.frames, count, left, right);
    this.clipping.sampler.push(this.frames, count, left, right);
    this.frames += count;
  }
}

/** The least difference between two samples; 0 for floats. */
export function stepOf(layout: FrameLayout | undefined): number {
  return !layout || layout.encoding.startsWith("f") ? 0 : 2 ** (1 - 8 * SAMPLE_BYTES[layout.encoding]);
}
