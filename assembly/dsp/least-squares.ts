import { addProduct, Floats, get, LANES, mul, newFloats, put, putTotals, splat, sub } from "./lanes";
import { Signal } from "./signal";
import { allocate } from "./stream";

/** Added to the diagonal, as a share of it. Columns that are nearly alike then share the work. */
const DAMPING: f32 = 1e-4;
const TINY: f32 = 1e-9;
/** The most columns, with the target among them: a multiple of four. */
const WIDTH: i32 = 28;
/** In bytes: one vector of one column, and one vector of each. */
const CELL: u32 = u32(LANES) * 4;
const ROW: u32 = u32(WIDTH) * CELL;

/**
 * The real weights with which some complex signals, the columns, best add up to another: normal equations, by
 * Gaussian elimination. The columns lie side by side, a vector of real parts and a vector of imaginary parts in turn.
 */
export class LeastSquares {
  count: i32 = 0;
  readonly weights: Floats = newFloats(WIDTH);
  private cells: usize;
  /** The columns' inner products, from the diagonal rightward. Elimination leaves reciprocals in `pivots`. */
  private products: Floats = newFloats(WIDTH * WIDTH);
  private pivots: Floats = newFloats(WIDTH);
  private parts: Floats = newFloats(WIDTH);

  constructor(capacity: i32) {
    this.cells = allocate(2 * (capacity / LANES + 1) * i32(ROW));
  }

  /** Two more columns, so that `signal` gets a complex weight: the signal, and the signal times i. */
  addComplex(signal: Signal): void {
    const res = signal.re;
    const ims = signal.im;
    let at = this.cells + usize(this.count) * CELL;
    for (let n = 0, length = signal.length; n < length; n += LANES, at += 2 * ROW) {
      const re = get(res, n);
      const im = get(ims, n);
      store<Lanes>(at, re);
      store<Lanes>(at, im, ROW);
      store<Lanes>(at, sub(splat(0), im), CELL);
      store<Lanes>(at, re, ROW + CELL);
    }
    this.count += 2;
  }

  /** One more column: `signal` with a real factor on each sample. */
  addWeighted(signal: Signal, factors: Floats): void {
    const res = signal.re;
    const ims = signal.im;
    let at = this.cells + usize(this.count++) * CELL;
    for (let n = 0, length = signal.length; n < length; n += LANES, at += 2 * ROW) {
      const factor = get(factors, n);
      store<Lanes>(at, mul(get(res, n), factor));
      store<Lanes>(at, mul(get(ims, n), factor), ROW);
    }
  }

  /** Finds the weights, and returns how much of the target's energy they take away. */
  solve(target: Signal): f64 {
    const products = this.products;
    const weights = this.weights;
    const pivots = this.pivots;
    const count = this.count;
    // The target follows the columns, so that one elimination serves both sides of the equations.
    this.addComplex(target);
    this.count = count;
    for (let i = 0; i < count; i += 2) for (let j = i & -4; j <= count; j += 4) this.multiply(i, j, target.length);
    for (let i = 0; i < count; i++) products[i * WIDTH + i] *= 1 + DAMPING;
    let energy: f32 = 0;
    for (let p = 0; p < count; p++) {
      const row = p * WIDTH;
      const pivot = f32(1) / max(products[row + p], TINY);
      pivots[p] = pivot;
      energy += products[row + count] * pivot * products[row + count];
      for (let i = p + 1; i < count; i++) {
        const share = splat(products[row + i] * pivot);
        for (let j = i & -LANES; j <= count; j += LANES) {
          put(products, i * WIDTH + j, sub(get(products, i * WIDTH + j), mul(share, get(products, row + j))));
        }
      }
    }
    for (let i = count - 1; i >= 0; i--) {
      let sum = products[i * WIDTH + count];
      for (let j = count - 1; j > i; j--) sum -= products[i * WIDTH + j] * weights[j];
      weights[i] = sum * pivots[i];
    }
    return energy;
  }

  /**
   * The most that the weight of column `index` would change if a signal of energy 1 were added to the target. It is
   * large if other columns can stand in for that one. It follows `solve`.
   */
  spread(index: i32): f64 {
    const parts = this.parts;
    let sum: f64 = 0;
    for (let i = index; i < this.count; i++) {
      let part = f32(i === index);
      for (let j = index; j < i; j++) part -= this.products[j * WIDTH + i] * parts[j];
      parts[i] = part * this.pivots[i];
      sum += part * parts[i];
    }
    return Math.sqrt(sum);
  }

  /** The inner products of two columns from `i` on with four from `j` on. */
  private multiply(i: i32, j: i32, length: i32): void {
    const zero = splat(0);
    let upperA = zero;
    let upperB = zero;
    let upperC = zero;
    let upperD = zero;
    let lowerA = zero;
    let lowerB = zero;
    let lowerC = zero;
    let lowerD = zero;
    let two = this.cells + usize(i) * CELL;
    let four = this.cells + usize(j) * CELL;
    for (const end = two + 2 * ROW * usize((length + LANES - 1) / LANES); two < end; two += ROW, four += ROW) {
      const upper = load<Lanes>(two);
      const lower = load<Lanes>(two, CELL);
      const a = load<Lanes>(four);
      upperA = addProduct(upperA, upper, a);
      lowerA = addProduct(lowerA, lower, a);
      const b = load<Lanes>(four, CELL);
      upperB = addProduct(upperB, upper, b);
      lowerB = addProduct(lowerB, lower, b);
      const c = load<Lanes>(four, 2 * CELL);
      upperC = addProduct(upperC, upper, c);
      lowerC = addProduct(lowerC, lower, c);
      const d = load<Lanes>(four, 3 * CELL);
      upperD = addProduct(upperD, upper, d);
      lowerD = addProduct(lowerD, lower, d);
    }
    putTotals(this.products, i * WIDTH + j, upperA, upperB, upperC, upperD);
    putTotals(this.products, (i + 1) * WIDTH + j, lowerA, lowerB, lowerC, lowerD);
  }
}
