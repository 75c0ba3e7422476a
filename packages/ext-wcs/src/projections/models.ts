import { FormatError } from "@asdf-ts/core";
import { points } from "@asdf-ts/kernels";
import { constant, type Kernel, scaled } from "../engine/graph.ts";
import { type Emit, type Model, reversible } from "../engine/model.ts";
import { DEGREES, inDegrees, nativeToCelestial, toAngles, toDirection } from "../engine/sphere.ts";
import { labelled } from "../engine/units.ts";
import { acos, atan2, clip, cos, DEGREE, RADIAN, sin, wrap180 } from "../math/degrees.ts";
import type { Matrix } from "../math/matrix.ts";
import { CONIC } from "./conic.ts";
import { CYLINDRICAL } from "./cylindrical.ts";
import { FACETED } from "./faceted.ts";
import { NOWHERE, type Pair, type Parameters, type Projection } from "./projection.ts";
import { ZENITHAL } from "./zenithal.ts";

/** The projection with a three-letter FITS code, if there is one. */
export function findProjection(code: string, parameters: Parameters): Projection | undefined {
  const family = [ZENITHAL, CYLINDRICAL, CONIC, FACETED].find((one) => Object.hasOwn(one, code));
  return family?.[code](parameters);
}

/** A projection as a model from the plane to native longitude and latitude. */
export function projectionModel(code: string, projection: Projection): Model {
  const toSphere = ([x, y]: number[]): Pair => {
    const [phi, theta] = projection.toSphere(x, y);
    return finite([clip(phi, 180), clip(theta, 90)]);
  };
  const toPlane = ([phi, theta]: number[]): Pair => finite(projection.toPlane(phi, theta));
  if (code === "TAN") return reversible(2, 2, inAngles(fromTangentPlane), inAngles(toTangentPlane));
  return reversible(
    2,
    2,
    inAngles((graph, values) => graph.mapPoints(toSphere, values, 2)),
    inAngles((graph, values) => graph.mapPoints(toPlane, values, 2)),
  );
}

const finite = (point: Pair): Pair => (Number.isFinite(point[0] + point[1]) ? point : NOWHERE);

function inAngles(emit: Emit): Emit {
  return (graph, values) => labelled(emit(graph, inDegrees(graph, values)), DEGREES, values);
}

// A point of the tangent plane is a direction as it stands, so next to a rotation no angle is ever computed.
const fromTangentPlane: Emit = (graph, [x, y]) =>
  toAngles(graph, [scaled(y, -RADIAN), scaled(x, RADIAN), constant(1)], 180);

const toTangentPlane: Emit = (graph, angles) => {
  const [x, y] = graph.apply(perspectiveKernel, toDirection(graph, angles), 2);
  return [scaled(y, DEGREE), scaled(x, -DEGREE)];
};

const perspectiveKernel: Kernel = (from, to) => points.perspective(to[0], to[1], from[0], from[1], from[2]);

/**
 * The rotation from native to celestial axes that takes the `native` position to the `celestial` one
 * (Paper II, section 2.4). LONPOLE and LATPOLE settle what that leaves open.
 */
export function celestialRotation(native: Pair, celestial: Pair, lonpole?: number, latpole = 90): Matrix {
  const [[phi0, theta0], [alpha0, delta0]] = [native, celestial];
  const phiP = lonpole ?? phi0 + (delta0 >= theta0 ? 0 : 180);
  if (theta0 === 90) return nativeToCelestial(alpha0, delta0, phiP);

  const [x, y] = [cos(theta0) * cos(phiP - phi0), sin(theta0)];
  const spread = acos(sin(delta0) / Math.hypot(x, y));
  const isFree = x === 0 && y === 0 && delta0 === 0;
  const choices = isFree ? [latpole] : [atan2(y, x) - spread, atan2(y, x) + spread];
  const [deltaP] = choices
    .map((choice) => clip(wrap180(choice), 90))
    .filter((choice) => !Number.isNaN(choice))
    .sort((a, b) => Math.abs(a - latpole) - Math.abs(b - latpole));
  if (deltaP === undefined) {
    const reason = `no rotation puts latitude ${delta0} at native latitude ${theta0} with LONPOLE ${phiP}`;
    throw new FormatError("bad-projection", reason);
  }
  if (Math.abs(cos(delta0)) < 1e-12) return nativeToCelestial(alpha0, deltaP, phiP);
  const turn = atan2(sin(phiP - phi0) * cos(theta0), y * cos(deltaP) - x * sin(deltaP));
  return nativeToCelestial(alpha0 - turn, deltaP, phiP);
}
