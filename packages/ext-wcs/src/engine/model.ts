import { FormatError } from "@asdf-ts/core";
import { invert, type Matrix, times } from "../math/matrix.ts";
import { type Graph, multiplied, type Value } from "./graph.ts";

/** Adds a transform's steps to a graph, and gives its outputs. */
export type Emit = (graph: Graph, values: Value[]) => Value[];

export type Interval = readonly [low: number, high: number];

/** The inputs for which a transform holds. */
export interface Box {
  /** One for each input. Absent where the box depends on the value of an input. */
  readonly intervals?: readonly Interval[];
  /** A value that is 0 inside the box, widened by `slack`, and NaN outside. */
  gate(graph: Graph, values: Value[], slack: number): Value;
}

/** A transform as the engine holds it. */
export interface Model {
  readonly inputs: number;
  readonly outputs: number;
  readonly emit: Emit;
  /** A function, since an inverse may lead back to its parent. */
  readonly inverse?: () => Model | undefined;
  /** The inputs' names, by which boxes and fixed inputs refer to them. */
  readonly names?: readonly string[];
  readonly box?: Box;
  /** Where a table has its points. As in gwcs, this is the box of a WCS that starts with the table and states none. */
  readonly impliedBox?: Box;
  /** On the way back to pixels, the box holds for the outputs. */
  readonly outputBox?: Box;
  /** Whether any parameter has a unit, so that inputs are expected to have them too. */
  readonly usesUnits?: boolean;
}

/** A model whose inverse is known in closed form. */
export function reversible(inputs: number, outputs: number, forward: Emit, backward: Emit): Model {
  return { inputs, outputs, emit: forward, inverse: () => reversible(outputs, inputs, backward, forward) };
}

/** The inverse of a model that is known to have one. */
export function reversed(model: Model): Model {
  return model.inverse?.() as Model;
}

/** The inverses of all the models, if each has one. */
export function inversesOf(models: readonly Model[]): Model[] | undefined {
  const inverses = models.map((model) => model.inverse?.());
  return inverses.every((inverse) => inverse !== undefined) ? inverses : undefined;
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** One model after another. */
export function compose(...models: Model[]): Model {
  const broken = firstMisfit(models);
  if (broken > 0) {
    const [given, taken] = [counted(models[broken - 1].outputs, "value"), models[broken].inputs];
    throw new FormatError(
      "wrong-axis-count",
      `transform ${broken - 1} gives ${given}, but the next takes ${taken}`,
    );
  }
  return {
    inputs: models[0].inputs,
    outputs: models[models.length - 1].outputs,
    names: models[0].names,
    emit: (graph, values) => models.reduce((current, model) => model.emit(graph, current), values),
    inverse() {
      const inverses = inversesOf(models)?.reverse();
      return inverses && firstMisfit(inverses) < 0 ? compose(...inverses) : undefined;
    },
  };
}

function firstMisfit(models: readonly Model[]): number {
  return models.findIndex((model, index) => index > 0 && model.inputs !== models[index - 1].outputs);
}

/** Models side by side, each on its own share of the inputs. */
export function concatenate(...models: Model[]): Model {
  return {
    inputs: models.reduce((total, model) => total + model.inputs, 0),
    outputs: models.reduce((total, model) => total + model.outputs, 0),
    names: models.map(namesOf).reduce(joinNames),
    emit(graph, values) {
      const rest = [...values];
      return models.flatMap((model) => model.emit(graph, rest.splice(0, model.inputs)));
    },
    inverse() {
      const inverses = inversesOf(models);
      return inverses && concatenate(...inverses);
    },
  };
}

/** The names of a model's inputs, by default those that astropy would give them. */
export function namesOf({ names, inputs }: Model): readonly string[] {
  return names ?? (inputs <= 2 ? ["x", "y"].slice(0, inputs) : indices(inputs).map((axis) => `x${axis}`));
}

function joinNames(left: readonly string[], right: readonly string[]): readonly string[] {
  if (!left.some((name) => right.includes(name))) return [...left, ...right];
  return [...left.map((name) => `${name}0`), ...right.map((name) => `${name}1`)];
}

export function indices(length: number): number[] {
  return Array.from({ length }, (_, index) => index);
}

/** Picks, repeats and reorders inputs: output `i` is input `mapping[i]`. */
export function remap(mapping: readonly number[], inputs = Math.max(...mapping) + 1): Model {
  const stray = mapping.find((axis) => !(Number.isInteger(axis) && axis >= 0 && axis < inputs));
  if (stray !== undefined || mapping.length === 0 || inputs > MAX_AXES) {
    throw new FormatError("wrong-axis-count", `[${mapping}] is no mapping of ${counted(inputs, "input")}`);
  }
  const back = indices(inputs).map((axis) => mapping.indexOf(axis));
  return {
    inputs,
    outputs: mapping.length,
    names: indices(inputs).map((axis) => `x${axis}`),
    emit: (_, values) => mapping.map((axis) => values[axis]),
    inverse: () => (back.includes(-1) ? undefined : remap(back, mapping.length)),
  };
}

/** The most inputs or outputs that one transform may have. */
export const MAX_AXES = 1000;

/** Applies a model to some of `count` axes, and leaves the others as they are. */
export function onAxes(model: Model, axes: readonly number[], count: number): Model {
  return {
    inputs: count,
    outputs: count,
    emit(graph, values) {
      const results = model.emit(
        graph,
        axes.map((axis) => values[axis]),
      );
      return values.map((value, axis) => results[axes.indexOf(axis)] ?? value);
    },
    inverse() {
      const inverse = model.inverse?.();
      return inverse && onAxes(inverse, axes, count);
    },
  };
}

/** A square matrix and then a translation, on plain numbers. */
export function affine(matrix: Matrix, translation: readonly number[] = matrix.map(() => 0)): Model {
  const backward: Emit = (_, values) => {
    const inverse = invert(matrix);
    if (!inverse) throw singular(matrix);
    const offsets = times(inverse, translation).map((offset) => -offset);
    return multiplied(inverse, values, offsets);
  };
  const forward: Emit = (_, values) => multiplied(matrix, values, translation);
  return reversible(matrix.length, matrix.length, forward, backward);
}

export function singular(matrix: Matrix): FormatError {
  return new FormatError("singular-matrix", `the matrix ${JSON.stringify(matrix)} is singular`);
}

/** Multiplies each axis by a factor and then adds an offset, on plain numbers. */
export function stretch(factors: readonly number[], offsets?: readonly number[]): Model {
  return affine(
    factors.map((factor, i) => factors.map((_, j) => (i === j ? factor : 0))),
    offsets,
  );
}

export function translate(offsets: readonly number[]): Model {
  return stretch(
    offsets.map(() => 1),
    offsets,
  );
}
