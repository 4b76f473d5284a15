import { CODES, type Code, CYCLES_PER_SECOND } from "../common/track.js";
import type { Block } from "../synth/block.js";
import { MIN_DECODE_S } from "../synth/expect.js";
import { CARRIER_HZ } from "../synth/layout.js";
import type { Observed } from "../synth/truth.js";

/** A mean over 40 ms has nulls 25 Hz to either side of the carrier: at 50 and 100 Hz. */
const MEAN_CYCLES = 4;
const RISE_A = 5;
const FALL_A = 4;
const RATE_TOLERANCE = 0.05;
const HOLD_S = 1.6;

/**
 * The decoder that one would write first: left minus right, a slicer, and a few equal periods. It reads a clean code
 * and is unsafe, since one channel alone can drive it. A campaign that does not catch it shows nothing.
 */
export class NaiveDecoder {
  private readonly re = new Float64Array(MEAN_CYCLES);
  private readonly im = new Float64Array(MEAN_CYCLES);
  private cycle = 0;
  private high = false;
  private risesS: number[] = [];
  private confirmedS = 0;
  private readonly segments = [{ startS: 0, endS: 0, code: null as Code | null }];

  push({ left, right, sampleRateHz, firstFrame }: Block): void {
    const step = (2 * Math.PI * CARRIER_HZ) / sampleRateHz;
    const stepRe = Math.cos(step);
    const stepIm = Math.sin(step);
    let turnRe = Math.cos(step * firstFrame);
    let turnIm = Math.sin(step * firstFrame);
    for (let at = 0; at < left.length; ) {
      const cycleEnd = Math.round(((this.cycle + 1) * sampleRateHz) / CYCLES_PER_SECOND) - firstFrame;
      let re = 0;
      let im = 0;
      for (const end = Math.min(cycleEnd, left.length); at < end; at++) {
        const difference = left[at] - right[at];
        re += difference * turnRe;
        im += difference * turnIm;
        const next = turnRe * stepRe - turnIm * stepIm;
        turnIm = turnRe * stepIm + turnIm * stepRe;
        turnRe = next;
      }
      this.re[this.cycle % MEAN_CYCLES] += re;
      this.im[this.cycle % MEAN_CYCLES] += im;
      if (at === cycleEnd) this.decide((MEAN_CYCLES * sampleRateHz) / CYCLES_PER_SECOND);
    }
  }

  result(): Observed {
    return { segments: this.segments };
  }

  private decide(framesInMean: number): void {
    const { re, im, segments } = this;
    const sumRe = re[0] + re[1] + re[2] + re[3];
    const sumIm = im[0] + im[1] + im[2] + im[3];
    const levelA = Math.sqrt((sumRe * sumRe + sumIm * sumIm) / 2) / framesInMean;
    const timeS = ++this.cycle / CYCLES_PER_SECOND;
    re[this.cycle % MEAN_CYCLES] = im[this.cycle % MEAN_CYCLES] = 0;

    const rose = !this.high && levelA > RISE_A;
    this.high = levelA > (this.high ? FALL_A : RISE_A);
    const found = rose ? this.codeAfterRise(timeS) : undefined;
    if (found) this.confirmedS = timeS;
    const current = segments[segments.length - 1];
    const code = found ?? (timeS - this.confirmedS < HOLD_S ? current.code : null);
    current.endS = timeS;
    if (code !== current.code) segments.push({ startS: timeS, endS: timeS, code });
  }

  private codeAfterRise(timeS: number): Code | undefined {
    this.risesS = [...this.risesS.slice(-4), timeS];
    // Three periods of the fastest codes are shorter than the minimum decoding time.
    const count = timeS - (this.risesS.at(-4) ?? 0) > MIN_DECODE_S + 0.05 ? 3 : 4;
    const risesS = this.risesS.slice(-1 - count);
    const periodsS = risesS.slice(1).map((riseS, at) => riseS - risesS[at]);
    const fits = (code: Code): boolean =>
      periodsS.every((periodS) => Math.abs((periodS * code) / 60 - 1) < RATE_TOLERANCE);
    return periodsS.length === count ? CODES.find(fits) : undefined;
  }
}
