import { constant, multiplied } from "../engine/graph.ts";
import { type Emit, type Model, reversed, reversible } from "../engine/model.ts";
import {
  DEGREES,
  inDegrees,
  nativeToCelestial,
  skyRotation,
  toAngles,
  toUnitVector,
} from "../engine/sphere.ts";
import { inUnit, labelled, withUnit } from "../engine/units.ts";
import { type Matrix, rotation, transpose } from "../math/matrix.ts";
import type { Family, NodeReader } from "../nodes/reader.ts";

function checkedRotation(reader: NodeReader, axes: unknown, angles: number[]): Matrix {
  if (typeof axes === "string" && /^[xyz]+$/.test(axes) && axes.length === angles.length)
    return rotation(axes, angles);
  throw reader.error(`it needs one of x, y and z for each of its ${angles.length} angles`);
}

function vectorRotation(matrix: Matrix): Model {
  const rotate =
    (by: Matrix): Emit =>
    (graph, values) => {
      const [{ unit }] = values;
      const plain = values.map((value) => inUnit(graph, value, unit));
      return multiplied(by, plain).map((value) => withUnit(value, unit));
    };
  return reversible(3, 3, rotate(matrix), rotate(transpose(matrix)));
}

export const family: Family = {
  rotate3d(reader) {
    const [phi, theta, psi] = ["phi", "theta", "psi"].map((key) => reader.number(key, { unit: "deg" }));
    const direction = reader.get("direction") ?? "native2celestial";
    const toCelestial = skyRotation(nativeToCelestial(phi, theta, psi), 360);
    if (direction === "native2celestial") return { ...toCelestial, names: ["phi_N", "theta_N"] };
    if (direction === "celestial2native") return { ...reversed(toCelestial), names: ["alpha_C", "delta_C"] };
    return {
      ...skyRotation(checkedRotation(reader, direction, [phi, theta, psi]), 180),
      names: ["alpha", "delta"],
    };
  },
  async rotate_sequence_3d(reader) {
    const angles = await reader.array("angles", { unit: "deg", shape: [null] });
    const matrix = checkedRotation(reader, reader.get("axes_order"), [...angles.data]);
    const type = reader.choice("rotation_type", ["cartesian", "spherical"]);
    if (type === "spherical") return { ...skyRotation(matrix, 180), names: ["lon", "lat"] };
    return { ...vectorRotation(matrix), names: ["x", "y", "z"] };
  },
  spherical_cartesian(reader) {
    const wrap = reader.choice("wrap_lon_at", ["180", "360"], "360") === "180" ? 180 : 360;
    const toSpherical: Emit = (graph, values) => {
      const vector = values.map((value) => inUnit(graph, value, values[0].unit));
      return labelled(toAngles(graph, vector, wrap), DEGREES, values);
    };
    const toCartesian: Emit = (graph, values) =>
      labelled(toUnitVector(graph, inDegrees(graph, values)), ["", "", ""], values);
    const type = reader.choice("transform_type", ["spherical_to_cartesian", "cartesian_to_spherical"]);
    if (type === "cartesian_to_spherical")
      return { ...reversible(3, 2, toSpherical, toCartesian), names: ["x", "y", "z"] };
    return { ...reversible(2, 3, toCartesian, toSpherical), names: ["lon", "lat"] };
  },
  // As in gwcs, the third input is taken to be 1, whatever it is.
  direction_cosines(reader) {
    const toCosines: Emit = (graph, values) => {
      const [x, y] = values.map((value) => inUnit(graph, value, undefined));
      const length = graph.map((a, b) => Math.sqrt(1 + a * a + b * b), x, y);
      return [...[x, y, constant(1)].map((value) => graph.map((a, b) => a / b, value, length)), length];
    };
    const fromCosines: Emit = (graph, values) =>
      values.slice(0, 3).map((cosine) =>
        withUnit(
          graph.map((a, b) => a * b, cosine, values[3]),
          values[3].unit,
        ),
      );
    const model = reversible(3, 4, toCosines, fromCosines);
    const type = reader.choice("transform_type", ["to_direction_cosines", "from_direction_cosines"]);
    return type === "to_direction_cosines" ? model : reversed(model);
  },
};
