/** The least of 1, 2 and 5 times a power of ten that is no less than `least`. */
export function roundStep(least: number): number {
  const unit = 10 ** Math.floor(Math.log10(least));
  return unit * ([1, 2, 5].find((factor) => factor * unit >= least * (1 - 1e-9)) ?? 10);
}

/** The multiples of `step` from `from` to `to`, both included. */
export function multiples(step: number, from: number, to: number): number[] {
  const first = Math.ceil(from / step - 1e-9);
  const length = Math.max(0, Math.floor(to / step + 1e-9) - first + 1);
  return Array.from({ length }, (_, at) => (first + at) * step + 0); // "+ 0" turns -0 into 0
}
