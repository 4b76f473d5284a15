import { Phasor, TURN } from "../dsp/phasor";
import { Probe } from "../dsp/probe";
import { Stream } from "../dsp/stream";
import { Rates } from "../front/rates";
import { onBeacon, onWarning } from "../host";
import { BOTH, CYCLE_RATE_HZ, cycles, setting, settingList } from "../settings";

/** A click or noise is about as strong at every tone. A beacon is this many times stronger than most of them. */
const PROMINENCE: f64 = 4;

/** One ATBVv tone, and the pass that is under way. */
class BeaconTone {
  rightA: f64 = 0;
  private left: Probe;
  private right: Probe;
  private previous: Phasor = new Phasor();
  private lead: Phasor = new Phasor();
  /** Of the pass: its first and last cycle, its peak, the sum of its levels and of its turns. `peakA` 0 for none. */
  private firstAt: i32 = 0;
  private lastAt: i32 = 0;
  private peakA: f64 = 0;
  private areaA: f64 = 0;
  private turns: Phasor = new Phasor();

  private minLevelA: f64 = setting("beacons.minLevelA");
  private tolerance: f64 = setting("beacons.tolerance");
  private minDuration: f64 = cycles("beacons.minDurationS");
  private gap: f64 = cycles("beacons.gapS");

  constructor(
    private frequencyHz: f64,
    rates: Rates,
    left: Stream,
    right: Stream,
  ) {
    this.left = new Probe(left, frequencyHz, rates.toneWindow, rates.middleGain(frequencyHz));
    this.right = new Probe(right, frequencyHz, rates.toneWindow, rates.middleGain(frequencyHz));
  }

  @inline measure(end: i64): void {
    this.previous.set(this.right.phasor.re, this.right.phasor.im);
    this.rightA = this.right.measure(end).magnitude;
  }

  @inline mayBeAudible(end: i64): bool {
    return this.right.levelAt(end) >= this.minLevelA / 2;
  }

  @inline get isQuiet(): bool {
    return this.peakA === 0 && !(this.rightA >= this.minLevelA / 2);
  }

  @inline get isAudible(): bool {
    return this.rightA >= this.minLevelA && this.rightA < Infinity;
  }

  /** Mains harmonics reach both coils, so only what the right coil has more counts. */
  hear(now: i32, end: i64): void {
    const levelA = this.rightA - this.left.levelAt(end);
    if (!(levelA >= this.minLevelA)) return;
    if (this.peakA === 0) this.firstAt = now;
    if (this.peakA > 0 && this.lastAt === now - 1) {
      this.lead.setLead(this.right.phasor, this.previous);
      this.turns.set(this.turns.re + this.lead.re, this.turns.im + this.lead.im);
    }
    this.lastAt = now;
    this.peakA = Math.max(this.peakA, levelA);
    this.areaA += levelA;
  }

  @inline expire(now: i32): void {
    if (this.peakA > 0 && now - this.lastAt > this.gap) this.close();
  }

  close(): void {
    const offsetHz = (this.turns.angle * CYCLE_RATE_HZ) / TURN;
    const isLongEnough = this.turns.magnitude > 0 && this.areaA >= this.minDuration * this.peakA;
    if (isLongEnough && Math.abs(offsetHz) <= this.tolerance * this.frequencyHz) {
      // A cycle's window is centred one cycle back.
      onBeacon(this.firstAt - 1.5, this.lastAt - 0.5, this.frequencyHz, this.frequencyHz + offsetHz, this.peakA);
    }
    this.peakA = 0;
    this.areaA = 0;
    this.turns.set(0, 0);
  }
}

/** ATBVv: beacons outside the right rail send one of five tones, for 30 ms or more (RIS; the time is ours). */
export class Beacons {
  private tones: BeaconTone[] = [];
  private isQuiet: bool = true;
  private previousEnd: i64 = 0;

  constructor(rates: Rates, left: Stream, right: Stream) {
    const frequenciesHz = settingList("beacons.frequenciesHz");
    for (let i = 0; i < frequenciesHz.length; i++) {
      if (rates.carries(frequenciesHz[i])) this.tones.push(new BeaconTone(frequenciesHz[i], rates, left, right));
    }
    if (this.tones.length < frequenciesHz.length) onWarning("beacon-rate", BOTH);
  }

  /** A pass lasts three cycles or more. So while all is quiet every second one is enough, with a look back. */
  push(now: i32, end: i64): void {
    const tones = this.tones;
    if (this.isQuiet && (now & 1) === 0) {
      for (let i = 0; i < tones.length; i++) if (tones[i].mayBeAudible(end)) this.isQuiet = false;
      if (!this.isQuiet) this.listen(now - 1, this.previousEnd);
    }
    if (!this.isQuiet) this.listen(now, end);
    this.previousEnd = end;
  }

  finish(): void {
    for (let i = 0; i < this.tones.length; i++) this.tones[i].close();
  }

  private listen(now: i32, end: i64): void {
    const tones = this.tones;
    let isQuiet = (now & 1) === 0;
    for (let i = 0; i < tones.length; i++) tones[i].measure(end);
    for (let i = 0; i < tones.length; i++) {
      if (tones[i].isAudible && this.standsOut(tones[i])) tones[i].hear(now, end);
      tones[i].expire(now);
      if (!tones[i].isQuiet) isQuiet = false;
    }
    this.isQuiet = isQuiet;
  }

  private standsOut(tone: BeaconTone): bool {
    let weaker = 0;
    for (let i = 0; i < this.tones.length; i++) weaker += i32(this.tones[i].rightA * PROMINENCE <= tone.rightA);
    return 2 * weaker >= this.tones.length || this.tones.length === 1;
  }
}
