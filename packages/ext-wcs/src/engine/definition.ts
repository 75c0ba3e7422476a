import { ExtensionError } from "@asdf-ts/core";
import type { UnitLike } from "@asdf-ts/ext-units";
import { MAX_AXES, type Model } from "./model.ts";
import { Program } from "./program.ts";
import { inUnit, labelled } from "./units.ts";

/** What a plugin says of one of its transforms. */
export interface TransformDefinition {
  readonly inputs: number;
  readonly outputs: number;
  /**
   * Fills the outputs from the inputs, one array for each axis. The arrays have one length, and are used
   * again: do not keep them, and do not change the inputs. A point with no answer gets NaN.
   */
  evaluate(inputs: Float64Array[], outputs: Float64Array[]): void;
  /** An `inverse` that is stored in the node takes the place of this one. */
  readonly inverse?: TransformDefinition;
  /** Inputs that have units are converted to these first. By default, they must be plain numbers or pixels. */
  readonly inputUnits?: readonly (UnitLike | null)[];
  readonly outputUnits?: readonly (UnitLike | null)[];
}

/** Marks an `evaluate` function that stands for a model, whose steps can then be folded with its neighbours'. */
const MODEL = Symbol.for("asdf-ts.transform-model");

export function toDefinition(model: Model): TransformDefinition {
  let program: Program | undefined;
  const evaluate = (inputs: Float64Array[], outputs: Float64Array[]): void => {
    program ??= new Program(model);
    program.run(inputs, outputs);
  };
  return {
    inputs: model.inputs,
    outputs: model.outputs,
    evaluate: Object.assign(evaluate, { [MODEL]: model }),
    get inverse() {
      const inverse = model.inverse?.();
      return inverse && toDefinition(inverse);
    },
  };
}

export function toModel(definition: TransformDefinition): Model {
  const { inputs, outputs, inputUnits, outputUnits } = definition ?? {};
  const isCount = (count: number): boolean => Number.isInteger(count) && count > 0 && count <= MAX_AXES;
  if (!isCount(inputs) || !isCount(outputs) || typeof definition.evaluate !== "function") {
    const reason =
      "a transform's definition needs numbers of `inputs` and `outputs`, and an `evaluate` function";
    throw new ExtensionError("bad-definition", reason);
  }
  const model: Model = Reflect.get(definition.evaluate, MODEL) ?? {
    inputs,
    outputs,
    emit: (graph, values) => graph.apply((from, to) => definition.evaluate(from, to), values, outputs, true),
  };
  const keepsUnits = MODEL in definition.evaluate && !inputUnits && !outputUnits;
  return {
    ...model,
    emit(graph, values) {
      if (keepsUnits) return model.emit(graph, values);
      const plain = values.map((value, axis) => inUnit(graph, value, inputUnits?.[axis]));
      return labelled(model.emit(graph, plain), outputUnits ?? [], values);
    },
    inverse() {
      const { inverse } = definition;
      if (!inverse) return undefined;
      const back = toModel(inverse);
      return { ...back, inverse: () => back.inverse?.() ?? toModel(definition) };
    },
  };
}
