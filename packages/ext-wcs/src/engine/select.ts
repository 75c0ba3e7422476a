import { FormatError } from "@asdf-ts/core";
import type { Kernel } from "./graph.ts";
import { counted, indices, type Model } from "./model.ts";
import { Program } from "./program.ts";
import { withUnit } from "./units.ts";

/** A model whose first input is a label, which picks the case that takes the others. */
export function select(cases: ReadonlyMap<number, Model>, otherwise = Number.NaN): Model {
  const [first] = cases.values();
  if (!first) throw new FormatError("bad-transform", "there is no transform to choose from");
  const { inputs, outputs } = first;
  for (const [label, model] of cases) {
    if (model.inputs === inputs && model.outputs === outputs) continue;
    const expected = `${counted(inputs, "input")} and ${counted(outputs, "output")}`;
    throw new FormatError(
      "wrong-axis-count",
      `the transform for ${label} does not have ${expected}, as others do`,
    );
  }
  return {
    inputs: inputs + 1,
    outputs,
    emit(graph, values) {
      const options = { inputUnits: values.slice(1).map(({ unit }) => unit), isTrial: graph.isTrial };
      const budgetOfCase = graph.budget.alternatives();
      const sample = new Program(first, { ...options, budget: budgetOfCase() });
      const { outputUnits } = sample;
      // There may be hundreds of cases, of which one is used.
      const programs = new Map([[first, sample]]);
      const kernel: Kernel = ([labels, ...from], to) => {
        for (const output of to) output.fill(otherwise);
        for (const [label, points] of pointsByLabel(labels)) {
          const model = cases.get(label);
          if (!model) continue;
          const program =
            programs.get(model) ?? new Program(model, { ...options, outputUnits, budget: budgetOfCase() });
          programs.set(model, program);
          runOn(points, program, from, to);
        }
      };
      return graph
        .apply(kernel, values, outputs, true)
        .map((value, axis) => withUnit(value, outputUnits[axis]));
    },
  };
}

function pointsByLabel(labels: Float64Array): Map<number, number[]> {
  const groups = new Map<number, number[]>();
  for (const point of indices(labels.length)) {
    if (!groups.get(labels[point])?.push(point)) groups.set(labels[point], [point]);
  }
  return groups;
}

function runOn(points: number[], program: Program, from: Float64Array[], to: Float64Array[]): void {
  const results = to.map(() => new Float64Array(points.length));
  program.run(
    from.map((input) => points.map((point) => input[point])),
    results,
  );
  for (const [axis, result] of results.entries()) {
    for (let k = 0; k < points.length; k++) to[axis][points[k]] = result[k];
  }
}
