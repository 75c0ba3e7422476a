import type { Unit } from "@asdf-ts/ext-units";
import { combine, constant } from "../engine/graph.ts";
import { affine, type Emit, type Model, reversed, reversible, stretch } from "../engine/model.ts";
import { inUnit, unitProduct, withUnit } from "../engine/units.ts";
import { cos, sin } from "../math/degrees.ts";
import type { Matrix } from "../math/matrix.ts";
import type { Family } from "../nodes/reader.ts";
import { rowsOf } from "../nodes/values.ts";

/** Gives units to a model of plain numbers that has an inverse: it takes all inputs in `from`, and gives `to`. */
function between(model: Model, from: Unit | undefined, to: Unit | undefined): Model {
  const wrap =
    (inner: Model, taken: Unit | undefined, given: Unit | undefined): Emit =>
    (graph, values) => {
      const plain = values.map((value) => inUnit(graph, value, taken));
      return inner.emit(graph, plain).map((value) => withUnit(value, given));
    };
  return reversible(model.inputs, model.outputs, wrap(model, from, to), wrap(reversed(model), to, from));
}

/** For a model that only multiplies: the outputs have the unit of the first input, times `factorUnit`. */
function proportional(model: Model, factorUnit?: Unit): Model {
  const wrap =
    (inner: Model, power: number): Emit =>
    (graph, values) => {
      const [{ unit }] = values;
      const plain = values.map((value) => inUnit(graph, value, unit));
      return inner.emit(graph, plain).map((value) => withUnit(value, unitProduct(unit, factorUnit, power)));
    };
  return reversible(model.inputs, model.outputs, wrap(model, 1), wrap(reversed(model), -1));
}

/** A matrix in which, as in astropy, a NaN in either input spoils both outputs. */
function mixing(matrix: Matrix, translation?: number[]): Model {
  const spoiling =
    (model: Model): Emit =>
    (graph, values) =>
      model.emit(graph, values).map((value) => combine([1, 0, 0], [value, ...values]));
  const model = affine(matrix, translation);
  return reversible(2, 2, spoiling(model), spoiling(reversed(model)));
}

export const family: Family = {
  shift(reader) {
    const { value, unit } = reader.quantity("offset");
    return between(stretch([1], [value]), unit, unit);
  },
  // The unit of a scale's factor is that of its input and its output; `multiplyscale` multiplies units.
  scale(reader) {
    const { value, unit } = reader.quantity("factor");
    return unit ? between(stretch([value]), unit, unit) : proportional(stretch([value]));
  },
  multiplyscale(reader) {
    const { value, unit } = reader.quantity("factor");
    return proportional(stretch([value]), unit);
  },
  redshift_scale_factor: (reader) => proportional(stretch([1 + reader.number("z")])),
  linear1d(reader) {
    const [slope, intercept] = [reader.quantity("slope", 1), reader.quantity("intercept", 0)];
    return between(
      stretch([slope.value], [intercept.value]),
      unitProduct(intercept.unit, slope.unit, -1),
      intercept.unit,
    );
  },
  planar2d(reader) {
    const slopes = [reader.quantity("slope_x"), reader.quantity("slope_y")];
    const { value, unit } = reader.quantity("intercept");
    const emit: Emit = (graph, values) => {
      const plain = values.map((input, axis) =>
        inUnit(graph, input, unitProduct(unit, slopes[axis].unit, -1)),
      );
      return [withUnit(combine([slopes[0].value, slopes[1].value], plain, value), unit)];
    };
    return { inputs: 2, outputs: 1, emit };
  },
  constant(reader) {
    const { value, unit } = reader.quantity("value");
    const inputs = Number(reader.choice("dimensions", ["1", "2"], "1"));
    return { inputs, outputs: 1, emit: () => [withUnit(constant(value), unit)] };
  },
  async affine(reader) {
    const matrix = await reader.array("matrix", { shape: [2, 2] });
    const translation =
      reader.get("translation") == null ? undefined : await reader.array("translation", { shape: [2] });
    const model = mixing(rowsOf(matrix), translation && [...translation.data]);
    const unit = translation?.unit ?? matrix.unit;
    return unit || translation?.data.some(Boolean) ? between(model, unit, unit) : proportional(model);
  },
  rotate2d(reader) {
    const angle = reader.number("angle", { unit: "deg" });
    return proportional(
      mixing([
        [cos(angle), -sin(angle)],
        [sin(angle), cos(angle)],
      ]),
    );
  },
};
