import { DEGREE, RADIAN } from "../math/degrees.ts";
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
  const angles = graph.apply((from, to) => anglesKernel(from, to, turn), vector, 2);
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

function anglesKernel(
  [xs, ys, zs]: Float64Array[],
  [longitudes, latitudes]: Float64Array[],
  turn: number,
): void {
  for (let i = 0; i < xs.length; i++) {
    const x = xs[i];
    const y = ys[i];
    const across = Math.sqrt(x * x + y * y);
    // One arc tangent of a ratio takes half the time of Math.atan2.
    let longitude = across === 0 ? 0 : Math.atan(y / Math.abs(x)) * DEGREE;
    if (x < 0) longitude = (y < 0 ? -180 : 180) - longitude;
    if (longitude < 0) longitude += turn;
    longitudes[i] = longitude === 360 ? 0 : longitude;
    latitudes[i] = Math.atan(zs[i] / across) * DEGREE;
  }
}

function fromAngles(graph: Graph, angles: Value[]): Value[] {
  const [[sinLon, cosLon], [sinLat, cosLat]] = angles.map((angle) =>
    graph.apply(sineCosineKernel, [angle], 2),
  );
  return [...graph.apply(scaleKernel, [cosLon, sinLon, cosLat], 2), sinLat];
}

/** Taylor's series within 45 degrees of a right angle: exact to rounding, in a third of the time of Math's two calls. */
const sineCosineKernel: Kernel = ([degrees], [sines, cosines]) => {
  for (let i = 0; i < degrees.length; i++) {
    const quarters = Math.floor(degrees[i] / 90 + 0.5);
    const x = (degrees[i] - 90 * quarters) * RADIAN;
    const q = x * x;
    const sineTail = 1 / 362880 - q * (1 / 39916800 - q * (1 / 6227020800 - q * (1 / 1307674368000)));
    const cosineTail = 1 / 3628800 - q * (1 / 479001600 - q * (1 / 87178291200 - q * (1 / 20922789888000)));
    const sine = x - x * q * (1 / 6 - q * (1 / 120 - q * (1 / 5040 - q * sineTail)));
    const cosine = 1 - q * (1 / 2 - q * (1 / 24 - q * (1 / 720 - q * (1 / 40320 - q * cosineTail))));
    const sign = quarters & 2 ? -1 : 1;
    sines[i] = sign * (quarters & 1 ? cosine : sine);
    cosines[i] = sign * (quarters & 1 ? -sine : cosine);
  }
};

const scaleKernel: Kernel = ([x, y, factors], [scaledX, scaledY]) => {
  for (let i = 0; i < x.length; i++) {
    scaledX[i] = x[i] * factors[i];
    scaledY[i] = y[i] * factors[i];
  }
};

const normalizeKernel: Kernel = ([x, y, z], [unitX, unitY, unitZ]) => {
  for (let i = 0; i < x.length; i++) {
    const scale = 1 / Math.sqrt(x[i] * x[i] + y[i] * y[i] + z[i] * z[i]);
    unitX[i] = x[i] * scale;
    unitY[i] = y[i] * scale;
    unitZ[i] = z[i] * scale;
  }
};
