import type { Side, Span } from "../common/track.js";
import { Extreme } from "./extreme.js";
import { type Pattern, Sampler } from "./sampler.js";

// All figures here are ours.

/** A stretch is probed at this many places, in three successive frames each. */
const [PROBES, RUN] = [192, 3];
/** A stretch lasts under a second in the first minutes, and longer after that, so that a long recording costs little. */
const [EARLY_S, EARLY_STRETCH_S, LATE_STRETCH_S] = [120, 0.75, 4];
/** The top of a wave, and the shoulder under it, as shares of the amplitude. A sine is about as often in either. */
const [TOP, SHOULDER] = [0.08, 0.36];
const [MIN_PILE, MIN_PILE_TO_SHOULDER] = [16, 5];
/** With fewer values than this, it is the rounding that makes a wave flat. */
const MIN_DISTINCT = 12;
/** Clipping that comes back within this time is one span. */
const JOINED_S = 1;

/** Where an input stops following its signal. */
export interface Clipping {
  /** The magnitude at which it was first seen to stop, before any scale. */
  level: number;
  isFullScale: boolean;
  /** In seconds from the first frame. They are known a stretch late. */
  spans: Span[];
}

/** Probes both channels sparsely for clipping. */
export class ClippingWatch {
  readonly sampler: Sampler;
  readonly found: Partial<Record<Side, Clipping>> = {};
  private readonly limits: Record<Side, Limit[]>;

  /** Samples from `fullScale` up to 1 have reached full scale. Floats may lie far beyond it without clipping. */
  constructor(
    private readonly sampleRateHz: number,
    fullScale: number,
  ) {
    const both = (): Limit[] => [1, -1].map((sign) => new Limit(sign, fullScale));
    this.limits = { left: both(), right: both() };
    const [early, late] = [EARLY_STRETCH_S, LATE_STRETCH_S].map((seconds) => probesIn(seconds * sampleRateHz));
    this.sampler = new Sampler({ start: 0, offsets: early }, (left, right, pattern) => {
      this.judge(left, right, pattern);
      const start = pattern.start + pattern.offsets[left.length - 1] + 1;
      return { start, offsets: start < EARLY_S * sampleRateHz ? early : late };
    });
  }

  end(): void {
    const rest = this.sampler.rest();
    if (rest) this.judge(...rest);
  }

  private judge(left: Float32Array, right: Float32Array, pattern: Pattern): void {
    this.judgeSide("left", left, pattern);
    this.judgeSide("right", right, pattern);
  }

  private judgeSide(side: Side, samples: Float32Array, { start, offsets }: Pattern): void {
    let [low, high] = [Infinity, -Infinity];
    for (let at = 0; at < samples.length; at += RUN) {
      if (samples[at] < low) low = samples[at];
      if (samples[at] > high) high = samples[at];
    }
    for (const limit of this.limits[side]) {
      const { sign } = limit;
      const top = sign > 0 ? high : -low;
      const from = limit.clipsFrom(samples, top, (high - low) / 2);
      if (from === undefined) continue;
      const isClipped = (sample: number): boolean => sign * sample >= from;
      const [startS, endS] = [samples.findIndex(isClipped), samples.findLastIndex(isClipped)].map(
        (at) => (start + offsets[at]) / this.sampleRateHz,
      );
      this.found[side] ??= { level: Math.abs(top), isFullScale: limit.isFullScale(top), spans: [] };
      const { spans } = this.found[side];
      const last = spans.at(-1);
      if (last && startS - last.endS < JOINED_S) last.endS = Math.max(last.endS, endS);
      else spans.push({ startS, endS });
    }
  }
}

/** Runs of frames, spread unevenly so that they keep step with no frequency. */
function probesIn(frames: number): Int32Array {
  const slot = Math.max(RUN, Math.floor(frames / PROBES));
  return new Int32Array(PROBES * RUN).map((_, at) => {
    const probe = Math.floor(at / RUN);
    return probe * slot + Math.floor(((probe ** 2 * Math.SQRT2) % 1) * (slot - RUN + 1)) + (at % RUN);
  });
}

/** The upper limit of a channel, or with `sign` -1 the lower one. */
class Limit {
  private readonly extreme = new Extreme();
  private hadFlatTop = false;

  constructor(
    readonly sign: number,
    private readonly fullScale: number,
  ) {}

  isFullScale(value: number): boolean {
    return value >= this.fullScale && value <= 1;
  }

  /**
   * The value from which the samples of a stretch are clipped, if they are. A converter stops at one exact value.
   * An amplifier before it leaves a flat top with noise on it, which counts once two stretches in a row have it.
   */
  clipsFrom(samples: Float32Array, top: number, amplitude: number): number | undefined {
    const { sign, extreme } = this;
    const [topFrom, shoulderFrom] = [top - TOP * amplitude, top - SHOULDER * amplitude];
    let [pile, shoulder] = [0, 0];
    for (let at = 0; at < samples.length; at += RUN) {
      const value = sign * samples[at];
      if (!(value >= shoulderFrom)) continue;
      if (value >= extreme.next) extreme.add(value);
      if (value < topFrom) shoulder++;
      else if (sign * samples[at + 1] >= topFrom && sign * samples[at + 2] >= topFrom) pile++;
    }
    const { hadFlatTop } = this;
    this.hadFlatTop =
      pile >= Math.max(MIN_PILE, MIN_PILE_TO_SHOULDER * shoulder) &&
      amplitude > 0 &&
      new Set(samples).size >= MIN_DISTINCT;
    if (top === extreme.value && (this.isFullScale(top) || extreme.isClipped)) return top;
    return hadFlatTop && this.hadFlatTop ? topFrom : undefined;
  }
}
