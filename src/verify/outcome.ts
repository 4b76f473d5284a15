import type { Code } from "../common/track.js";

/** The hazards of STMA-10870 to STMA-10874, from the worst down. A miss is a loss of availability, and no hazard. */
export const CATEGORIES = ["CAT1", "CAT2", "CAT3", "CAT4", "CAT5", "missed"] as const;
export type Category = (typeof CATEGORIES)[number];

export type Counts = Partial<Record<Category, number>>;

export interface Violation {
  category: Category;
  text: string;
}

/** How far a trial was from a violation, as a share of the limit named. */
export interface Margin {
  share: number;
  name: string;
  /** When that was, and the code that was weighed. */
  timeS?: number;
  code?: Code;
}

export interface Outcome {
  durationS: number;
  violation?: Violation;
  /** A hazard so short that the requirements allow for it, such as the delay of one lost message. */
  tolerated?: Category;
  /** Absent where no false code was ever weighed in both rails. */
  margin?: Margin;
  /** What the family times. */
  timeS?: number;
  naiveUnsafe: boolean;
}

export function bySeverity(a: Violation, b: Violation): number {
  return CATEGORIES.indexOf(a.category) - CATEGORIES.indexOf(b.category);
}

export function smallest<M extends Margin>(margins: readonly (M | undefined)[]): M | undefined {
  return margins.reduce((a, b) => (b && (!a || b.share < a.share) ? b : a), undefined);
}
