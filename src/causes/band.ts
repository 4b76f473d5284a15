import type { FilterDesign } from "../profile/filter-design.js";

/** The carrier filter through which the phasors came. */
export interface Band {
  centreHz: number;
  /** How long the briefest pulse comes out. */
  blurS: number;
  /** How much passes at an offset from the centre, 0 to 1. */
  gainAt(offsetHz: number): number;
}

const STEP_HZ = 0.25;
const tables = new WeakMap<FilterDesign, Float64Array>();

export function bandOf(design: FilterDesign, centreHz: number): Band {
  const { window, lowRateHz, blurS } = design;
  const gains = tables.get(design) ?? new Float64Array(100 / STEP_HZ).fill(-1);
  tables.set(design, gains);
  const measure = (offsetHz: number): number => {
    const radians = (2 * Math.PI * offsetHz) / lowRateHz;
    return Math.abs(window.reduce((sum, tap, n) => sum + tap * Math.cos(radians * (n - (window.length - 1) / 2)), 0));
  };
  return {
    centreHz,
    blurS,
    gainAt(offsetHz) {
      const at = Math.min(gains.length - 1, Math.round(Math.abs(offsetHz) / STEP_HZ));
      if (gains[at] < 0) gains[at] = measure(at * STEP_HZ);
      return gains[at];
    },
  };
}
