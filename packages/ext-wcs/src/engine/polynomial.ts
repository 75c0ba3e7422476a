import { points } from "@asdf-ts/kernels";
import type { Matrix } from "../math/matrix.ts";
import { combine, type Graph, type Value } from "./graph.ts";

/** The sum of `coefficients[i][j] * x**i * y**j`. One of the first degree folds into its neighbours. */
export function polynomial(graph: Graph, coefficients: Matrix, x: Value, y: Value): Value {
  const isLinear = coefficients.every((row, i) => row.every((value, j) => i + j <= 1 || value === 0));
  if (isLinear)
    return combine([coefficients[1]?.[0] ?? 0, coefficients[0][1] ?? 0], [x, y], coefficients[0][0]);
  const table = points.polynomialTable(coefficients);
  return graph.apply((from, to) => points.polynomial(to[0], table, from[0], from[1]), [x, y], 1)[0];
}
