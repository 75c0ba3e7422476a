import type { Unit } from "@asdf-ts/ext-units";
import { combine, constant, type Graph, type Kernel, type Value } from "../engine/graph.ts";
import {
  compose,
  concatenate,
  indices,
  MAX_AXES,
  type Model,
  namesOf,
  remap,
  reversible,
} from "../engine/model.ts";
import { inUnit, unitProduct, withUnit } from "../engine/units.ts";
import { inputIndex } from "../nodes/box.ts";
import type { Builder, Family, NodeReader } from "../nodes/reader.ts";
import { entry, isNumber, readEquivalencies, unitOf } from "../nodes/values.ts";

type Operator = (graph: Graph, a: Value, b: Value) => Value;

/** Joins the outputs of transforms that share their inputs. */
function arithmetic(operator: Operator): Builder {
  return async (reader) => {
    const parts = await reader.models("forward");
    const [{ inputs, outputs, names }] = parts;
    if (parts.some((part) => part.inputs !== inputs || part.outputs !== outputs)) {
      throw reader.error("its transforms must have the same numbers of inputs and outputs");
    }
    const emit: Model["emit"] = (graph, values) =>
      parts
        .map((part) => part.emit(graph, values))
        .reduce((left, right) => left.map((value, axis) => operator(graph, value, right[axis])));
    return { inputs, outputs, names, emit };
  };
}

function sum(sign: number): Operator {
  return (graph, a, b) => withUnit(combine([1, sign], [a, inUnit(graph, b, a.unit)]), a.unit);
}

const product: Kernel = ([a, b], [out]) => {
  for (let i = 0; i < out.length; i++) out[i] = a[i] * b[i];
};

const quotient: Kernel = ([a, b], [out]) => {
  for (let i = 0; i < out.length; i++) out[i] = a[i] / b[i];
};

/** A model that takes the `free` inputs of another, and gives it fixed values for the rest. */
function withFixed(model: Model, fixed: ReadonlyMap<number, Value>): Model {
  const free = indices(model.inputs).filter((axis) => !fixed.has(axis));
  return {
    inputs: free.length,
    outputs: model.outputs,
    names: free.map((axis) => namesOf(model)[axis]),
    emit: (graph, values) =>
      model.emit(
        graph,
        indices(model.inputs).map((axis) => fixed.get(axis) ?? values[free.indexOf(axis)]),
      ),
  };
}

function unitsOf(reader: NodeReader, key: string): (Unit | undefined)[] {
  return reader.list(key).map((axis) => unitOf(entry(axis, "unit")));
}

export const family: Family = {
  compose: async (reader) => compose(...(await reader.models("forward"))),
  concatenate: async (reader) => concatenate(...(await reader.models("forward"))),
  add: arithmetic(sum(1)),
  subtract: arithmetic(sum(-1)),
  multiply: arithmetic((graph, a, b) =>
    withUnit(graph.apply(product, [a, b], 1)[0], unitProduct(a.unit, b.unit)),
  ),
  divide: arithmetic((graph, a, b) =>
    withUnit(graph.apply(quotient, [a, b], 1)[0], unitProduct(a.unit, b.unit, -1)),
  ),
  power: arithmetic((graph, a, b) => {
    const exponent = inUnit(graph, b, undefined);
    const unit = exponent.terms.size === 0 ? a.unit?.pow(exponent.offset) : undefined;
    return withUnit(graph.map(Math.pow, unit ? a : inUnit(graph, a, undefined), exponent), unit);
  }),
  async fix_inputs(reader) {
    const model = await reader.model(reader.get(["forward", 0]));
    const fixed = reader.list(["forward", 1, "keys"]).map((key, index): [number, Value] => {
      const { value, unit } = reader.quantity(["forward", 1, "values", index]);
      return [inputIndex(reader, model, key), withUnit(constant(value), unit)];
    });
    if (fixed.length >= model.inputs) throw reader.error("it must leave at least one input free");
    return withFixed(model, new Map(fixed));
  },
  remap_axes(reader) {
    const mapping = reader.list("mapping");
    const axes = mapping.filter(isNumber).map(Number);
    const inputs = reader.number("n_inputs", { fallback: Math.max(...axes) + 1 });
    if (axes.length === mapping.length) return remap(axes, inputs);
    // Versions 1.1 and 1.2 allow constants among the axes, as tagged text.
    const constants = mapping.filter((axis) => !isNumber(axis));
    if (constants.some((text) => Number.isNaN(Number(String(text)))))
      throw reader.error("mapping must hold numbers");
    const all = mapping.map((axis) => (isNumber(axis) ? Number(axis) : inputs + constants.indexOf(axis)));
    const fixed = constants.map((text, k): [number, Value] => [inputs + k, constant(Number(String(text)))]);
    return withFixed(remap(all, inputs + constants.length), new Map(fixed));
  },
  identity(reader) {
    const count = reader.number("n_dims", { fallback: 1 });
    if (!(Number.isInteger(count) && count <= MAX_AXES)) throw reader.error(`n_dims cannot be ${count}`);
    return remap(indices(count));
  },
  units_mapping(reader) {
    // Version 1.0.0 at first had these lists under `inputs` and `outputs`.
    const prefix = reader.get("unit_inputs") ? "unit_" : "";
    const [from, to] = [unitsOf(reader, `${prefix}inputs`), unitsOf(reader, `${prefix}outputs`)];
    if (from.length !== to.length) throw reader.error("it must have as many outputs as inputs");
    reader.usesUnits = true;
    const equivalencies = reader
      .list(`${prefix}inputs`)
      .map((axis) => readEquivalencies(entry(axis, "equivalencies")));
    const relabel =
      (taken: typeof from, given: typeof to): Model["emit"] =>
      (graph, values) =>
        values.map((value, axis) => {
          const related = { ...value, equivalencies: equivalencies[axis] ?? value.equivalencies };
          return withUnit(inUnit(graph, related, taken[axis]), given[axis]);
        });
    const names = reader.list(`${prefix}inputs`).map((axis) => String(entry(axis, "name")));
    return { ...reversible(from.length, to.length, relabel(from, to), relabel(to, from)), names };
  },
};
