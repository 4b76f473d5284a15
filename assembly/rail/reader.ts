import { TURN } from "../dsp/phasor";
import { cycles, setting } from "../settings";
import { Codes } from "./codes";
import { Current, LINE, STRAY, TRACK } from "./current";
import { Fit } from "./fit";
import { Guess } from "./guess";
import { History, MAX_WINDOW } from "./history";
import { Judge } from "./judge";
import { Reading } from "./reading";

/** A window holds this many cycles before its first edge, and at least this many after its last. */
const LEAD: f64 = 3;
export const SETTLE: f64 = 2;
/** No side band of a stray code reaches this share of it, so a stronger line is a line. */
const SIDE_BAND: f64 = 0.38;
/** A fit that leaves less than this share of the step has nothing left to explain. */
const EXPLAINED: f64 = 0.035;
/** With no other currents to add, a fit that leaves this share of the step in RMS is not worth finishing. */
const HOPELESS: f64 = 0.25;
/** No two codes' periods are closer than twice this share. */
const OTHER_RATE: f64 = 0.09;
/** A weaker line on a side band does not mislead a fit. */
const MIN_SIDE_LINE_A: f64 = 0.7;
/** A code with less than this share of its step beside it, in RMS, is clean. */
const CLEAN: f64 = 0.06;
/** The orders in which other currents are sought. */
const LIKELIEST_FIRST: i32 = 0;
const LINES_FIRST: i32 = 1;
const STRAY_FIRST: i32 = 2;

/** How much evidence a reading needs. The more there is of it, the more else the rail may carry. */
export class Evidence {
  constructor(
    readonly edges: i32,
    /** From the first edge to the last, in cycles. */
    readonly span: f64,
    /** How many lines, and whether a stray code, are fitted beside the track's current. */
    readonly lines: i32,
    readonly hasStray: bool,
    /** What the fit may leave of any sample, as a share of the step. */
    readonly maxLeftover: f64,
    /** What is tried if this does not give a code. */
    readonly longer: Evidence | null,
  ) {}
}

function span(key: string): f64 {
  return Math.max(cycles(key), cycles("timing.minDecodeS") + cycles("timing.edgeErrorS"));
}

/** Reads a code from the rail's last seconds: with the shortest evidence, and the fewest currents, that will do. */
export class Reader {
  readonly long: Evidence;
  readonly medium: Evidence;
  readonly short: Evidence;
  /** The reading that came nearest to a code in the last call. */
  readonly best: Reading = new Reading();
  private reading: Reading = new Reading();
  private seed: Current = new Current();
  /** That of the last reading. */
  private evidence: Evidence;
  /** The currents that are found depend on the order in which they are sought, so each long search takes the next. */
  private order: i32 = LIKELIEST_FIRST;
  /** When a clean code last broke off. No steady currents explain that, so none are sought in a window across it. */
  private brokenAt: i32 = 0;
  private brokenPeriod: f64 = 0;
  /** Whether the last reading had the shortest window, and next to nothing beside the code. */
  private isClean: bool = false;
  private before: Current = new Current();
  private fit: Fit;
  private judge: Judge;
  private guess: Guess = new Guess();
  private minStepA: f64 = setting("rail.minStepA");
  private strayA: f64 = setting("rail.strayA");

  constructor(
    private history: History,
    codes: Codes,
  ) {
    const long = new Evidence(11, span("evidence.longS"), 2, true, setting("evidence.longLeftover"), null);
    const medium = new Evidence(9, span("evidence.mediumS"), 2, false, setting("evidence.mediumLeftover"), long);
    const fit = new Fit(history);
    this.long = long;
    this.evidence = long;
    this.medium = medium;
    this.short = new Evidence(7, span("timing.minDecodeS"), 0, false, setting("evidence.shortLeftover"), medium);
    this.fit = fit;
    this.judge = new Judge(fit, codes);
  }

  /** Looks for any code, or `only` that one, with the evidence from `evidence` to `last`. False if none was judged. */
  find(evidence: Evidence, last: Evidence, only: i32): bool {
    const fit = this.fit;
    this.best.verdict.margin = -Infinity;
    if (evidence === this.long && this.history.now - evidence.span < this.brokenAt) return false;
    fit.load(Math.max(this.history.earliest, this.history.now - Math.max(evidence.edges * 45, evidence.span + 90)));
    if (!this.guess.search(fit.samples, (evidence.edges - 1) >> 1, evidence.span, only)) return false;
    if (this.guess.sideBandA < this.minStepA / 6) return false;
    this.guess.describe(fit.samples, this.history.now, TRACK, this.seed);
    if (evidence === this.long) this.order = (this.order + 1) % 3;
    return this.read(evidence, last);
  }

  /** Reads again what the last call accepted: with the same currents if they still serve, else from the track's alone. */
  follow(): bool {
    const evidence = this.evidence;
    const wasClean = this.isClean;
    this.seed.copy(this.fit.track);
    this.best.verdict.margin = -Infinity;
    if (this.fit.count > 1 && this.place(evidence)) {
      this.refine(evidence);
      if (this.holds(evidence) && this.passes(evidence)) return true;
    }
    const isRead = this.read(this.short, wasClean ? this.medium : this.long);
    if (wasClean && this.best.verdict.failed) {
      this.brokenAt = this.history.now;
      this.brokenPeriod = this.seed.period;
    }
    return isRead;
  }

  /** Whether the last call found currents that leave next to nothing, legal or not. More evidence cannot help then. */
  get isExplained(): bool {
    return this.best.verdict.margin > -Infinity && this.best.leftoverA < EXPLAINED * this.best.track.step.magnitude;
  }

  /** The most that the currents of the last reading leave of a sample from cycle `start` on. */
  leftoverSince(start: f64): f64 {
    this.fit.load(start);
    return this.fit.measure();
  }

  private read(first: Evidence, last: Evidence): bool {
    let evidence = first;
    while (this.explain(evidence) && evidence !== last) evidence = evidence.longer as Evidence;
    return this.best.verdict.margin > -Infinity;
  }

  /** Fits the track's current, and adds others while they may help. True if longer evidence may help. */
  private explain(evidence: Evidence): bool {
    const fit = this.fit;
    fit.count = 1;
    fit.impulseCount = 0;
    fit.track.copy(this.seed);
    if (!this.place(evidence)) return false;
    this.refine(evidence);
    while (true) {
      // The fit may have moved its edges out of the window, or others into it.
      if (!this.holds(evidence)) {
        if (!this.place(evidence)) return false;
        this.refine(evidence);
        if (!this.holds(evidence)) return true;
      }
      if (this.passes(evidence)) return false;
      const stepA = fit.track.step.magnitude;
      if (this.reading.leftoverA < EXPLAINED * stepA || !(stepA >= this.minStepA)) return false;
      if (!this.addImpulse(evidence) && !this.addCurrent(evidence)) return true;
      this.refine(evidence);
    }
  }

  private refine(evidence: Evidence): void {
    this.fit.refine(evidence.lines === 0 || this.isAcrossBreak(evidence) ? HOPELESS : Infinity);
  }

  private isAcrossBreak(evidence: Evidence): bool {
    return evidence.edges > this.short.edges && this.fit.start < this.brokenAt;
  }

  private passes(evidence: Evidence): bool {
    const reading = this.reading;
    this.judge.judge(evidence.maxLeftover, reading);
    const isExact = reading.leftoverA < EXPLAINED * reading.track.step.magnitude;
    if (isExact || reading.verdict.margin > this.best.verdict.margin) this.best.copy(reading);
    this.evidence = evidence;
    const leftover = this.fit.leftover;
    const cleanA = CLEAN * reading.stepA;
    this.isClean = evidence === this.short && leftover.dot(leftover) < leftover.length * cleanA * cleanA;
    return !reading.verdict.failed;
  }

  /** Loads the shortest window that holds the evidence. False if there has not been time enough for it. */
  private place(evidence: Evidence): bool {
    const track = this.fit.track;
    const last = track.edgeBefore(this.history.now - SETTLE);
    const first = min(last - evidence.edges + 1, track.edgeBefore(track.edge(last) - evidence.span));
    const start = track.edge(first) - LEAD - 1;
    if (!(start >= this.history.earliest)) return false;
    // Another code cannot have begun while the one that broke off still fitted.
    const isOther = Math.abs(track.period / this.brokenPeriod - 1) > OTHER_RATE;
    if (isOther && start < this.brokenAt - 2 * this.brokenPeriod) return false;
    this.fit.load(start);
    return true;
  }

  /** Notes the first and the last edge that the window shows whole, and says whether those are enough. */
  private holds(evidence: Evidence): bool {
    const track = this.fit.track;
    const reading = this.reading;
    const first = track.edgeBefore(this.fit.start + LEAD / 2) + 1;
    const last = track.edgeBefore(this.history.now - SETTLE);
    reading.firstEdge = track.edge(first);
    reading.lastEdge = track.edge(last);
    const isEnough = last - first + 1 >= evidence.edges && reading.lastEdge - reading.firstEdge >= evidence.span;
    return isEnough && reading.firstEdge - this.fit.start < 2 * LEAD + 1;
  }

  /** The start and the end of a code look like impulses too, so the first edge and the last two must be seen. */
  private addImpulse(evidence: Evidence): bool {
    const track = this.fit.track;
    const lastButOne = track.edge(track.edgeBefore(this.reading.lastEdge - 0.5));
    return evidence.edges > this.short.edges && this.fit.addImpulse(this.reading.firstEdge, lastButOne);
  }

  /** Adds the line or the stray code that stands out most in the leftover, if the evidence allows one more. */
  private addCurrent(evidence: Evidence): bool {
    const fit = this.fit;
    const guess = this.guess;
    if (this.isAcrossBreak(evidence)) return false;
    let lines = 0;
    for (let i = 1; i < fit.count; i++) lines += i32(fit.currents[i].kind === LINE);
    const mayAddLine = lines < evidence.lines;
    const mayAddStray = evidence.hasStray && fit.count === lines + 1;
    if (!mayAddLine && !mayAddStray) return false;
    guess.reset();
    const hasStray = mayAddStray && guess.search(fit.leftover, 1, MAX_WINDOW, 0, fit.track.turn);
    const lineA = guess.strongestLine(fit.leftover);
    const order = fit.count > 1 ? LIKELIEST_FIRST : hasStray ? this.order : LINES_FIRST;
    if (order === LINES_FIRST && evidence.edges > this.short.edges && this.addSideBandLine(guess.lineTurn)) return true;
    const added = fit.add(LINE, guess.lineTurn);
    // The strongest line may well be the stray code's own carrier.
    const isCarrier = guess.hasCarrier(added.turn) && lineA < 5 * guess.sideBandA;
    const isLikelier = !isCarrier && (lineA > SIDE_BAND * this.strayA || lineA > 2 * guess.sideBandA);
    const isLine = mayAddLine && (order === LINES_FIRST || (isLikelier && order !== STRAY_FIRST));
    if (hasStray && !isLine) guess.describe(fit.leftover, this.history.now, STRAY, added);
    else if (!mayAddLine) fit.count--;
    return hasStray || mayAddLine;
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
