import { Phasor } from "./dsp/phasor";
import { Demodulator } from "./front/demodulator";
import { Input } from "./front/input";
import { Notches } from "./front/notches";
import { Rates } from "./front/rates";
import { onSamples } from "./host";
import { Beacons } from "./monitors/beacons";
import { CoilCheck } from "./monitors/coil-check";
import { SumPath } from "./monitors/sum-path";
import { TestTones } from "./monitors/test-tones";
import { Wiring } from "./monitors/wiring";
import { Rail } from "./rail/rail";
import { CYCLE_RATE_HZ, LEFT, RIGHT, setting } from "./settings";
import { Trace } from "./trace";
import { Vote } from "./vote/vote";

/** One channel, from its bytes to its rail's code. The two share no state. */
export class Coil {
  readonly demodulator: Demodulator;
  readonly input: Input;
  readonly check: CoilCheck;
  readonly notches: Notches = new Notches();
  readonly rail: Rail = new Rail();

  constructor(channel: i32, from: usize, scaleA: f64, rates: Rates) {
    const demodulator = new Demodulator(rates);
    this.demodulator = demodulator;
    this.input = new Input(from, scaleA, rates, demodulator.middle);
    this.check = new CoilCheck(channel, Math.sign(scaleA), demodulator.low);
  }

  /** One cycle, up to sample `lowEnd`. Until the carrier's window `isFilled`, the phasor means nothing. */
  @inline decide(now: i32, lowEnd: i64, isFilled: bool): Phasor {
    const carrier = this.demodulator.carrier.measure(lowEnd);
    this.check.push(now, lowEnd);
    if (isFilled && carrier.isKnown) {
      this.notches.clean(carrier);
      this.rail.push(now, this.notches.phasor);
    } else {
      this.notches.reset();
      this.rail.skip(now);
    }
    return carrier;
  }
}

/** The kernels in their order: the block-wise front end, then one decision for every 10 ms that it completes. */
export class Decoder {
  readonly left: Coil;
  readonly right: Coil;
  readonly sum: SumPath;
  readonly tones: TestTones;
  readonly beacons: Beacons;
  readonly trace: Trace = new Trace();
  private vote: Vote;
  private wiring: Wiring;
  private rates: Rates;
  private frames: i64 = 0;
  /** The last cycle that was run. Cycle n sees the samples before n × 10 ms. */
  private cycle: i32 = 0;
  private showsSamples: bool = setting("plan.showsSamples") > 0;
  private fillCycles: i32;

  constructor(block: usize) {
    const rates = new Rates();
    const leftScaleA = setting("plan.leftScaleA");
    const rightScaleA = setting("plan.rightScaleA");
    const left = new Coil(LEFT, block + usize(setting("plan.leftOffset")), leftScaleA, rates);
    const right = new Coil(RIGHT, block + usize(setting("plan.rightOffset")), rightScaleA, rates);
    const tones = new TestTones(rates, left.demodulator, right.demodulator);
    this.rates = rates;
    this.left = left;
    this.right = right;
    this.tones = tones;
    this.sum = new SumPath(rates);
    this.beacons = new Beacons(rates, left.demodulator.middle, right.demodulator.middle);
    this.vote = new Vote(left.rail, right.rail, tones.fast);
    this.wiring = new Wiring();
    this.fillCycles = rates.fillCycles;
  }

  process(frames: i32): void {
    const rates = this.rates;
    const middleFrom = this.left.demodulator.middle.end;
    const lowFrom = this.left.demodulator.low.end;
    this.left.input.take(frames);
    this.right.input.take(frames);
    this.left.demodulator.decimate();
    this.right.demodulator.decimate();
    if (this.showsSamples) this.showSamples(middleFrom, lowFrom);
    this.sum.take(this.left.demodulator, this.right.demodulator);
    this.frames += frames;
    for (;;) {
      // From the cycle's number each time, so that no error adds up.
      const due = ((this.cycle + 1) * rates.fullHz) / CYCLE_RATE_HZ;
      if (due > f64(this.frames)) return;
      const middleEnd = i64(due) / rates.firstFactor;
      this.decide(++this.cycle, middleEnd, middleEnd / rates.secondFactor);
    }
  }

  finish(): void {
    this.vote.finish(this.cycle);
    this.beacons.finish();
    this.tones.finish();
    this.wiring.finish();
  }

  private showSamples(middleFrom: i64, lowFrom: i64): void {
    const left = this.left.demodulator;
    const right = this.right.demodulator;
    onSamples(false, left.middle.at(middleFrom), right.middle.at(middleFrom), i32(left.middle.end - middleFrom));
    onSamples(true, left.low.at(lowFrom), right.low.at(lowFrom), i32(left.low.end - lowFrom));
  }

  private decide(now: i32, middleEnd: i64, lowEnd: i64): void {
    const isFilled = now > this.fillCycles;
    const leftCarrier = this.left.decide(now, lowEnd, isFilled);
    const rightCarrier = this.right.decide(now, lowEnd, isFilled);
    const isMuted = !isFilled || !leftCarrier.isKnown || !rightCarrier.isKnown;
    const left = this.left.notches;
    const right = this.right.notches;
    this.sum.check(now, lowEnd, leftCarrier, rightCarrier);
    this.tones.push(now, middleEnd, lowEnd, Math.max(left.peakA, right.peakA), isMuted);
    this.beacons.push(now, middleEnd);
    if (!isMuted) this.wiring.push(leftCarrier, rightCarrier);
    const isCorrupt = this.sum.watch.isFaulty || this.left.check.isFaulty || this.right.check.isFaulty;
    this.vote.decide(now, isCorrupt || this.tones.fast.isFaulty);
    if (!this.trace.isOn) return;
    this.trace.write(LEFT, left.phasor, leftCarrier, isMuted, this.tones.leftA);
    this.trace.write(RIGHT, right.phasor, rightCarrier, isMuted, this.tones.rightA);
    this.trace.endCycle();
  }
}
