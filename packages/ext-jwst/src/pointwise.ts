import type { TransformDefinition } from "@asdf-ts/ext-wcs";

/** A transform from a formula for one point. */
export function pointwise(
  inputs: number,
  outputs: number,
  formula: (point: number[]) => number[],
): TransformDefinition {
  return {
    inputs,
    outputs,
    evaluate(from, to) {
      for (let i = 0; i < to[0].length; i++) {
        const result = formula(from.map((input) => input[i]));
        for (let axis = 0; axis < outputs; axis++) to[axis][i] = result[axis];
      }
    },
  };
}

/** The results of a transform with one output, for a run of points. */
export function valuesOf(transform: TransformDefinition, ...inputs: Float64Array[]): Float64Array {
  const results = new Float64Array(inputs[0].length);
  transform.evaluate(inputs, [results]);
  return results;
}
