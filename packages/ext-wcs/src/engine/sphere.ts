import { points } from "@asdf-ts/kernels";
import { type Matrix, rotation, transpose } from "../math/matrix.ts";
import { type Graph, type Kernel, multiplied, soleRegister, type Value } from "./graph.ts";
import { type Emit, type Model, reversible } from "./model.ts";
import { inUnit, labelled } from "./units.ts";

/** Where longitudes end: they go from -180 to 180, or from 0 to 360. */
export type Wrap = 180 | 360;

export const DEGREES = ["deg", "deg"];

/** The longitude and latitude of a vector, in degrees. */
export function toAngles(graph: Graph, vector: Value[], wrap: Wrap): Value[] {
  const turn = wrap === 360 ? 360 : 0;
  const angles = graph.apply(
    (from, to) => points.angles(to[0], to[1], turn, from[0], from[1], from[2]),
    vector,
    2,
  );
  graph.directions.set(graph.store(angles[0]), { latitude: graph.store(angles[1]), vector });
  return angles;
}

/** A vector of any length toward a longitude and latitude. If these came from one, that costs nothing. */
export function toDirection(graph: Graph, angles: Value[]): Value[] {
  return originOf(graph, angles) ?? fromAngles(graph, angles);
}

export function toUnitVector(graph: Graph, angles: Value[]): Value[] {
  const origin = originOf(graph, angles);
  return origin ? graph.apply(normalizeKernel, origin, 3) : fromAngles(graph, angles);
}

function originOf(graph: Graph, [longitude, latitude]: Value[]): Value[] | undefined {
  const origin = graph.directions.get(soleRegister(longitude) ?? -1);
  return origin && origin.latitude === soleRegister(latitude) ? origin.vector : undefined;
}

export function inDegrees(graph: Graph, values: Value[]): Value[] {
  return values.map((value) => inUnit(graph, value, "deg"));
}

/** A rotation of longitudes and latitudes. */
export function skyRotation(matrix: Matrix, wrap: Wrap, wrapBack = wrap): Model {
  const rotate =
    (by: Matrix, wrapAt: Wrap): Emit =>
    (graph, values) => {
      const vector = multiplied(by, toDirection(graph, inDegrees(graph, values)));
      return labelled(toAngles(graph, vector, wrapAt), DEGREES, values);
    };
  return reversible(2, 2, rotate(matrix, wrap), rotate(transpose(matrix), wrapBack));
}

/** From native to celestial axes, given the native pole's position and the celestial pole's native longitude. */
export function nativeToCelestial(longitude: number, latitude: number, poleLongitude: number): Matrix {
  return rotation("zxz", [poleLongitude - 90, latitude - 90, -90 - longitude]);
}

function fromAngles(graph: Graph, angles: Value[]): Value[] {
  const [[sinLon, cosLon], [sinLat, cosLat]] = angles.map((angle) =>
    graph.apply(sineCosineKernel, [angle], 2),
  );
  return [...graph.apply(scaleKernel, [cosLon, sinLon, cosLat], 2), sinLat];
}

const sineCosineKernel: Kernel = (from, to) => points.sineCosine(to[0], to[1], from[0]);

const scaleKernel: Kernel = (from, to) => points.scale(to[0], to[1], from[0], from[1], from[2]);

const normalizeKernel: Kernel = ([x, y, z], [unitX, unitY, unitZ]) => {
  for (let i = 0; i < x.length; i++) {
    const scale = 1 / Math.sqrt(x[i] * x[i] + y[i] * y[i] + z[i] * z[i]);
    unitX[i] = x[i] * scale;
    unitY[i] = y[i] * scale;
    unitZ[i] = z[i] * scale;
  }
};
