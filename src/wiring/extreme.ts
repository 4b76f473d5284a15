/** Fewer samples than this at the top may be chance. */
const MIN_CLIPPED = 20;
/** A rounded sine has its top value at most about three times as often as the next. */
const MIN_EXCESS = 8;

/** The highest value of a signal, and whether samples pile up there, as they do where an input clips. */
export class Extreme {
  value = -Infinity;
  count = 0;
  /** The second highest value. Anything lower changes nothing. */
  next = -Infinity;
  private nextCount = 0;

  add(value: number): void {
    if (!(value >= this.next)) return;
    if (value === this.value) this.count++;
    else if (value === this.next) this.nextCount++;
    else if (value < this.value) [this.next, this.nextCount] = [value, 1];
    else [this.next, this.nextCount, this.value, this.count] = [this.value, this.count, value, 1];
  }

  /** A signal that rests at its top, such as a dead channel or a switch, has no values just below it. */
  get isClipped(): boolean {
    const approached = this.value - this.next < 0.2 * Math.abs(this.value);
    return approached && this.count >= Math.max(MIN_CLIPPED, MIN_EXCESS * this.nextCount);
  }
}
