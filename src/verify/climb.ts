import { type Axes, neighbour, type Point, type Random, randomPoint } from "./axes.js";
import type { Outcome } from "./outcome.js";

/** A climb starts from the best of some random trials: this share of its trials, and at most this many. */
const SCOUTING_SHARE = 0.25;
const MAX_SCOUTS = 60;
/** A climb that gains nothing in this many steps is on a summit. */
const PATIENCE = 200;
const LEAST_GAIN = 0.002;

/** The search: it keeps every step that narrows the margin, and starts afresh after a violation or on a summit. */
export class Climb {
  private best?: { point: Point; share: number };
  private steps = 0;
  private gainedAt = 0;
  private readonly scouts: number;

  constructor(
    private readonly axes: Axes,
    trials: number,
  ) {
    this.scouts = Math.min(MAX_SCOUTS, SCOUTING_SHARE * trials);
  }

  next(random: Random): Point {
    const { axes, best } = this;
    return best && this.steps >= this.scouts ? neighbour(axes, best.point, random) : randomPoint(axes, random);
  }

  note(point: Point, { violation, margin }: Outcome): void {
    const bestShare = this.best?.share ?? Number.POSITIVE_INFINITY;
    this.steps++;
    if (margin && margin.share < bestShare - LEAST_GAIN) this.gainedAt = this.steps;
    if (margin && margin.share <= bestShare) this.best = { point, share: margin.share };
    if (!violation && this.steps - this.gainedAt < PATIENCE) return;
    this.best = undefined;
    this.steps = this.gainedAt = 0;
  }
}
