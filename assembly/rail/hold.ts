import { cycles, setting } from "../settings";
import { Current } from "./current";
import { Edges } from "./edges";

/** After a silence: the two edges of a pulse that the border cut, and the two before a period is whole. */
const RESUMED_EDGES: i32 = 4;
/** From a cut pulse, it takes up to this many periods for four whole edges to pass. */
const RENEWAL_PERIODS: f64 = 2.8;

/**
 * The code that the rail shows, and how long it outlasts its last edge.
 *
 * Across a border a rail can be silent for 1.4 s and two low phases, and three new periods take as long again. So
 * pulses that resume after a silence keep the code until they show a rate, and the held rate then renews it.
 */
export class Hold {
  /** 0 for no code. */
  code: i32 = 0;
  /** The last edge of the code. */
  private anchor: f64 = 0;
  private deadline: f64 = 0;
  private period: f64 = 0;
  /** A longer time without an edge is a silence. */
  private longestLow: f64 = 0;
  /** The latest that the first edge after a border can come, from the anchor. */
  private longestSilence: f64 = 0;
  private lastEdge: f64 = 0;
  /** When the pulse that began at the anchor is due to end. A pulse that ends sooner was cut by a border. */
  private pulseEnd: f64 = 0;
  /** How many more single edges may keep the code. */
  private resumedLeft: i32 = 0;
  /** How many more weak edges may fall in a silence without ending it. */
  private sliverEdges: i32 = 0;

  private holdCycles: f64 = cycles("timing.holdS") - cycles("plan.delayS");
  private resumeCycles: f64 = cycles("timing.resumeS") - cycles("plan.delayS");
  private renewalCycles: f64 = cycles("evidence.renewalS");
  private borderCycles: f64 = cycles("timing.borderS");
  private edgeCycles: f64 = cycles("plan.edgeS");
  private maxDutyCycle: f64 = setting("rail.maxDutyCycle");
  private minPulseA: f64 = setting("pulses.minResumeA");
  private minHighA: f64 = setting("rail.minHighA");
  private fallTo: f64 = setting("pulses.fallTo");

  /** The rail has carried `code`, as `track` describes it, up to `edge`. */
  confirm(code: i32, track: Current, edge: f64): void {
    this.code = code;
    this.period = track.period;
    const pause = Math.max(track.period - track.width, track.period / 2) + this.edgeCycles;
    // After a shorter silence, the plain hold lasts until the pulses have shown their rate.
    this.longestLow = Math.max(pause, this.holdCycles - RENEWAL_PERIODS * track.period - 2 * this.edgeCycles);
    // The border may cut the last pulse, and the keying may start again with a whole pause.
    this.longestSilence = this.borderCycles + 2 * track.period - track.width + this.edgeCycles;
    this.pulseEnd = track.edgeBefore(edge + 0.5) & 1 ? edge : edge + track.width + this.edgeCycles / 4;
    this.anchorAt(edge);
  }

  /** One period at the held rate can be chance, so it keeps the code only until the next edge is due. */
  takePeriod(start: f64, end: f64): void {
    const latest = this.anchor + this.longestSilence + Math.max(this.period, this.renewalCycles);
    if (start > this.anchor && start <= latest) this.awaitEdge(end, Infinity);
  }

  /** Takes an edge that no reading has confirmed. Those of a stray code or a beat are too weak to count. */
  takeEdge(edges: Edges): void {
    const edge = edges.time;
    const silence = edge - this.lastEdge;
    if (edge <= this.anchor) return;
    // A weaker swing keeps nothing, but it is no silence either. A border can leave one sliver of a pulse, though.
    const isWeak = edges.highA >= this.minHighA && edges.highA < this.minPulseA;
    const isSliver = isWeak && silence > this.longestLow && this.sliverEdges-- > 0;
    if (edges.highA >= this.minHighA && !isSliver) this.lastEdge = edge;
    if (edges.highA < this.minPulseA || edges.lowA > this.fallTo * edges.highA) return;
    if (!edges.isRise && edge < this.pulseEnd) {
      this.pulseEnd = edge;
      this.anchorAt(edge);
      return;
    }
    const isResumed = silence > this.longestLow && edge <= this.anchor + this.longestSilence;
    if (isResumed && edges.isRise) this.resumedLeft = RESUMED_EDGES;
    if (this.resumedLeft-- > 0) this.awaitEdge(edge, this.anchor + this.resumeCycles);
  }

  @inline expire(now: i32): void {
    if (now >= this.deadline) this.code = 0;
  }

  private anchorAt(edge: f64): void {
    this.anchor = edge;
    this.lastEdge = edge;
    this.deadline = edge + this.holdCycles;
    this.resumedLeft = 0;
    this.sliverEdges = 2;
  }

  /** Keeps the code for as long as the edge after `edge` can still be found, but not past `latest`. */
  private awaitEdge(edge: f64, latest: f64): void {
    const due = edge + this.maxDutyCycle * this.period + this.edgeCycles;
    this.deadline = Math.max(this.deadline, Math.min(due, latest));
  }
}
