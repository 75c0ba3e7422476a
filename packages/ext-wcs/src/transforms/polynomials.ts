import { isPlainMap } from "@asdf-ts/core";
import { constant, type Graph, scaled, type Value } from "../engine/graph.ts";
import type { Model } from "../engine/model.ts";
import { polynomial } from "../engine/polynomial.ts";
import { inUnit, withUnit } from "../engine/units.ts";
import type { Family, NodeReader } from "../nodes/reader.ts";
import { kindOf, rowsOf } from "../nodes/values.ts";

/** Each kind's term `n + 1`, from the two before it. */
const RECURRENCES = {
  chebyshev: (n: number, x: number, last: number, before: number) => (n === 0 ? x : 2 * x * last - before),
  legendre: (n: number, x: number, last: number, before: number) =>
    ((2 * n + 1) * x * last - n * before) / (n + 1),
  hermite: (n: number, x: number, last: number, before: number) => 2 * x * last - 2 * n * before,
};

/** A series in one or two inputs, each first mapped from its `domain` onto its `window`. */
async function series(
  reader: NodeReader,
  sum: (graph: Graph, coefficients: number[][], x: Value, y: Value) => Value,
): Promise<Model> {
  const coefficients = await reader.array("coefficients");
  const inputs = coefficients.shape.length;
  if ((inputs !== 1 && inputs !== 2) || coefficients.data.length === 0) {
    throw reader.error(`coefficients must have one or two axes, not the shape [${coefficients.shape}]`);
  }
  const windows = coefficients.shape.map((_, axis) => windowOf(reader, inputs === 1 ? [] : [axis]));
  return {
    inputs,
    outputs: 1,
    emit(graph, values) {
      graph.budget.spend(coefficients.data.length);
      const [x, y = constant(0)] = values.map((value, axis) =>
        scaled(inUnit(graph, value, undefined), ...windows[axis]),
      );
      return [withUnit(sum(graph, rowsOf(coefficients), x, y), coefficients.unit)];
    },
  };
}

function windowOf(reader: NodeReader, axis: number[]): [factor: number, offset: number] {
  const domain = reader.get(["domain", ...axis]);
  // A map there is the bounding box of the first versions.
  const hasDomain = domain != null && !isPlainMap(domain) && !isPlainMap(domain[0]);
  // Without a domain, astropy maps a plain polynomial from -1 to 1, and an orthogonal one not at all.
  if (!hasDomain && kindOf(reader.node) !== "polynomial") return [1, 0];
  const [from, to] = hasDomain ? [0, 1].map((end) => reader.number(["domain", ...axis, end])) : [-1, 1];
  const [low, high] = [-1, 1].map((fallback, end) => reader.number(["window", ...axis, end], { fallback }));
  if (from === to) throw reader.error("its domain is empty");
  return [(high - low) / (to - from), (low * to - high * from) / (to - from)];
}

export const family: Family = {
  polynomial: (reader) => series(reader, polynomial),
  ortho_polynomial(reader) {
    const type = reader.choice("polynomial_type", ["chebyshev", "legendre", "hermite"]);
    const total = (count: number, x: number, skip: number, weight: (n: number) => number): number => {
      let [sum, term, before] = [0, 1, 0];
      for (let n = 0; n < count; n++) {
        sum += weight(n) * term;
        [term, before] = [RECURRENCES[type](n + skip, x, term, before), term];
      }
      return sum;
    };
    return series(reader, (graph, rows, first, second) => {
      // astropy's Hermite2D goes on counting in y where it stopped in x. Its terms in y from the second degree
      // up are thus not Hermite's, but they are what the coefficients in its files give.
      const skip = type === "hermite" ? rows.length : 0;
      const formula = (x: number, y: number): number =>
        total(rows.length, x, 0, (i) => total(rows[i].length, y, skip, (j) => rows[i][j]));
      return graph.map(formula, first, second);
    });
  },
};
