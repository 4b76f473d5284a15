import { TURN } from "../dsp/phasor";
import { setting } from "../settings";
import { Current, LINE, STRAY } from "./current";
import { Evidence } from "./evidence";
import { Fit } from "./fit";
import { Guess } from "./guess";
import { MAX_WINDOW } from "./history";

/** No side band of a stray code reaches this share of it, so a stronger line is a line. */
const SIDE_BAND: f64 = 0.38;
/** A weaker line on a side band does not mislead a fit, and it takes more edges than these to tell which side it is on. */
const MIN_SIDE_LINE_A: f64 = 0.7;
const MIN_SIDE_LINE_EDGES: i32 = 7;
/** The orders in which other currents are sought. */
const LIKELIEST_FIRST: i32 = 0;
const LINES_FIRST: i32 = 1;
const STRAY_FIRST: i32 = 2;

/** Finds the currents beside the track's, one at a time, in what a fit has left. Like a guess, it decides nothing. */
export class Others {
  /** The currents that are found depend on the order in which they are sought, so each long search takes the next. */
  private order: i32 = LIKELIEST_FIRST;
  /** A stray code's carrier or side band may have gone into the track's carrier, or into a line. These take turns too. */
  private doubtsLines: bool = false;
  private before: Current = new Current();
  private strayA: f64 = setting("rail.strayA");

  constructor(
    private fit: Fit,
    private guess: Guess,
  ) {}

  nextOrder(): void {
    this.order = (this.order + 1) % 3;
    this.doubtsLines = !this.doubtsLines;
  }

  /** Adds the line or the stray code that stands out most in the leftover, if the evidence allows one more. */
  add(evidence: Evidence, now: i32): bool {
    const fit = this.fit;
    const guess = this.guess;
    let lines = 0;
    for (let i = 1; i < fit.count; i++) lines += i32(fit.currents[i].kind === LINE);
    const mayAddLine = lines < evidence.lines;
    const mayAddStray = evidence.hasStray && fit.count === lines + 1;
    if (!mayAddLine && !mayAddStray) return false;
    guess.reset();
    if (this.doubtsLines) for (let i = 1; i < fit.count; i++) guess.allowFor(fit.currents[i].turn);
    else guess.allowFor(fit.track.turn);
    const hasStray = mayAddStray && guess.search(fit.leftover, 1, MAX_WINDOW, 0);
    if (hasStray && this.doubtsLines && this.replacesLine(now)) return true;
    const lineA = guess.strongestLine(fit.leftover);
    const order = fit.count > 1 ? LIKELIEST_FIRST : hasStray ? this.order : LINES_FIRST;
    if (order === LINES_FIRST && evidence.edges > MIN_SIDE_LINE_EDGES && this.addSideBandLine(guess.lineTurn))
      return true;
    const added = fit.add(LINE, guess.lineTurn);
    // The strongest line may well be the stray code's own carrier.
    const isCarrier = guess.hasCarrier(added.turn) && lineA < 5 * guess.sideBandA;
    const isLikelier = !isCarrier && (lineA > SIDE_BAND * this.strayA || lineA > 2 * guess.sideBandA);
    const isLine = mayAddLine && (order === LINES_FIRST || (isLikelier && order !== STRAY_FIRST));
    if (hasStray && !isLine) guess.describe(fit.leftover, now, STRAY, added);
    else if (!mayAddLine) fit.count--;
    return hasStray || mayAddLine;
  }

  /** A stray code's carrier may have been taken for a line. If the guess has its carrier there, it takes that place. */
  private replacesLine(now: i32): bool {
    const fit = this.fit;
    for (let i = 1; i < fit.count; i++) {
      const line = fit.currents[i];
      if (!this.guess.hasCarrier(line.turn) || line.low.magnitude > 5 * this.guess.sideBandA) continue;
      line.low.set(0, 0);
      fit.measure();
      this.guess.describe(fit.leftover, now, STRAY, line);
      return true;
    }
    return false;
  }

  /**
   * A line on a side band of the pulses is taken up by them, and what is left then lies on their other side bands.
   * If `turn` is such a place, this fits a line on each of the first two, and keeps one if the other is not there.
   */
  private addSideBandLine(turn: f64): bool {
    const fit = this.fit;
    const track = fit.track;
    const apart = TURN / track.period;
    const order = Math.round((turn - track.turn) / apart);
    const isOnSideBand = order !== 0 && Math.abs(turn - track.turn - order * apart) * (fit.middle - fit.start) < 1.5;
    if (!isOnSideBand) return false;
    this.before.copy(track);
    const upper = fit.add(LINE, track.turn + apart);
    const lower = fit.add(LINE, track.turn - apart);
    fit.refine(Infinity);
    const upperA = upper.low.magnitude;
    const lowerA = lower.low.magnitude;
    if (lowerA > upperA) upper.copy(lower);
    const isThere = Math.max(upperA, lowerA) > Math.max(MIN_SIDE_LINE_A, 2.5 * Math.min(upperA, lowerA));
    fit.count = isThere ? 2 : 1;
    if (isThere) return true;
    track.copy(this.before);
    fit.measure();
    return false;
  }
}
