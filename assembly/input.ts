import { Decimator } from "./dsp/decimator";
import { Stream } from "./dsp/stream";
import { Layout, unpack, unpackStereo16 } from "./dsp/unpack";
import { BLOCK_FRAMES, FIRST_ORDER, Rates } from "./rates";
import { setting } from "./settings";

/** One coil's way in: from the host's bytes to amperes at the middle rate. */
export class Input {
  private peak: f32 = 0;
  private blockPeak: f32 = 0;
  /** How many frames of the block `findClips` has seen. */
  private scanned: i32 = 0;
  private isPastFullScale: bool = false;
  /** Whether a sample of the present cycle was at full scale. */
  clips: bool = false;
  private layout: Layout = new Layout(
    usize(setting("plan.stride")),
    i32(setting("plan.sampleBytes")),
    setting("plan.isFloat") > 0,
    setting("plan.isBigEndian") > 0,
  );
  private integers: Decimator<i16> | null = null;
  private floats: Decimator<f32> | null = null;

  /** `from` is where the host puts this coil's first sample of a block. */
  constructor(
    private from: usize,
    private scaleA: f64,
    rates: Rates,
    private output: Stream,
  ) {
    const factor = rates.firstFactor;
    if (factor > 1 && this.layout.isStereo16) {
      this.integers = new Decimator<i16>(rates.fullHz, factor, FIRST_ORDER, scaleA / 32768, 0, BLOCK_FRAMES);
    } else if (factor > 1) {
      this.floats = new Decimator<f32>(rates.fullHz, factor, FIRST_ORDER, 1, 0, BLOCK_FRAMES);
    }
  }

  take(frames: i32): void {
    const integers = this.integers;
    const floats = this.floats;
    if (integers) {
      this.blockPeak = unpackStereo16(this.from, integers.input.append(frames), frames);
      integers.run(this.output);
    } else {
      const to = (floats ? floats.input : this.output).append(frames);
      this.blockPeak = unpack(this.from, this.layout, f32(this.scaleA), to, frames);
      if (floats) floats.run(this.output);
    }
    this.peak = max(this.peak, this.blockPeak);
    this.scanned = 0;
  }

  /** Looks through the block up to frame `end`, if its peak gives cause. */
  @inline findClips(end: i32): void {
    if (this.blockPeak < this.clipLevel) return;
    const layout = this.layout;
    for (; this.scanned < end && !this.isPastFullScale; this.scanned++) {
      const level = abs(layout.read(this.from + usize(this.scanned) * layout.stride)) / layout.fullScale;
      if (level > 1) this.isPastFullScale = true;
      else if (level >= this.clipLevel) this.clips = true;
    }
  }

  @inline private get clipLevel(): f32 {
    return this.layout.bytes === 1 ? 1 - 1.0 / 128 : 1 - 1.0 / 32768;
  }

  /** Whether the samples reached full scale and stopped there. Floats may lie far beyond it without clipping. */
  get hasClipped(): bool {
    return this.peak >= this.clipLevel && this.peak <= 1;
  }
}
