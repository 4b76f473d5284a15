import { onCode } from "./host";
import { Keying } from "./keying";
import { cycles, setting } from "./settings";

/** A border can cut a pulse short and start another at any phase. With one whole period, that makes six edges. */
const BORDER_EDGES: i32 = 6;
/** The cut-off pulse at a border, and the two edges before a period is whole. */
const RESUMED_EDGES: i32 = 3;

/**
 * The output code, and how long it outlasts its last edge.
 *
 * Across a border both rails can be silent for 1.4 s and two low phases, and three new periods take as long again.
 * So pulses that resume in both rails keep the code until they show a rate, and one period at the held rate renews
 * it once. Every such step is a vote, so one channel alone can never prolong a code.
 */
export class Hold {
  /** 0 for no code. */
  code: i32 = 0;
  /** The last edge of the last full train. */
  private anchor: f64 = 0;
  private deadline: f64 = 0;
  private period: f64 = 0;
  private lowPhase: f64 = 0;
  private edgesSince: i32 = 0;
  /** How many more single edges may keep the code. */
  private resumedLeft: i32 = 0;

  private holdCycles: f64 = cycles("timing.holdS");
  private resumeCycles: f64 = cycles("timing.resumeS");
  private borderCycles: f64 = cycles("timing.borderS");
  private edgeCycles: f64 = cycles("plan.edgeS");
  private delay: f64 = cycles("plan.delayS");
  private maxDutyCycle: f64 = setting("rail.maxDutyCycle");

  confirm(now: i32, keying: Keying, start: f64, end: f64): void {
    this.code = keying.code;
    this.anchor = end;
    this.deadline = end - this.delay + this.holdCycles;
    this.period = keying.period;
    this.lowPhase = keying.period * (1 - keying.dutyCycle);
    this.edgesSince = 0;
    this.resumedLeft = 0;
    onCode(now, this.code, start, end);
  }

  /** Counts an edge that ended no full train. `quiet` is the time since the edge before it. */
  countEdge(time: f64, quiet: f64): void {
    this.edgesSince++;
    const latest = this.anchor + this.borderCycles + 2 * this.lowPhase + this.edgeCycles;
    if (quiet > this.period && time <= latest && this.edgesSince < BORDER_EDGES) this.resumedLeft = RESUMED_EDGES;
    else this.resumedLeft--;
  }

  /** Whether one period that starts at `start` may renew the code. */
  awaitsPeriod(start: f64): bool {
    return this.code !== 0 && this.edgesSince <= BORDER_EDGES && start > this.anchor + this.edgeCycles / 2;
  }

  renew(end: f64): void {
    this.deadline = end - this.delay + this.holdCycles;
    this.edgesSince = BORDER_EDGES;
    this.resumedLeft = 0;
  }

  get awaitsEdge(): bool {
    return this.code !== 0 && this.resumedLeft > 0;
  }

  /** Keeps the code until the next edge is due. */
  resume(edge: f64): void {
    const next = edge + this.maxDutyCycle * this.period + this.edgeCycles;
    this.deadline = Math.max(this.deadline, Math.min(next, this.anchor - this.delay + this.resumeCycles));
  }

  @inline expire(now: i32): void {
    if (now >= this.deadline) this.drop(now);
  }

  @inline drop(now: i32): void {
    if (this.code !== 0) onCode(now, 0, 0, 0);
    this.code = 0;
  }
}
