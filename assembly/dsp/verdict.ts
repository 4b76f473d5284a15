import { BOTH, LEFT, RIGHT } from "../settings";

/** The outcome of a series of conditions: the first one that failed, and the one nearest to failing. */
export class Verdict {
  failed: bool = false;
  name: string = "";
  channel: i32 = BOTH;
  value: f64 = 0;
  limit: f64 = 0;
  margin: f64 = Infinity;
  marginName: string = "";
  /** How many conditions held before the first failure. */
  private passed: i32 = 0;

  reset(): Verdict {
    this.failed = false;
    this.channel = BOTH;
    this.margin = Infinity;
    this.passed = 0;
    return this;
  }

  atLeast(name: string, value: f64, limit: f64): void {
    this.note(name, value, limit, (value - limit) / limit);
  }

  atMost(name: string, value: f64, limit: f64): void {
    this.note(name, value, limit, (limit - value) / limit);
  }

  within(name: string, value: f64, centre: f64, tolerance: f64): void {
    const limit = value < centre ? centre - tolerance : centre + tolerance;
    this.note(name, value, limit, 1 - Math.abs(value - centre) / tolerance);
  }

  /** A margin below zero fails, and so does one that could not be measured. */
  note(name: string, value: f64, limit: f64, margin: f64): void {
    const known = Number.isNaN(margin) ? -1 : margin;
    this.narrow(known, name);
    if (this.failed) return;
    if (known < 0) this.fail(name, value, limit);
    else this.passed++;
  }

  copy(other: Verdict): void {
    memory.copy(changetype<usize>(this), changetype<usize>(other), offsetof<Verdict>());
  }

  /** Takes in the conditions of another verdict. */
  add(other: Verdict): void {
    this.narrow(other.margin, other.marginName);
    if (this.failed || !other.failed) return;
    this.fail(other.name, other.value, other.limit);
    this.channel = other.channel;
  }

  /** Starts from the two rails' verdicts. If both failed, the earlier condition is the cause. */
  join(left: Verdict, right: Verdict): void {
    this.reset();
    this.narrow(left.margin, left.marginName);
    this.narrow(right.margin, right.marginName);
    if (!left.failed && !right.failed) return;
    const alike = left.failed && right.failed && left.name === right.name;
    const leftFirst = alike ? left.margin <= right.margin : left.failed && left.passed <= right.passed;
    const cause = leftFirst || !right.failed ? left : right;
    this.fail(cause.name, cause.value, cause.limit);
    if (!alike) this.channel = cause === left ? LEFT : RIGHT;
  }

  private narrow(margin: f64, name: string): void {
    if (margin >= this.margin) return;
    this.margin = margin;
    this.marginName = name;
  }

  private fail(name: string, value: f64, limit: f64): void {
    this.failed = true;
    this.name = name;
    this.value = value;
    this.limit = limit;
  }
}
