import { add, addProduct, Floats, firstOf, get, LANES, mul, total } from "./lanes";

/** y = offset + slope × x, by least squares. */
export class LineFit {
  offset: f32 = 0;
  slope: f32 = 0;

  /** Over the samples from `start` up to `end`: one or more. */
  fit(xs: Floats, ys: Floats, start: i32, end: i32): LineFit {
    // The last vector, which may reach past the end, goes first.
    const last = start + ((end - start - 1) & -LANES);
    let sumX = firstOf(get(xs, last), end - last);
    let sumY = firstOf(get(ys, last), end - last);
    let squares = mul(sumX, sumX);
    let products = mul(sumX, sumY);
    for (let n = start; n < last; n += LANES) {
      const x = get(xs, n);
      const y = get(ys, n);
      sumX = add(sumX, x);
      sumY = add(sumY, y);
      squares = addProduct(squares, x, x);
      products = addProduct(products, x, y);
    }
    const count = f32(end - start);
    const meanX = total(sumX) / count;
    const meanY = total(sumY) / count;
    this.slope = (total(products) - count * meanX * meanY) / (total(squares) - count * meanX * meanX);
    this.offset = meanY - this.slope * meanX;
    return this;
  }
}
