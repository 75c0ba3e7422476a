import { UsageError } from "@asdf-ts/core";
import type { Emit, Model } from "../engine/model.ts";
import { inUnit, withUnit } from "../engine/units.ts";
import { cubicThrough, interpolate, isMonotonic, locate, spline } from "../math/interpolation.ts";
import { boxInUnits } from "../nodes/box.ts";
import type { Family, NodeReader } from "../nodes/reader.ts";
import { type NumberArray, rowsOf } from "../nodes/values.ts";

interface Lookup {
  table: NumberArray;
  points: NumberArray[];
  method: "linear" | "nearest" | "splinef2d";
  /** What lies beyond the points: an error, a fixed value, or more of the same. */
  outside: "error" | number | "extend";
}

/** Lets the end of a table be reached in spite of rounding, as a share of the end's size. */
const SLACK = 1e-15;

/** Each point that is looked up takes a spline across all the rows. */
const MAX_SPLINE_POINTS = 512;

function tabular(lookup: Lookup): Model {
  const { table, points, method, outside } = lookup;
  let fitted: ((point: number[]) => number) | undefined;
  const work = method === "splinef2d" ? table.data.length / 2 : 2 ** points.length;
  const ranges = points.map(({ data }) => {
    const [low, high] = [data[0], data[data.length - 1]].sort((a, b) => a - b);
    return [low - SLACK * Math.abs(low), high + SLACK * Math.abs(high)];
  });
  const emit: Emit = (graph, values) => {
    graph.budget.spend(work);
    fitted ??= method === "splinef2d" ? bicubic(lookup) : onGrid(lookup);
    const valueAt = fitted;
    const formula = (point: number[]): number[] => {
      const axis = point.findIndex((x, k) => x < ranges[k][0] || x > ranges[k][1]);
      if (axis < 0 || outside === "extend") return [valueAt(point)];
      if (outside !== "error") return [outside];
      if (graph.isTrial) return [Number.NaN];
      const { data } = points[axis];
      const reason = `${point[axis]} is outside a table that goes from ${data[0]} to ${data.at(-1)} and sets bounds_error`;
      throw new UsageError("outside-table", reason);
    };
    const plain = values.map((value, axis) => inUnit(graph, value, points[axis].unit));
    return [withUnit(graph.mapPoints(formula, plain, 1)[0], table.unit)];
  };
  const inverse = (): Model | undefined =>
    points.length === 1 && isMonotonic(table.data, { strictly: true })
      ? tabular({ ...lookup, table: points[0], points: [table] })
      : undefined;
  const impliedBox = boxInUnits(
    points.map(({ data }) => [
      Math.min(data[0], data[data.length - 1]),
      Math.max(data[0], data[data.length - 1]),
    ]),
    points.map(({ unit }) => unit),
  );
  return { inputs: points.length, outputs: 1, emit, inverse, impliedBox };
}

function onGrid({ table, points, method }: Lookup): (point: number[]) => number {
  const at = new Float64Array(points.length);
  return (point) => {
    for (let axis = 0; axis < at.length; axis++) {
      const { data } = points[axis];
      const index = locate(data, point[axis]);
      // Halfway between two points, the lower is the nearer.
      const nearest = data[0] < data[1] ? Math.ceil(index - 0.5) : Math.floor(index + 0.5);
      at[axis] = method === "nearest" ? Math.max(0, Math.min(nearest, data.length - 1)) : index;
    }
    return interpolate(table.data, table.shape, at);
  };
}

function bicubic({ table, points }: Lookup): (point: number[]) => number {
  const signs = points.map(({ data }) => Math.sign(data[1] - data[0]));
  const [down, across] = points.map(({ data }, axis) => cubicThrough(data.map((x) => signs[axis] * x)));
  const rows = rowsOf(table).map(across);
  return ([x, y]) => down(rows.map((row) => row(signs[1] * y)))(signs[0] * x);
}

async function readLookup(reader: NodeReader): Promise<Lookup> {
  const table = await reader.array("lookup_table");
  if (table.shape.length === 0 || table.data.length === 0) throw reader.error("lookup_table is empty");
  const points: NumberArray[] = [];
  for (const [axis, length] of table.shape.entries()) {
    const counting = {
      data: Float64Array.from({ length }, (_, index) => index),
      shape: [length],
      unit: undefined,
    };
    points.push(
      reader.get("points") == null ? counting : await reader.array(["points", axis], { shape: [length] }),
    );
    if (!isMonotonic(points[axis].data, { strictly: true }))
      throw reader.error("its points must only rise or only fall");
  }
  const method = reader.choice("method", ["linear", "nearest", "splinef2d"], "linear");
  const suitsSpline =
    points.length === 2 && table.shape.every((length) => length >= 4 && length <= MAX_SPLINE_POINTS);
  if (method === "splinef2d" && !suitsSpline) {
    throw reader.error(`splinef2d needs two axes of 4 to ${MAX_SPLINE_POINTS} points, not [${table.shape}]`);
  }
  if (reader.get("bounds_error") !== false) return { table, points, method, outside: "error" };
  if (reader.get("fill_value") == null) return { table, points, method, outside: "extend" };
  return { table, points, method, outside: reader.number("fill_value", { unit: table.unit }) };
}

export const family: Family = {
  tabular: async (reader) => tabular(await readLookup(reader)),
  async spline1d(reader) {
    const { data: knots } = await reader.array("knots", { shape: [null] });
    const { data: coefficients } = await reader.array("coefficients", { shape: [null] });
    const degree = reader.number("degree");
    const count = knots.length - degree - 1;
    const isSound = Number.isInteger(degree) && degree >= 0 && count > degree && coefficients.length >= count;
    if (!isSound || !isMonotonic(knots, { strictly: false })) {
      throw reader.error(`its knots and coefficients make no spline of degree ${degree}`);
    }
    const formula = (x: number): number => spline(knots, coefficients, degree, x);
    const emit: Emit = (graph, [x]) => {
      graph.budget.spend(degree ** 2 / 50);
      return [graph.map(formula, inUnit(graph, x, undefined))];
    };
    return { inputs: 1, outputs: 1, emit };
  },
};
