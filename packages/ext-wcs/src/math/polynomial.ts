import type { Matrix } from "./matrix.ts";

/** Evaluates the sum of `coefficients[i][j] * x**i * y**j` over runs of points. */
export function polynomialKernel(coefficients: Matrix): (from: Float64Array[], to: Float64Array[]) => void {
  const rows = coefficients.map((row) => row.slice(0, row.findLastIndex((value) => value !== 0) + 1));
  const terms = Float64Array.from(rows.flat().reverse());
  const lengths = Int32Array.from(rows, (row) => row.length).reverse();
  return (from, to) => hornerByFours(terms, lengths, from[0], from[1], to[0]);
}

/** Each step of Horner's rule waits for the one before, so four points side by side cost little more than one. */
function hornerByFours(
  terms: Float64Array,
  lengths: Int32Array,
  xs: Float64Array,
  ys: Float64Array,
  out: Float64Array,
): void {
  const last = out.length - 1;
  for (let a = 0; a <= last; a += 4) {
    const b = Math.min(a + 1, last);
    const c = Math.min(a + 2, last);
    const d = Math.min(a + 3, last);
    const ya = ys[a];
    const yb = ys[b];
    const yc = ys[c];
    const yd = ys[d];
    let totalA = 0;
    let totalB = 0;
    let totalC = 0;
    let totalD = 0;
    for (let row = 0, term = 0; row < lengths.length; row++) {
      let rowA = 0;
      let rowB = 0;
      let rowC = 0;
      let rowD = 0;
      for (const end = term + lengths[row]; term < end; term++) {
        const coefficient = terms[term];
        rowA = rowA * ya + coefficient;
        rowB = rowB * yb + coefficient;
        rowC = rowC * yc + coefficient;
        rowD = rowD * yd + coefficient;
      }
      totalA = totalA * xs[a] + rowA;
      totalB = totalB * xs[b] + rowB;
      totalC = totalC * xs[c] + rowC;
      totalD = totalD * xs[d] + rowD;
    }
    out[a] = totalA;
    out[b] = totalB;
    out[c] = totalC;
    out[d] = totalD;
  }
}
