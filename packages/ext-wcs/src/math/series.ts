import { dot, type Vector } from "./matrix.ts";

/** A polynomial from the plane to the plane: for each term its powers, and its two coefficients. */
export type Series = { p: number; q: number; weights: number[] }[];

const upTo = (last: number): number[] => Array.from({ length: last + 1 }, (_, index) => index);

/** Least squares, by Gram-Schmidt: the powers of pixel offsets are too alike for the normal equations. */
export function fitSeries(pairs: Vector[][], lowest: number, order: number): Series {
  const powers = upTo(order)
    .slice(lowest)
    .flatMap((degree) => upTo(degree).map((q) => ({ p: degree - q, q })));
  const columns = [
    ...powers.map(({ p, q }) => pairs.map(([[u, v]]) => monomial(u, p, v, q))),
    ...[0, 1].map((axis) => pairs.map(([, to]) => to[axis])),
  ];
  const shares = powers.map((_, j) => {
    const size = dot(columns[j], columns[j]);
    return columns.map((column, k) => {
      if (k <= j) return 0;
      const share = dot(columns[j], column) / size;
      for (let i = 0; i < column.length; i++) column[i] -= share * columns[j][i];
      return share;
    });
  });
  const weights = shares.map((row) => row.slice(powers.length));
  for (let j = powers.length - 1; j >= 0; j--) {
    for (let k = j + 1; k < powers.length; k++)
      weights[j] = weights[j].map((value, axis) => value - shares[j][k] * weights[k][axis]);
  }
  return powers.map((term, j) => ({ ...term, weights: weights[j] }));
}

/** Several times as fast as two calls of `**`. */
function monomial(u: number, p: number, v: number, q: number): number {
  let product = 1;
  for (let k = 0; k < p; k++) product *= u;
  for (let k = 0; k < q; k++) product *= v;
  return product;
}

export function applied(series: Series, [u, v]: Vector): Vector {
  const total = [0, 0];
  for (const { p, q, weights } of series) {
    const term = monomial(u, p, v, q);
    total[0] += weights[0] * term;
    total[1] += weights[1] * term;
  }
  return total;
}

export function largestError(series: Series, pairs: Vector[][]): number {
  return Math.max(
    ...pairs.map(([from, to]) => Math.hypot(...applied(series, from).map((value, axis) => value - to[axis]))),
  );
}
