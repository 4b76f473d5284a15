import { setting } from "../settings";
import { Codes } from "./codes";
import { Current, TRACK } from "./current";
import { QUIET } from "./edges";
import { Evidence, evidenceForNewCode } from "./evidence";
import { Fit } from "./fit";
import { Guess } from "./guess";
import { History } from "./history";
import { Judge } from "./judge";
import { Others } from "./others";
import { Reading } from "./reading";

/** A window holds this many cycles before its first edge, and at least this many after its last. */
const LEAD: f64 = 3;
export const SETTLE: f64 = 2;
/** A fit that leaves less than this share of the step has nothing left to explain. */
const EXPLAINED: f64 = 0.035;
/** With no other currents to add, a fit that leaves this share of the step in RMS is not worth finishing. */
const HOPELESS: f64 = 0.25;
/** No two codes' periods are closer than twice this share. */
const OTHER_RATE: f64 = 0.09;
/** A code with less than this share of its step beside it, in RMS, is clean. */
const CLEAN: f64 = 0.06;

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
  /** When a clean code last broke off. No steady currents explain that, so none are sought in a window across it. */
  private brokenAt: i32 = 0;
  private brokenPeriod: f64 = 0;
  /** Whether the last reading had the shortest window, and next to nothing beside the code. */
  private isClean: bool = false;
  private fit: Fit;
  private judge: Judge;
  private guess: Guess;
  private others: Others;
  private minStepA: f64 = setting("rail.minStepA");

  constructor(
    private history: History,
    codes: Codes,
  ) {
    const short = evidenceForNewCode();
    const medium = short.longer as Evidence;
    const fit = new Fit(history);
    const guess = new Guess();
    this.short = short;
    this.medium = medium;
    this.long = medium.longer as Evidence;
    this.evidence = short;
    this.guess = guess;
    this.others = new Others(fit, guess);
    this.fit = fit;
    this.judge = new Judge(fit, codes, guess);
  }

  /** Looks for any code, or `only` that one, with the evidence from `evidence` to `last`. False if none was judged. */
  find(evidence: Evidence, last: Evidence, only: i32): bool {
    const fit = this.fit;
    this.best.verdict.margin = -Infinity;
    if (evidence === this.long && this.history.now - evidence.span < this.brokenAt) return false;
    const longest = Math.max((evidence.edges * QUIET) / 2, evidence.span + QUIET);
    fit.load(Math.max(this.history.earliest, this.history.now - longest));
    this.guess.reset();
    if (!this.guess.search(fit.samples, (evidence.edges - 1) >> 1, evidence.span, only)) return false;
    // A side band is a third of the step at best, and half of that for the shortest pulses.
    if (this.guess.sideBandA < this.minStepA / 6) return false;
    this.guess.describe(fit.samples, this.history.now, TRACK, this.seed);
    if (evidence === this.long) this.others.nextOrder();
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
      const isAdded =
        this.addImpulse(evidence) || (!this.isAcrossBreak(evidence) && this.others.add(evidence, this.history.now));
      if (!isAdded) return true;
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
}
