import { EDGES_KEPT, EdgeFinder } from "./edges";
import { cycles, setting } from "./settings";

/** Three whole periods: what a section of four periods is sure to give, wherever its keying starts. */
export const FULL_EDGES: i32 = 7;
/** One whole period. */
export const PERIOD_EDGES: i32 = 3;

/** Pulses from 40 a minute up are looked at, so that a wrong rate can be named. In cycles. */
const MAX_PERIOD: f64 = 150;
const MAX_SPAN: f64 = 300;
/** How many extra edges may lie within one period. */
const MAX_EXTRA_EDGES: i32 = 12;
/** An extra pulse may be passed over if its area is below this share of a true one's. */
const MAX_EXTRA_AREA: f64 = 0.6;
/** A train is made this much longer than it must be, where it can: a rail may measure it shorter. In cycles. */
const SPARE_SPAN: f64 = 5;

/** Edges that rise and fall in turn, oldest first, in cycles. */
export class Train {
  count: i32 = 0;
  firstRises: bool = false;
  readonly times: StaticArray<f64> = new StaticArray<f64>(EDGES_KEPT);

  get start(): f64 {
    return this.times[0];
  }

  get end(): f64 {
    return this.times[this.count - 1];
  }

  @inline rises(index: i32): bool {
    return this.firstRises === ((index & 1) === 0);
  }

  /** The mean time from the even edges (0) or the odd ones (1) to the next. NaN where there is none. */
  meanPhase(parity: i32): f64 {
    let sum: f64 = 0;
    for (let i = parity; i + 1 < this.count; i += 2) sum += this.times[i + 1] - this.times[i];
    return sum / ((this.count - parity) >> 1);
  }

  copy(other: Train): void {
    this.count = other.count;
    this.firstRises = other.firstRises;
    for (let i = 0; i < other.count; i++) this.times[i] = other.times[i];
  }

  /** Of the two edges that lie furthest apart. */
  distanceFrom(other: Train): f64 {
    let distance: f64 = 0;
    for (let i = 0; i < this.count; i++) distance = Math.max(distance, Math.abs(this.times[i] - other.times[i]));
    return distance;
  }
}

/** Picks from a finder's edges the train that keeps a steady beat and ends at the newest one. */
export class TrainPicker {
  readonly train: Train = new Train();
  /** The most edges that the last pick found in step. */
  inStep: i32 = 0;
  /** STMA-19959, and the error of locating an edge. */
  readonly minSpan: f64 = cycles("timing.minDecodeS") + cycles("timing.edgeErrorS");
  private tolerance: f64 = setting("pulses.periodTolerance");
  /** The picked edges by their age in the finder, newest first. */
  private ages: StaticArray<i32> = new StaticArray<i32>(EDGES_KEPT);

  /** Enough evidence for a new code. */
  pickFull(edges: EdgeFinder): bool {
    return this.pick(edges, FULL_EDGES, this.minSpan);
  }

  /** The same, and longer than the last one by `factor`. */
  pickLonger(edges: EdgeFinder, factor: f64): bool {
    return this.pick(edges, this.train.count + 1, Math.min(factor * (this.train.end - this.train.start), MAX_SPAN));
  }

  pickPeriod(edges: EdgeFinder): bool {
    return this.pick(edges, PERIOD_EDGES, 0);
  }

  pickNewest(edges: EdgeFinder): void {
    this.ages[0] = 0;
    this.copy(edges, 1);
  }

  /** The shortest period goes first: with every second pulse passed over, code 147 would be 75 (STMA-9044). */
  private pick(edges: EdgeFinder, minCount: i32, minSpan: f64): bool {
    this.inStep = min(edges.count, 2);
    for (let same = 2; same <= 2 + MAX_EXTRA_EDGES && same < edges.count; same += 2) {
      if (edges.time(0) - edges.time(same) > MAX_PERIOD) break;
      for (let opposite = 1; opposite < same; opposite += 2) {
        this.ages[0] = 0;
        this.ages[1] = opposite;
        this.ages[2] = same;
        const count = this.extend(edges, minCount, minSpan > 0 ? minSpan + SPARE_SPAN : 0);
        if (!this.passesOverLittle(edges, count)) continue;
        this.inStep = max(this.inStep, count);
        if (count < minCount || this.span(edges, count) < minSpan) continue;
        this.copy(edges, count);
        return true;
      }
    }
    return false;
  }

  /** Adds older edges to the first three for as long as one lies where it is due. Returns how many there are. */
  private extend(edges: EdgeFinder, wantedCount: i32, wantedSpan: f64): i32 {
    let count = PERIOD_EDGES;
    while (count < wantedCount || this.span(edges, count) < wantedSpan) {
      const periods = (count - 1) >> 1;
      const period = this.span(edges, 2 * periods + 1) / periods;
      const due = edges.time(this.ages[count - 2]) - period;
      let best = -1;
      let error = this.tolerance * period;
      for (let age = this.ages[count - 1] + 1; age < edges.count && edges.time(age) > due - error; age += 2) {
        if (edges.time(age) >= due + error) continue;
        best = age;
        error = Math.abs(edges.time(age) - due);
      }
      if (best < 0) break;
      this.ages[count++] = best;
    }
    return count;
  }

  private passesOverLittle(edges: EdgeFinder, count: i32): bool {
    if (this.ages[count - 1] === count - 1) return true;
    let swing: f64 = Infinity;
    for (let i = 0; i < count; i++) swing = Math.min(swing, edges.swing(this.ages[i]));
    const newestPhase = this.span(edges, 2);
    const shorterPhase = Math.min(newestPhase, this.span(edges, 3) - newestPhase);
    for (let i = 1; i < count; i++) {
      for (let age = this.ages[i - 1] + 1; age < this.ages[i]; age += 2) {
        const area = Math.min(edges.swing(age), edges.swing(age + 1)) * (edges.time(age) - edges.time(age + 1));
        if (area > MAX_EXTRA_AREA * swing * shorterPhase) return false;
      }
    }
    return true;
  }

  private span(edges: EdgeFinder, count: i32): f64 {
    return edges.time(0) - edges.time(this.ages[count - 1]);
  }

  private copy(edges: EdgeFinder, count: i32): void {
    const train = this.train;
    train.count = count;
    train.firstRises = edges.newestRises === ((count & 1) === 1);
    for (let i = 0; i < count; i++) train.times[i] = edges.time(this.ages[count - 1 - i]);
  }
}
