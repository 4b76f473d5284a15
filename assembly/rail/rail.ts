import { Phasor } from "../dsp/phasor";
import { Verdict } from "../dsp/verdict";
import { cycles } from "../settings";
import { Codes } from "./codes";
import { TRACK } from "./current";
import { Edges } from "./edges";
import { Evidence, Renewals } from "./evidence";
import { History } from "./history";
import { Hold } from "./hold";
import { Reader, SETTLE } from "./reader";
import { Reading } from "./reading";

/** Without a code, the long window is tried, and the reason is renewed, once in so many cycles. */
const TICK: i32 = 30;
/** Edges that keep no beat, and the medium window, are tried no more often than this. */
const PAUSE: i32 = 20;
/** A fit that leaves this share of its step has not found what the rail carries, and its figures mean nothing. */
const MISFIT: f64 = 0.6;

/**
 * One rail's decoder (STMA-25931, STMA-27392). It is given its own channel's 75 Hz phasor and nothing else, and this
 * folder imports nothing through which more could reach it.
 *
 * It looks for a code after each jump in its level. Once it has one, it checks at each edge that the same currents
 * still account for the new samples, and fits them anew from time to time.
 */
export class Rail {
  /** The last reading that gave or renewed the code. Its `lastEdge` moves on as the code does. */
  readonly accepted: Reading = new Reading();
  /** The first edge of the evidence that has run unbroken up to that edge. */
  since: f64 = 0;
  /** The last reading, accepted or not. */
  readonly reading: Reading = new Reading();
  /** Why the rail does not confirm a code at present. It has not failed if the rail does. */
  readonly verdict: Verdict = new Verdict();
  /** What has happened in this cycle: an edge of the code, a new `reading`, a new `verdict`. */
  hasConfirmed: bool = false;
  hasRead: bool = false;
  hasJudged: bool = false;

  private codes: Codes;
  private history: History;
  private reader: Reader;
  private edges: Edges = new Edges();
  private hold: Hold = new Hold();
  /** Whether the accepted reading is being followed, and up to which cycle it has been checked. */
  private isLocked: bool = false;
  /** Whether the last edge's reading left nothing for a longer window to explain. */
  private isSettled: bool = false;
  private checkedAt: i32 = 0;
  private searchedAt: i32 = 0;
  private readAt: i32 = 0;
  private nextCheck: f64 = 0;
  private refitCycles: f64 = cycles("evidence.refitS");
  private renewals: Renewals = new Renewals();

  constructor() {
    const codes = new Codes();
    const history = new History();
    this.codes = codes;
    this.history = history;
    this.reader = new Reader(history, codes);
    this.explain(0);
  }

  /** What the rail shows; 0 for no code. */
  @inline get code(): i32 {
    return this.hold.code;
  }

  @inline push(now: i32, phasor: Phasor): void {
    this.hasConfirmed = false;
    this.hasRead = false;
    this.hasJudged = false;
    this.history.push(now, phasor);
    const isEdge = this.edges.push(now, phasor.magnitude);
    if (this.isLocked && now >= this.nextCheck) this.check(now);
    if (isEdge && this.code !== 0) this.hold.takeEdge(this.edges);
    if (!this.isLocked && isEdge) this.search(now);
    if (!this.isLocked && now % TICK === 0) this.searchLong(now);
    if (now % TICK === 0) this.edges.forget();
    this.hold.expire(now);
  }

  /** For a cycle whose samples are missing: nothing seen so far is evidence. */
  skip(now: i32): void {
    this.history.since = now + 1;
    this.edges.reset();
    this.hold.code = 0;
    this.isLocked = false;
    this.hasConfirmed = false;
    this.hasRead = false;
    this.hasJudged = false;
  }

  /** Says why there is no code, from the level alone. */
  private explain(now: i32): void {
    this.edges.explain(now, this.codes, this.verdict);
    if (this.edges.isQuiet(now)) this.reading.track.start(TRACK, 0, now);
    this.hasJudged = true;
  }

  /** An edge of the code is due. */
  private check(now: i32): void {
    const accepted = this.accepted;
    if (now - this.readAt < this.refitCycles && this.reader.leftoverSince(this.checkedAt) <= accepted.allowedA) {
      accepted.lastEdge = accepted.track.edge(accepted.track.edgeBefore(now - SETTLE));
      this.confirm(now);
    } else {
      this.take(now, this.reader.follow());
    }
  }

  private search(now: i32): void {
    const reader = this.reader;
    const isDue = now - this.searchedAt >= PAUSE;
    if (isDue) this.searchedAt = now;
    // Edges that keep a beat say which code is worth a fit.
    const ratePerMin = this.edges.ratePerMin;
    let isRead = ratePerMin > 0 && this.find(reader.short, reader.short, this.codes.nearest(ratePerMin));
    const isSettled = isRead && (!reader.best.verdict.failed || reader.isExplained);
    if (isDue && !isSettled) isRead = this.find(reader.short, reader.medium, 0);
    if (isDue || isRead) this.take(now, isRead);
    this.isSettled = isSettled && !this.isLocked;
    if (this.isLocked || this.code === 0 || (this.isSettled && reader.best.code !== this.code)) return;
    // Where the edges keep another code's beat, only a stray code can be hiding the held one.
    const mayBeHeld = !this.codes.resembles(ratePerMin) || this.codes.nearest(ratePerMin) === this.code;
    if ((mayBeHeld && this.renews(this.renewals.plain)) || (isDue && this.renews(this.renewals.besideStray))) {
      this.accept();
      this.confirm(now);
    } else if (mayBeHeld && this.renews(this.renewals.onePeriod)) {
      this.hold.takePeriod(reader.best.firstEdge, reader.best.lastEdge);
    }
  }

  private searchLong(now: i32): void {
    const reader = this.reader;
    if (this.edges.isQuiet(now)) this.explain(now);
    else if (!this.isSettled && this.find(reader.long, reader.long, 0)) this.take(now, true);
  }

  /** Weak edges can go unseen, so two may be lacking. */
  private find(first: Evidence, last: Evidence, only: i32): bool {
    return this.edges.count >= first.edges - 2 && this.reader.find(first, last, only);
  }

  private renews(evidence: Evidence): bool {
    const best = this.reader.best;
    const isRead = this.edges.count >= evidence.edges - 1 && this.reader.find(evidence, evidence, this.code);
    return isRead && !best.verdict.failed && best.code === this.code;
  }

  /** Takes the reader's result, if it has one. */
  private take(now: i32, isRead: bool): void {
    const best = this.reader.best;
    this.isLocked = isRead && !best.verdict.failed;
    this.hasRead = isRead;
    this.hasJudged = true;
    if (isRead) {
      this.reading.copy(best);
      this.verdict.copy(best.verdict);
    } else if (!this.verdict.failed) {
      this.verdict.reset().note("too-few-pulses", 0, this.reader.short.edges, -1);
    }
    if (this.isLocked) {
      this.readAt = now;
      this.accept();
      this.confirm(now);
    } else if (!isRead || !(best.leftoverA < MISFIT * best.track.step.magnitude)) {
      this.explain(now);
    }
  }

  private accept(): void {
    const best = this.reader.best;
    const isUnbroken = best.code === this.code && best.firstEdge <= this.accepted.lastEdge + SETTLE;
    this.since = isUnbroken ? Math.min(this.since, best.firstEdge) : best.firstEdge;
    this.accepted.copy(best);
  }

  private confirm(now: i32): void {
    const accepted = this.accepted;
    const track = accepted.track;
    this.hold.confirm(accepted.code, track, accepted.lastEdge);
    this.hasConfirmed = true;
    this.checkedAt = now;
    this.nextCheck = track.edge(track.edgeBefore(now - SETTLE) + 1) + SETTLE + 0.5;
  }
}
