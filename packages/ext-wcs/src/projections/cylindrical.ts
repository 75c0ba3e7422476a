import { asin, atan, atan2, cos, DEGREE, RADIAN, sin, tan } from "../math/degrees.ts";
import { bisect } from "../math/functions.ts";
import { NOWHERE, type Projection, type ProjectionFamily, requireThat } from "./projection.ts";

/** A projection with straight parallels, each evenly divided. `width` is the scale along one. */
function banded(
  height: (theta: number) => number,
  latitude: (y: number) => number,
  width: (theta: number) => number = () => 1,
): Projection {
  return {
    toPlane: (phi, theta) => [phi * width(theta), height(theta)],
    toSphere(x, y) {
      const theta = latitude(y);
      return [Math.abs(x) < 1e-13 ? 0 : x / width(theta), theta];
    },
  };
}

/** The cylindrical and pseudocylindrical projections. */
export const CYLINDRICAL: ProjectionFamily = {
  CYP([, mu = 1, lambda = 1]) {
    requireThat(lambda !== 0 && mu !== -lambda, "λ other than 0 and -μ");
    return banded(
      (theta) => (DEGREE * (mu + lambda) * sin(theta)) / (mu + cos(theta)),
      (y) => {
        const eta = (y * RADIAN) / (mu + lambda);
        return atan(eta) + asin((eta * mu) / Math.hypot(eta, 1));
      },
      () => lambda,
    );
  },
  CEA([, lambda = 1]) {
    requireThat(lambda > 0 && lambda <= 1, "λ above 0, and at most 1");
    return banded(
      (theta) => (DEGREE * sin(theta)) / lambda,
      (y) => asin(y * lambda * RADIAN),
    );
  },
  CAR: () => banded(Number, Number),
  MER: () =>
    banded(
      (theta) => DEGREE * Math.asinh(tan(theta)),
      (y) => atan(Math.sinh(y * RADIAN)),
    ),
  SFL: () => banded(Number, Number, cos),
  PAR: () =>
    banded(
      (theta) => 180 * sin(theta / 3),
      (y) => 3 * asin(y / 180),
      (theta) => 2 * cos((2 * theta) / 3) - 1,
    ),
  MOL() {
    const radius = Math.SQRT2 * DEGREE;
    const area = (gamma: number): number => gamma / 90 + sin(2 * gamma) / Math.PI;
    return {
      toPlane(phi, theta) {
        const gamma = Math.abs(theta) === 90 ? theta : bisect(area, sin(theta), -90, 90);
        return [(radius * phi * cos(gamma)) / 90, radius * sin(gamma)];
      },
      toSphere(x, y) {
        const gamma = asin(y / radius);
        return [Math.abs(x) < 1e-13 ? 0 : (90 * x) / (radius * cos(gamma)), asin(area(gamma))];
      },
    };
  },
  AIT: () => ({
    toPlane(phi, theta) {
      const gamma = DEGREE * Math.sqrt(2 / (1 + cos(theta) * cos(phi / 2)));
      return [2 * gamma * cos(theta) * sin(phi / 2), gamma * sin(theta)];
    },
    toSphere(x, y) {
      const square = 1 - ((x * RADIAN) / 4) ** 2 - ((y * RADIAN) / 2) ** 2;
      if (square < 0.5 - 1e-13) return NOWHERE;
      const z = Math.sqrt(square);
      return [2 * atan2((z * x * RADIAN) / 2, Math.max(0, 2 * square - 1)), asin(y * RADIAN * z)];
    },
  }),
};
