import { cycles, setting } from "../settings";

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
    readonly longer: Evidence | null = null,
  ) {}
}

/** No new code takes less than the minimum decoding time (STMA-19959). */
function span(key: string): f64 {
  return Math.max(cycles(key), cycles("timing.minDecodeS") + cycles("timing.edgeErrorS"));
}

/** For a new code: three periods of it alone, else four beside two lines, else five beside a stray code too. */
export function evidenceForNewCode(): Evidence {
  const long = new Evidence(11, span("evidence.longS"), 2, true, setting("evidence.longLeftover"));
  const medium = new Evidence(9, span("evidence.mediumS"), 2, false, setting("evidence.mediumLeftover"), long);
  return new Evidence(7, span("timing.minDecodeS"), 0, false, setting("evidence.shortLeftover"), medium);
}

/** Across a border, less serves for the code that is held. */
export class Renewals {
  /** This only keeps the code until the next edge. */
  readonly onePeriod: Evidence = renewal(3, 0, false);
  readonly plain: Evidence = renewal(4, cycles("evidence.renewalS"), false);
  /** Under a stray code, the long window would come too late. */
  readonly besideStray: Evidence = renewal(8, cycles("evidence.mediumS"), true);
}

function renewal(edges: i32, span: f64, hasStray: bool): Evidence {
  return new Evidence(edges, span, 1, hasStray, setting("evidence.renewalLeftover"));
}
