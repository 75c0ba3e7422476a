import { asin, atan, atan2, cos, DEGREE, RADIAN, sin, tan } from "../math/degrees.ts";
import { bisect } from "../math/functions.ts";
import { CYLINDRICAL } from "./cylindrical.ts";
import { type Parameters, type Projection, type ProjectionFamily, requireThat } from "./projection.ts";

interface Cone {
  /** The angle at the apex for each degree of longitude. */
  spread: number;
  radius(theta: number): number;
  latitude(radius: number): number;
}

/** A cone is given by the middle of its two standard parallels, and half the distance between them. */
function conic(describe: (middle: number, half: number) => Cone): (parameters: Parameters) => Projection {
  return ([, middle = 0, half = 0]) => {
    requireThat(middle !== 0, "a mean standard parallel other than the equator");
    const { spread, radius, latitude } = describe(middle, half);
    const apex = radius(middle);
    const sign = Math.sign(middle);
    return {
      theta0: middle,
      toPlane: (phi, theta) => [radius(theta) * sin(spread * phi), apex - radius(theta) * cos(spread * phi)],
      toSphere: (x, y) => [
        atan2(sign * x, sign * (apex - y)) / spread,
        latitude(sign * Math.hypot(x, apex - y)),
      ],
    };
  };
}

/** The conic, polyconic and pseudoconic projections. */
export const CONIC: ProjectionFamily = {
  COP: conic((middle, half) => ({
    spread: sin(middle),
    radius: (theta) =>
      cos(theta - middle) > 0 ? DEGREE * cos(half) * (1 / tan(middle) - tan(theta - middle)) : Number.NaN,
    latitude: (r) => middle + atan(1 / tan(middle) - (r * RADIAN) / cos(half)),
  })),
  COE: conic((middle, half) => {
    const [low, high] = [sin(middle - half), sin(middle + half)];
    const gamma = low + high;
    return {
      spread: gamma / 2,
      radius: (theta) => ((2 * DEGREE) / gamma) * Math.sqrt(Math.max(0, 1 + low * high - gamma * sin(theta))),
      latitude: (r) => asin((1 + low * high) / gamma - gamma * ((r * RADIAN) / 2) ** 2),
    };
  }),
  COD: conic((middle, half) => {
    const shrink = half === 0 ? 1 : sin(half) / (half * RADIAN);
    const reach = middle + (DEGREE * cos(half)) / shrink / tan(middle);
    return { spread: sin(middle) * shrink, radius: (theta) => reach - theta, latitude: (r) => reach - r };
  }),
  COO: conic((middle, half) => {
    const [low, high] = [middle - half, middle + half];
    const slope = (theta: number): number => tan((90 - theta) / 2);
    const spread =
      half === 0 ? sin(low) : Math.log(cos(high) / cos(low)) / Math.log(slope(high) / slope(low));
    const psi = (DEGREE * cos(low)) / (spread * slope(low) ** spread);
    requireThat(Number.isFinite(psi) && psi !== 0, "standard parallels away from the poles");
    return {
      spread,
      radius: (theta) => psi * slope(theta) ** spread,
      latitude: (r) => 90 - 2 * atan((r / psi) ** (1 / spread)),
    };
  }),
  BON([, standard = 0]) {
    if (standard === 0) return CYLINDRICAL.SFL([]);
    const apex = DEGREE / tan(standard) + standard;
    const sign = Math.sign(standard);
    return {
      toPlane(phi, theta) {
        const r = apex - theta;
        const angle = r === 0 ? 0 : (DEGREE * phi * cos(theta)) / r;
        return [r * sin(angle), apex - r * cos(angle)];
      },
      toSphere(x, y) {
        const r = sign * Math.hypot(x, apex - y);
        const width = cos(apex - r);
        return [width === 0 ? 0 : (atan2(sign * x, sign * (apex - y)) * r * RADIAN) / width, apex - r];
      },
    };
  },
  PCO: () => ({
    toPlane(phi, theta) {
      if (theta === 0) return [phi, 0];
      const [r, angle] = [DEGREE / tan(theta), phi * sin(theta)];
      return [r * sin(angle), theta + 2 * r * sin(angle / 2) ** 2];
    },
    toSphere(x, y) {
      const height = Math.abs(y);
      if (height < 1e-12) return [x, 0];
      // Zero where the circle of that parallel goes through the point.
      const miss = (theta: number): number =>
        (x * x + (height - theta) ** 2) * sin(theta) - 2 * DEGREE * (height - theta) * cos(theta);
      const theta = bisect(miss, 0, 0, Math.min(height, 90));
      const angle = atan2(x * sin(theta), DEGREE * cos(theta) - (height - theta) * sin(theta));
      return [angle / sin(theta), Math.sign(y) * theta];
    },
  }),
};
