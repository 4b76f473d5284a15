import { add, addProduct, Floats, firstOf, get, LANES, splat, total } from "./lanes";

/** y = offset + slope × x, by least squares. */
export class LineFit {
  offset: f32 = 0;
  slope: f32 = 0;

  /** Over the samples from `start` up to `end`. */
  fit(xs: Floats, ys: Floats, start: i32, end: i32): LineFit {
    let sumX = splat(0);
    let sumY = sumX;
    let squares = sumX;
    let products = sumX;
    for (let n = start; n < end; n += LANES) {
      const x = firstOf(get(xs, n), end - n);
      const y = firstOf(get(ys, n), end - n);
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
