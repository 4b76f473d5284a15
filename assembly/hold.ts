import { onLoss } from "./host";
import { Keying } from "./rail/keying";
import { cycles, setting } from "./settings";
import { Train } from "./train";

/** After a silence: the edge that the border cut, and the two before a period is whole. */
const RESUMED_EDGES: i32 = 3;

/**
 * The output code, and how long it outlasts its last edge.
 *
 * Across a border both rails can be silent for 1.4 s and two low phases, and three new periods take as long again.
 * So pulses that resume keep the code until they show a rate, and the held rate then renews it. All that is passed
 * in here has been through the vote, so one channel alone can never prolong a code.
 */
export class Hold {
  /** 0 for no code. */
  code: i32 = 0;
  /** The last edge of the last full train. */
  private anchor: f64 = 0;
  private deadline: f64 = 0;
  private period: f64 = 0;
  /** A longer time without an edge is a silence. */
  private longestLow: f64 = 0;
  /** The latest that the first edge after a border can come. */
  private resumesBy: f64 = 0;
  private lastEdge: f64 = 0;
  /** How many more single edges may keep the code. */
  private resumedLeft: i32 = 0;
  /** Where the last single period at the held rate ended. */
  private periodEnd: f64 = 0;

  private holdCycles: f64 = cycles("timing.holdS") - cycles("plan.delayS");
  private resumeCycles: f64 = cycles("timing.resumeS") - cycles("plan.delayS");
  private borderCycles: f64 = cycles("timing.borderS");
  private edgeCycles: f64 = cycles("plan.edgeS");
  private maxDutyCycle: f64 = setting("rail.maxDutyCycle");

  confirm(keying: Keying, end: f64): void {
    this.code = keying.code;
    this.anchor = end;
    this.lastEdge = end;
    this.deadline = end + this.holdCycles;
    this.period = keying.period;
    this.longestLow = keying.period * Math.max(1 - keying.dutyCycle, 0.5) + this.edgeCycles;
    // A stray current or the border itself may have spoilt the last pulse.
    this.resumesBy = end + this.borderCycles + keying.period * (2 - keying.dutyCycle) + this.edgeCycles;
    this.resumedLeft = 0;
  }

  /** Whether a single period may keep the code. */
  awaits(period: Train): bool {
    return period.start > this.anchor - this.edgeCycles && period.start <= this.resumesBy + this.period;
  }

  /** One period at the held rate can be chance. Two that overlap start the hold anew: then this is true. */
  takePeriod(period: Train): bool {
    const isSecond = Math.abs(period.times[1] - this.periodEnd) < this.edgeCycles / 2;
    this.periodEnd = period.end;
    this.keepUntil(isSecond ? period.end + this.holdCycles : this.nextDue(period.end));
    return isSecond;
  }

  takeEdge(edge: f64): void {
    if (edge - this.lastEdge > this.longestLow && edge <= this.resumesBy) this.resumedLeft = RESUMED_EDGES;
    this.lastEdge = edge;
    if (this.resumedLeft-- > 0) this.keepUntil(Math.min(this.nextDue(edge), this.anchor + this.resumeCycles));
  }

  @inline expire(now: i32): void {
    if (now >= this.deadline) this.drop(now);
  }

  @inline drop(now: i32): void {
    if (this.code !== 0) onLoss(now);
    this.code = 0;
  }

  private keepUntil(deadline: f64): void {
    this.deadline = Math.max(this.deadline, deadline);
  }

  /** The last cycle in which the edge after `edge` can be found. */
  private nextDue(edge: f64): f64 {
    return edge + this.maxDutyCycle * this.period + this.edgeCycles;
  }
}
