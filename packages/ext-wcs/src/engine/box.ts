import { points } from "@asdf-ts/kernels";
import { combine, constant, type Graph, type Value } from "./graph.ts";
import type { Box, Interval, Model } from "./model.ts";

export const UNBOUNDED: Interval = [Number.NEGATIVE_INFINITY, Number.POSITIVE_INFINITY];

/** Lets a point that was worked out from the other side stay on the edge of the box, in spite of rounding. */
const EDGE = 1e-6;

export function simpleBox(intervals: readonly Interval[]): Box {
  return {
    intervals,
    gate(graph: Graph, values: Value[], slack: number): Value {
      const bounded = [...intervals.keys()].filter((axis) => intervals[axis] !== UNBOUNDED);
      if (bounded.length === 0) return constant(0);
      const kernel = (from: Float64Array[], [gate]: Float64Array[]): void => {
        gate.fill(0);
        for (let k = 0; k < from.length; k++) {
          const interval = intervals[bounded[k]];
          points.shut(gate, from[k], interval[0] - slack, interval[1] + slack);
        }
      };
      const checked = bounded.map((axis) => values[axis]);
      return graph.apply(kernel, checked, 1)[0];
    },
  };
}

/** The model with NaN for every point outside its boxes. */
export function boxed(model: Model): Model {
  const { box, outputBox } = model;
  return {
    ...model,
    emit(graph, values) {
      const gate = box?.gate(graph, values, 0) ?? constant(0);
      // The inputs are shut out as well, since a table may refuse what lies outside.
      const results = gated(model.emit(graph, gated(values, gate)), gate);
      return outputBox ? gated(results, outputBox.gate(graph, results, EDGE)) : results;
    },
  };
}

function gated(values: Value[], gate: Value): Value[] {
  return values.map((value) => ({ ...value, ...combine([1, 1], [value, gate]) }));
}
