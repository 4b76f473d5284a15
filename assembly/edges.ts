import { cycles, setting } from "./settings";

const LEVELS_KEPT: i32 = 64;
export const EDGES_KEPT: i32 = 64;

/** An edge is located again when its swing has grown this much: what came first was a ripple. */
const REGROWTH: f64 = 1.6;

/**
 * Finds where a level turns from low to high and back. It follows the level's own extremes, so it needs no fixed
 * threshold. Its edges are only proposals: each rail must find them again in its own samples.
 */
export class EdgeFinder {
  /** How many edges are kept. They rise and fall in turn; number 0 is the newest. */
  count: i32 = 0;
  newestRises: bool = false;
  private newest: i32 = 0;
  private times: StaticArray<f64> = new StaticArray<f64>(EDGES_KEPT);
  private swings: StaticArray<f64> = new StaticArray<f64>(EDGES_KEPT);
  private levels: StaticArray<f64> = new StaticArray<f64>(LEVELS_KEPT);

  private isHigh: bool = false;
  /** The extreme of the phase before, and of this one so far. NaN until the first level. */
  private origin: f64 = NaN;
  private extreme: f64 = 0;
  private extremeAt: i32 = 0;
  private locatedSwing: f64 = 0;
  /** Cycles until the edge has passed through the filter and can be located. */
  private wait: i32 = 0;

  private minSwingA: f64 = setting("pulses.minSwingA");
  private fallTo: f64 = setting("pulses.fallTo");
  private sureRiseA: f64 = setting("rail.minStepA");
  private edgeCycles: i32 = i32(Math.ceil(cycles("plan.edgeS")));

  @inline time(age: i32): f64 {
    return this.times[(this.newest - age) & (EDGES_KEPT - 1)];
  }

  @inline swing(age: i32): f64 {
    return this.swings[(this.newest - age) & (EDGES_KEPT - 1)];
  }

  reset(): void {
    this.count = 0;
    this.isHigh = false;
    this.origin = NaN;
    this.locatedSwing = 0;
    this.wait = 0;
  }

  /** Takes the level of one cycle. True if the newest edge is new or has moved. */
  push(cycle: i32, level: f64): bool {
    this.levels[cycle & (LEVELS_KEPT - 1)] = level;
    if (Number.isNaN(this.origin)) this.origin = this.extreme = level;
    const retreat = this.isHigh ? this.extreme - level : level - this.extreme;
    if (retreat <= 0) {
      this.extreme = level;
      this.extremeAt = cycle;
    }
    const swing = Math.abs(this.extreme - this.origin);
    if (retreat >= this.minSwingA && this.turns(level, retreat, swing)) {
      const found = this.wait > 0 && this.locate(cycle, swing);
      this.isHigh = !this.isHigh;
      this.origin = this.extreme;
      this.extreme = level;
      this.extremeAt = cycle;
      this.locatedSwing = 0;
      this.wait = this.edgeCycles;
      return found;
    }
    if (this.wait > 0) return --this.wait === 0 && this.locate(cycle, swing);
    if (swing > REGROWTH * this.locatedSwing && swing >= this.minSwingA) this.wait = this.edgeCycles;
    return false;
  }

  @inline private turns(level: f64, retreat: f64, swing: f64): bool {
    return this.isHigh ? level <= this.fallTo * this.extreme : retreat >= swing / 2 || retreat >= this.sureRiseA;
  }

  /** Looks back from the extreme for the last crossing of the level halfway along the swing. */
  private locate(cycle: i32, swing: f64): bool {
    const halfway = (this.origin + this.extreme) / 2;
    const oldest = cycle - LEVELS_KEPT + 1;
    let at = this.extremeAt;
    while (at > oldest && this.levelAt(at - 1) > halfway === this.isHigh) at--;
    const isNew = this.locatedSwing === 0;
    this.locatedSwing = swing;
    if (at <= oldest && !isNew) return false; // a slow drift, not an edge
    if (isNew) {
      this.newest++;
      this.count = min(this.count + 1, EDGES_KEPT);
      this.newestRises = this.isHigh;
    }
    const after = this.levelAt(at);
    const early = at > oldest ? (after - halfway) / (after - this.levelAt(at - 1)) : 0;
    this.times[this.newest & (EDGES_KEPT - 1)] = at - early;
    this.swings[this.newest & (EDGES_KEPT - 1)] = swing;
    return true;
  }

  @inline private levelAt(cycle: i32): f64 {
    return this.levels[cycle & (LEVELS_KEPT - 1)];
  }
}
