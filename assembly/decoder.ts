import { Beacons } from "./beacons";
import { CodeFinder } from "./code-finder";
import { CoilCheck } from "./coil-check";
import { Demodulator } from "./demodulator";
import { onCycle, onSamples, onWarning } from "./host";
import { Input } from "./input";
import { Notches } from "./notches";
import { Rates } from "./rates";
import { CYCLE_RATE_HZ, LEFT, RIGHT, setting } from "./settings";
import { SumPath } from "./sum-path";
import { TestTones } from "./test-tones";
import { Wiring } from "./wiring";

/** All that belongs to one coil before the code is looked for. The two share no state. */
export class Coil {
  readonly demodulator: Demodulator;
  readonly input: Input;
  readonly check: CoilCheck;
  readonly notches: Notches = new Notches();

  constructor(channel: i32, from: usize, scaleA: f64, rates: Rates) {
    const demodulator = new Demodulator(rates);
    this.demodulator = demodulator;
    this.input = new Input(from, scaleA, rates, demodulator.middle);
    this.check = new CoilCheck(channel, Math.sign(scaleA), demodulator.low);
  }
}

/** The kernels in their order: the block-wise front end, then one decision for every 10 ms that it completes. */
export class Decoder {
  readonly left: Coil;
  readonly right: Coil;
  readonly sum: SumPath;
  readonly tones: TestTones;
  readonly beacons: Beacons;
  readonly codes: CodeFinder;
  private wiring: Wiring;
  private rates: Rates;
  private frames: i64 = 0;
  /** The last cycle that was run. Cycle n sees the samples before n × 10 ms. */
  private cycle: i32 = 0;
  private traces: bool = setting("plan.traces") > 0;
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
    this.codes = new CodeFinder(tones.fast);
    this.wiring = new Wiring(leftScaleA / rightScaleA);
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
      const blockEnd = frames - i32(max(0, this.frames - i64(due)));
      this.left.input.findClips(blockEnd);
      this.right.input.findClips(blockEnd);
      if (due > f64(this.frames)) return;
      const middleEnd = i64(due) / rates.firstFactor;
      this.decide(++this.cycle, middleEnd, middleEnd / rates.secondFactor);
    }
  }

  finish(): void {
    this.codes.finish(this.cycle);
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
    const leftCarrier = this.left.demodulator.carrier.measure(lowEnd);
    const rightCarrier = this.right.demodulator.carrier.measure(lowEnd);
    const isMuted = now <= this.fillCycles || !leftCarrier.isKnown || !rightCarrier.isKnown;
    this.sum.check(now, lowEnd, leftCarrier, rightCarrier);
    this.left.check.push(now, lowEnd);
    this.right.check.push(now, lowEnd);
    const left = this.left.notches;
    const right = this.right.notches;
    this.tones.push(now, middleEnd, lowEnd, Math.max(left.peakA, right.peakA), isMuted);
    this.beacons.push(now, middleEnd);
    if (isMuted) {
      left.reset();
      right.reset();
    } else {
      left.clean(leftCarrier);
      right.clean(rightCarrier);
      this.wiring.push(leftCarrier, rightCarrier);
    }
    const isCorrupt = this.sum.watch.isFaulty || this.left.check.isFaulty || this.right.check.isFaulty;
    if (isMuted || isCorrupt) this.codes.reset(now);
    else this.codes.push(now, left.phasor, right.phasor);
    if (this.traces) {
      onCycle(
        now,
        left.phasor.re,
        left.phasor.im,
        right.phasor.re,
        right.phasor.im,
        this.tones.leftA,
        this.tones.rightA,
        isMuted ? 0 : leftCarrier.re,
        isMuted ? 0 : leftCarrier.im,
        isMuted ? 0 : rightCarrier.re,
        isMuted ? 0 : rightCarrier.im,
        this.left.input.clips,
        this.right.input.clips,
      );
    }
    this.left.input.clips = false;
    this.right.input.clips = false;
  }
}
