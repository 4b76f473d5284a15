import { Signal } from "./signal";

/** Added to the diagonal, as a share of it. Columns that are nearly alike then share the work. */
const DAMPING: f64 = 1e-4;

/** The real weights with which some signals, the columns, best add up to another: normal equations, by Cholesky. */
export class LeastSquares {
  count: i32 = 0;
  readonly weights: StaticArray<f64>;
  private columns: Signal[] = [];
  private factor: StaticArray<f64>;

  constructor(
    private maxColumns: i32,
    capacity: i32,
  ) {
    this.weights = new StaticArray<f64>(maxColumns);
    this.factor = new StaticArray<f64>(maxColumns * maxColumns);
    for (let i = 0; i < maxColumns; i++) this.columns.push(new Signal(capacity));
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
    for (let i = 0; i < this.count; i++) {
      const column = this.columns[i];
      let weight = column.dot(target);
      for (let j = 0; j <= i; j++) {
        let sum = column.dot(this.columns[j]);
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
   * How many times less sure the weight of column `index` is for the columns after it: 1 if they are unlike it, and
   * large if they can stand in for it. It follows `solve`, and overwrites the weights.
   */
  inflation(index: i32): f64 {
    const factor = this.factor;
    const parts = this.weights;
    const width = this.maxColumns;
    let sum: f64 = 1;
    parts[index] = 1;
    for (let i = index + 1; i < this.count; i++) {
      let part: f64 = 0;
      for (let j = index; j < i; j++) part -= factor[i * width + j] * parts[j];
      parts[i] = part * factor[i * width + i];
      sum += parts[i] * parts[i];
    }
    return Math.sqrt(sum);
  }
}
