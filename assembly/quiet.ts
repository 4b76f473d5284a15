import { onRejection } from "./host";
import { BOTH, setting } from "./settings";
import { FULL_EDGES } from "./train";

/** Longer than any phase of a code, in cycles. */
const QUIET_CYCLES: i32 = 90;

/** Says why there is no code while there are no edges: no current, or a current that is not keyed enough. */
export class Quiet {
  private cycles: i32 = 0;
  private lowestA: f64 = Infinity;
  private highestA: f64 = 0;
  /** The reason that stands until the next edge; empty if there is none. */
  private name: string = "";
  private value: f64 = 0;
  private limit: f64 = 0;

  private minHighA: f64 = setting("rail.minHighA");
  private minStepA: f64 = setting("rail.minStepA");
  private maxLowA: f64 = setting("rail.maxLowA");

  @inline push(now: i32, levelA: f64): void {
    if (levelA < this.lowestA) this.lowestA = levelA;
    if (levelA > this.highestA) this.highestA = levelA;
    if (++this.cycles === QUIET_CYCLES) this.explain(now);
  }

  /** An edge ends the quiet. */
  interrupt(now: i32): void {
    if (this.name.length > 0) onRejection(now, this.name, BOTH, this.value, this.limit);
    this.name = "";
    this.restart();
  }

  /** At the end of the input. One that ends before its first edge or its first quiet still gets a reason. */
  finish(now: i32, hasEdges: bool): void {
    if (this.name.length === 0 && !hasEdges) this.explain(now);
    else this.interrupt(now);
  }

  private explain(now: i32): void {
    const swingA = this.highestA - this.lowestA;
    if (this.highestA < this.minHighA) this.set("no-signal", this.highestA, this.minHighA);
    else if (swingA < this.minStepA) this.set("steady-carrier", swingA, this.minStepA);
    else if (this.lowestA > this.maxLowA) this.set("low-level", this.lowestA, this.maxLowA);
    // Else an edge is on its way through the filter, and the reason so far stands.
    else if (this.name.length === 0) this.set("too-few-pulses", 0, FULL_EDGES);
    onRejection(now, this.name, BOTH, this.value, this.limit);
    this.restart();
  }

  private set(name: string, value: f64, limit: f64): void {
    this.name = name;
    this.value = value;
    this.limit = limit;
  }

  private restart(): void {
    this.cycles = 0;
    this.lowestA = Infinity;
    this.highestA = 0;
  }
}
