import { Signal } from "./signal";

/** Added to the diagonal, as a share of it. Columns that are nearly alike then share the work. */
const DAMPING: f64 = 1e-4;

/** The real weights with which some signals, the columns, best add up to another: normal equations, by Cholesky. */
export class LeastSquares {
  count: i32 = 0;
  readonly weights: StaticArray<f64>;
  private columns: StaticArray<Signal>;
  private products: StaticArray<f64>;
  private factor: StaticArray<f64>;

  /** `maxColumns` is a multiple of four. */
  constructor(
    private maxColumns: i32,
    capacity: i32,
  ) {
    const columns = new StaticArray<Signal>(maxColumns);
    for (let i = 0; i < maxColumns; i++) columns[i] = new Signal(capacity);
    this.columns = columns;
    this.products = new StaticArray<f64>(maxColumns);
    this.weights = new StaticArray<f64>(maxColumns);
    this.factor = new StaticArray<f64>(maxColumns * maxColumns);
  }

  /** One more column, for the caller to fill. */
  @inline next(): Signal {
    return this.columns[this.count++];
  }

  /** Finds the weights, and returns how much of the target's energy they take away. */
  solve(target: Signal): f64 {
    const factor = this.factor;
    const weights = this.weights;
    const width = this.maxColumns;
    let energy: f64 = 0;
    target.dots(this.columns, this.count, weights);
    for (let i = 0; i < this.count; i++) {
      let weight = weights[i];
      this.columns[i].dots(this.columns, i + 1, this.products);
      for (let j = 0; j <= i; j++) {
        let sum = this.products[j];
        if (j === i) sum = sum * (1 + DAMPING) + 1e-9;
        for (let k = 0; k < j; k++) sum -= factor[i * width + k] * factor[j * width + k];
        // The diagonal holds reciprocals.
        factor[i * width + j] = j === i ? 1 / Math.sqrt(Math.max(sum, 1e-9)) : sum * factor[j * width + j];
        if (j < i) weight -= factor[i * width + j] * weights[j];
      }
      weights[i] = weight * factor[i * width + i];
      energy += weights[i] * weights[i];
    }
    for (let i = this.count - 1; i >= 0; i--) {
      for (let j = i + 1; j < this.count; j++) weights[i] -= factor[j * width + i] * weights[j];
      weights[i] *= factor[i * width + i];
    }
    return energy;
  }

  /**
   * The most that the weight of column `index` would change if a signal of energy 1 were added to the target. It is
   * large if other columns can stand in for that one. It follows `solve`.
   */
  spread(index: i32): f64 {
    const factor = this.factor;
    const parts = this.products;
    const width = this.maxColumns;
    let sum: f64 = 1;
    parts[index] = 1;
    for (let i = index + 1; i < this.count; i++) {
      let part: f64 = 0;
      for (let j = index; j < i; j++) part -= factor[i * width + j] * parts[j];
      parts[i] = part * factor[i * width + i];
      sum += parts[i] * parts[i];
    }
    return Math.sqrt(sum) * factor[index * width + index];
  }
}
