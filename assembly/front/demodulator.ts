import { Decimator } from "../dsp/decimator";
import { Probe } from "../dsp/probe";
import { Stream } from "../dsp/stream";
import { setting } from "../settings";
import { BLOCK_FRAMES, Rates, SECOND_ORDER } from "./rates";

/** From one signal at the middle rate to its 75 Hz phasor. Each coil has one, and so has their sum. */
export class Demodulator {
  readonly middle: Stream;
  readonly low: Stream;
  /** Its phasor is NaN while a missing sample is in its window. */
  readonly carrier: Probe;
  private decimator: Decimator<f32>;

  constructor(rates: Rates) {
    const capacity = BLOCK_FRAMES / rates.firstFactor + 1;
    // A tone's window, which the beacons may ask for one cycle late.
    const history = 2 * rates.toneWindow.length;
    const decimator = new Decimator<f32>(rates.middleHz, rates.secondFactor, SECOND_ORDER, 1, history, capacity);
    const low = new Stream(rates.lowHz, rates.lowHistory, capacity / rates.secondFactor + 1);
    const carrierHz = setting("filter.carrierHz");
    this.decimator = decimator;
    this.middle = decimator.input;
    this.low = low;
    this.carrier = new Probe(low, carrierHz, rates.carrierWindow, rates.lowGain(carrierHz));
  }

  /** Follows the new block in `middle`. */
  decimate(): void {
    this.decimator.run(this.low);
  }
}
