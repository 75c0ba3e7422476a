import { asin, atan, atan2, cos, DEGREE, RADIAN, sin, tan } from "../math/degrees.ts";
import { bisect, horner } from "../math/functions.ts";
import { anglesOf } from "../math/matrix.ts";
import { NOWHERE, type Pair, type Projection, type ProjectionFamily, requireThat } from "./projection.ts";

/** A projection in which the radius depends only on the distance from the pole. Both are in radians. */
function radial(radius: (distance: number) => number, distance: (radius: number) => number): Projection {
  return {
    theta0: 90,
    toPlane(phi, theta) {
      const r = radius((90 - theta) * RADIAN) * DEGREE;
      return [r * sin(phi), -r * cos(phi)];
    },
    toSphere: (x, y) => [atan2(x, -y), 90 - distance(Math.sqrt(x * x + y * y) * RADIAN) * DEGREE],
  };
}

/** One whose radius has no inverse in closed form. It ends where the radius stops growing. */
function radialBySearch(radius: (distance: number) => number): Projection {
  const step = RADIAN / 4;
  let end = step;
  while (end < Math.PI && radius(end + step) > radius(end)) end += step;
  const fall = (distance: number): number => radius(distance - 1e-7) - radius(distance + 1e-7);
  end = Math.min(Math.PI, bisect(fall, 0, end - step, end + step) || end);
  return radial(
    (distance) => (distance <= end ? radius(distance) : Number.NaN),
    (r) => bisect(radius, r, 0, end),
  );
}

/**
 * A view along straight rays. `slant` gives how far the ray through a point of the plane moves sideways
 * for each unit of depth, and `project` where the ray through a point of the sphere meets the plane.
 */
function alongRays(
  slant: (x: number, y: number) => Pair,
  project: (x: number, y: number, depth: number) => Pair,
): Projection {
  const depths = (x: number, y: number, [dx, dy]: Pair): Pair => {
    const [a, b, c] = [dx * dx + dy * dy + 1, x * dx + y * dy + 1, x * x + y * y];
    const gap = b * b - a * c;
    return [c / (b + Math.sqrt(gap < 0 && gap > -1e-13 ? 0 : gap)), b / a];
  };
  return {
    theta0: 90,
    toPlane(phi, theta) {
      const depth = 2 * sin((90 - theta) / 2) ** 2;
      const [x, y] = project(cos(theta) * sin(phi), -cos(theta) * cos(phi), depth);
      const [, midway] = depths(x, y, slant(x, y));
      return depth <= midway + 1e-13 ? [x * DEGREE, y * DEGREE] : NOWHERE;
    },
    toSphere(xDegrees, yDegrees) {
      const [x, y] = [xDegrees * RADIAN, yDegrees * RADIAN];
      const [dx, dy] = slant(x, y);
      const [depth] = depths(x, y, [dx, dy]);
      return anglesOf([dy * depth - y, x - dx * depth, 1 - depth]);
    },
  };
}

export const ZENITHAL: ProjectionFamily = {
  AZP([, mu = 0, gamma = 0]) {
    requireThat(mu !== -1 && cos(gamma) !== 0, "μ other than -1, and a tilt other than 90 degrees");
    const toSphere = (x: number, y: number): Pair => {
      const rho = Math.hypot(x, y * cos(gamma)) / (DEGREE * (mu + 1) + y * sin(gamma));
      const [psi, omega] = [atan2(1, rho), asin((rho * mu) / Math.hypot(rho, 1))];
      const latitudes = [psi - omega, psi + omega + 180].map((one) => (one > 90 + 1e-12 ? one - 360 : one));
      return [atan2(x, -y * cos(gamma)), Math.max(...latitudes)];
    };
    const toPlane = (phi: number, theta: number): Pair => {
      const r = (DEGREE * (mu + 1) * cos(theta)) / (mu + sin(theta) + cos(theta) * cos(phi) * tan(gamma));
      const point: Pair = [r * sin(phi), (-r * cos(phi)) / cos(gamma)];
      const isInView = r >= 0 && Math.abs(toSphere(...point)[1] - theta) < 1e-5;
      return isInView ? point : NOWHERE;
    };
    return { theta0: 90, toPlane, toSphere };
  },
  SZP([, mu = 0, phi = 0, theta = 90]) {
    const [xp, yp, zp] = [-mu * cos(theta) * sin(phi), mu * cos(theta) * cos(phi), mu * sin(theta) + 1];
    requireThat(zp !== 0, "a point of view outside its plane");
    return alongRays(
      (x, y) => [(x - xp) / zp, (y - yp) / zp],
      (x, y, depth) => {
        const isBehind = zp > 0 && depth >= zp;
        return isBehind
          ? NOWHERE
          : [(zp * x - xp * depth) / (zp - depth), (zp * y - yp * depth) / (zp - depth)];
      },
    );
  },
  SIN: ([, xi = 0, eta = 0]) =>
    alongRays(
      () => [xi, eta],
      (x, y, depth) => [x + xi * depth, y + eta * depth],
    ),
  TAN: () => radial((distance) => (distance < Math.PI / 2 ? Math.tan(distance) : Number.NaN), Math.atan),
  STG: () =>
    radial(
      (distance) => 2 * tan((distance * DEGREE) / 2),
      (r) => 2 * atan(r / 2) * RADIAN,
    ),
  ARC: () => radial(Number, Number),
  ZEA: () =>
    radial(
      (distance) => 2 * Math.sin(distance / 2),
      (r) => 2 * asin(r / 2) * RADIAN,
    ),
  ZPN(parameters) {
    const coefficients = Array.from(parameters, (value) => value ?? 0);
    requireThat(coefficients.slice(1).some(Boolean), "the coefficients of its polynomial");
    return radialBySearch((distance) => horner(coefficients, distance));
  },
  AIR([, thetaB = 90]) {
    requireThat(thetaB > -90 && thetaB <= 90, "a latitude of least error above -90 degrees");
    const weight = (xi: number): number =>
      xi === 0 ? -0.5 : Math.log1p(-(Math.sin(xi) ** 2)) / 2 / Math.tan(xi) ** 2;
    const atEdge = weight(((90 - thetaB) / 2) * RADIAN);
    return radialBySearch((distance) => {
      const xi = Math.min(distance / 2, Math.PI / 2 - 1e-7);
      return -2 * Math.tan(xi) * (weight(xi) + atEdge);
    });
  },
};
