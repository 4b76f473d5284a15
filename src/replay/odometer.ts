import type { TrainLog } from "./train-log.js";

/** A log still tells where the train is this long before its first row and after its last (ours). */
export const REACH_S = 2;

/** The last place in rising `times` that is not after `timeS`; 0 if all are. */
export function rowAt(times: ArrayLike<number>, timeS: number): number {
  let [low, high] = [0, times.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (times[middle] <= timeS) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** The distance that a log's speed adds up to. Reversing counts back. The log may still be growing. */
export class Odometer {
  /** Each change of speed, with the distance at that moment. */
  private readonly times: number[] = [];
  private readonly speedsKmh: number[] = [];
  private readonly distancesKm: number[] = [];
  private row = 0;
  private loggedKmh = Number.NaN;
  private reversing = false;

  constructor(private readonly log: TrainLog) {}

  /** NaN where the log has no speed. */
  kmAt(timeS: number): number {
    this.catchUp();
    const isCovered = timeS >= this.times[0] - REACH_S && timeS <= this.log.timeS[this.row - 1] + REACH_S;
    return isCovered ? this.after(rowAt(this.times, timeS), timeS) : Number.NaN;
  }

  /** The highest speed from one moment up to and including another, whichever way. NaN without a speed. */
  topKmh(fromS: number, toS: number): number {
    if (Number.isNaN(this.kmAt(fromS))) return Number.NaN;
    const speeds = this.speedsKmh.slice(rowAt(this.times, fromS), rowAt(this.times, toS) + 1);
    return speeds.reduce((top, speedKmh) => Math.max(top, Math.abs(speedKmh)), 0);
  }

  private after(change: number, timeS: number): number {
    return this.distancesKm[change] + (this.speedsKmh[change] * (timeS - this.times[change])) / 3600;
  }

  private catchUp(): void {
    const { timeS, speedKmh = [], direction = [] } = this.log;
    for (; this.row < timeS.length; this.row++) {
      if (Number.isFinite(speedKmh[this.row])) this.loggedKmh = speedKmh[this.row];
      if (Number.isFinite(direction[this.row])) this.reversing = direction[this.row] < 0;
      const nowKmh = this.reversing ? -Math.abs(this.loggedKmh) : this.loggedKmh;
      if (Number.isNaN(nowKmh) || nowKmh === this.speedsKmh.at(-1)) continue;
      this.distancesKm.push(this.times.length > 0 ? this.after(this.times.length - 1, timeS[this.row]) : 0);
      this.times.push(timeS[this.row]);
      this.speedsKmh.push(nowKmh);
    }
  }
}
