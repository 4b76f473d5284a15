import { Decimator } from "../dsp/decimator";
import { Stream } from "../dsp/stream";
import { Layout, unpack, unpackStereo16 } from "../dsp/unpack";
import { setting } from "../settings";
import { BLOCK_FRAMES, FIRST_ORDER, Rates } from "./rates";

/** One coil's way in: from the host's bytes to amperes at the middle rate. */
export class Input {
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
      unpackStereo16(this.from, this.layout, integers.input.append(frames), frames);
      integers.run(this.output);
    } else {
      const to = (floats ? floats.input : this.output).append(frames);
      unpack(this.from, this.layout, f32(this.scaleA), to, frames);
      if (floats) floats.run(this.output);
    }
  }
}
