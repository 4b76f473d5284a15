import { type Code, CYCLES_PER_SECOND, SIDES, type Side, type Span } from "../common/track.js";
import type { Band } from "./band.js";
import type { Before } from "./border.js";
import type { Cause } from "./cause.js";
import { type Blockage, conclude, type Stretch } from "./conclude.js";
import type { History } from "./history.js";
import { judge } from "./judge.js";
import { BLOCK, cycleOf, readRail } from "./rail.js";
import { MARGIN } from "./separate.js";
import { BLOCK_S, Tallies } from "./tally.js";

/** A long stretch is measured in chunks of this many cycles, and a short one at its end. */
const CHUNK = 800;
/** What is read on either side of a chunk, so that a rhythm that crosses its end is found. */
const CONTEXT = 3 * MARGIN;
/** The carrier filter is full after this many cycles. */
const FILL = 20;
/** How far before the loss of a code its cause can lie. */
const MAX_LOOK_BACK_S = 6;
/** After so many chunks, only one in two is measured, then one in three, up to one in `MAX_STRIDE`. */
const CHUNKS_PER_STRIDE = 4;
const MAX_STRIDE = 8;

/** How long src/wiring/clipping.ts takes to notice clipping, by the time since the input began. */
const clippingLagS = (sinceS: number): number => (sinceS < 120 ? 0.8 : 4.1);

/** Finds the cause of each stretch without code. While a code is shown it does nothing. */
export class Investigator {
  /** How many cycles of the history it has reached. */
  private cycles = 0;
  private stretch: Stretch;
  /** The next cycle to judge, and the cycle at which that is due. */
  private from = 0;
  private due = CHUNK + CONTEXT;
  private chunks = 0;
  private readonly openFaults = new Map<string, Omit<Blockage, "endS">>();
  /** Since when each rail by itself has shown the code that it shows now. */
  private readonly codedSinceS = [Infinity, Infinity];

  /** `onProgress` gets the cause so far of a stretch that goes on. */
  constructor(
    private readonly history: History,
    private readonly band: Band,
    startS: number,
    private readonly clippedSpans: (side: Side) => readonly Span[],
    private readonly onProgress: (timeS: number, cause: Cause) => void,
  ) {
    this.stretch = { startS, before: null, tallies: new Tallies(), faults: new Map() };
  }

  /** Measures the chunks that have come due. It must be called before any other news is told. */
  catchUp(): void {
    const { count } = this.history;
    while (this.due < count) {
      this.cycles = this.due + 1;
      this.measureChunk();
    }
    this.cycles = count;
  }

  /** A rail by itself begins to show a code, or none. */
  railShows(side: Side, timeS: number, code: Code | null): void {
    const rail = SIDES.indexOf(side);
    this.codedSinceS[rail] = code === null ? Infinity : timeS;
  }

  /** A fault that blocks the code begins. */
  block(fault: Omit<Blockage, "endS">): void {
    this.openFaults.set(keyOf(fault), fault);
  }

  unblock(fault: Blockage): void {
    this.openFaults.delete(keyOf(fault));
    if (this.due < Infinity) addFault(this.stretch, fault);
  }

  /** The code is lost. */
  open(startS: number, before: Before): void {
    this.stretch = { startS, before, tallies: new Tallies(), faults: new Map() };
    const sinceS = Math.max(Math.min(before.lastEdgeS, startS) - 0.8, startS - MAX_LOOK_BACK_S);
    this.from = Math.max(0, Math.round((sinceS - this.history.originS) * CYCLES_PER_SECOND));
    this.due = this.from + CHUNK + CONTEXT;
    this.chunks = 0;
  }

  /** Ends the stretch. `next` is the code that ends it, or null at the end of the input. */
  close(endS: number, next: Code | null): Cause {
    // The end is always looked at, also where this chunk would have been passed over.
    this.from = Math.max(this.from, this.cycles - CHUNK - CONTEXT);
    this.measure(this.cycles, 1);
    this.due = Infinity;
    return this.conclude(endS, next);
  }

  private measureChunk(): void {
    const stride = this.stride();
    this.from += (stride - 1) * CHUNK;
    this.measure(this.from + CHUNK, stride);
    this.chunks++;
    this.due = this.from + this.stride() * CHUNK + CONTEXT;
    const timeS = this.timeOf(this.cycles);
    this.onProgress(timeS, this.conclude(timeS, null));
  }

  private conclude(endS: number, next: Code | null): Cause {
    const { codedSinceS } = this;
    const stretch = { ...this.stretch, faults: new Map(this.stretch.faults) };
    for (const fault of this.openFaults.values()) addFault(stretch, { ...fault, endS });
    // What is known of later clipping depends on how the input was cut into pieces.
    const knownUntilS = endS - clippingLagS(endS - this.history.originS);
    const clips = (side: Side, span: Span): boolean => {
      const [fromS, toS] = [span.startS, Math.min(span.endS, knownUntilS)];
      const overlapS = this.clippedSpans(side).reduce(
        (sum, it) => sum + Math.max(0, Math.min(it.endS, toS) - Math.max(it.startS, fromS)),
        0,
      );
      return overlapS > Math.max(0.1, 0.4 * (toS - fromS)) && codedSinceS[SIDES.indexOf(side)] >= stretch.startS;
    };
    return conclude(stretch, endS, next, this.band, clips);
  }

  private stride(): number {
    return Math.min(MAX_STRIDE, 1 + Math.floor(this.chunks / CHUNKS_PER_STRIDE));
  }

  private timeOf(cycle: number): number {
    return this.history.originS + cycle / CYCLES_PER_SECOND;
  }

  /** Judges the cycles up to `to`, each for `stride` like it. */
  private measure(to: number, stride: number): void {
    const { from, stretch } = this;
    const first = Math.min(this.cycles, Math.max(FILL, from - MARGIN - 12 * BLOCK));
    const last = Math.min(this.cycles, to + CONTEXT);
    const readings = SIDES.map((side) => readRail(this.history.read(side, first, last), this.band));
    const isSound = this.codedSinceS.map((sinceS) => sinceS < Math.max(stretch.startS, this.timeOf(from)));
    const seconds = stride * BLOCK_S;
    for (let block = 0; block < readings[0].blocks.length; block++) {
      const cycle = first + cycleOf(block);
      if (cycle < from || cycle >= to) continue;
      const timeS = this.timeOf(cycle);
      const finding = judge(readings, block, isSound);
      stretch.tallies.whole.addLevels(readings, block, seconds);
      if (finding) stretch.tallies.of(finding).add(finding, readings, block, timeS, seconds);
    }

    this.from = to;
  }
}

const keyOf = ({ kind, channel }: Pick<Blockage, "kind" | "channel">): string => `${kind} ${channel}`;

function addFault({ faults, startS }: Stretch, fault: Blockage): void {
  const earlier = faults.get(keyOf(fault));
  const seconds = (earlier?.seconds ?? 0) + fault.endS - Math.max(fault.startS, startS);
  faults.set(keyOf(fault), { ...(earlier ?? fault), endS: fault.endS, seconds });
}
