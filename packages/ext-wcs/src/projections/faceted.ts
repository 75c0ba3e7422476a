import { asin, atan, atan2, cos, sin, wrap180 } from "../math/degrees.ts";
import { horner } from "../math/functions.ts";
import { anglesOf, rotation, times, transpose, unitVector, type Vector } from "../math/matrix.ts";
import { NOWHERE, type Pair, type Projection, type ProjectionFamily, requireThat } from "./projection.ts";

/** The centre of each face of the cube, which is the same on the sphere and in the plane. */
const FACES: Pair[] = [
  [0, 90],
  [0, 0],
  [90, 0],
  [180, 0],
  [270, 0],
  [0, -90],
];

/**
 * A projection onto an unfolded cube. `flatten` takes a unit vector as (toward the face, right, up) to a
 * point on the face, from -1 to 1 each way; `raise` gives a vector of any length for such a point.
 */
function cube(flatten: (vector: Vector) => Pair, raise: (u: number, v: number) => Vector): Projection {
  const turns = FACES.map(([phi, theta]) => rotation("zy", [phi, -theta]));
  return {
    toPlane(phi, theta) {
      const views = turns.map((turn) => times(turn, unitVector(phi, theta)));
      const face = views.reduce((best, view, index) => (view[0] > views[best][0] ? index : best), 0);
      const [u, v] = flatten(views[face]);
      return [FACES[face][0] + 45 * u, FACES[face][1] + 45 * v];
    },
    toSphere(given, y) {
      // The row of faces may also be laid out to the left.
      const x = given < -45 && given >= -315 ? given + 360 : given;
      const face = FACES.findIndex(([a, b]) => Math.max(Math.abs(x - a), Math.abs(y - b)) <= 45 + 1e-12);
      if (face < 0) return NOWHERE;
      const vector = raise((x - FACES[face][0]) / 45, (y - FACES[face][1]) / 45);
      return anglesOf(times(transpose(turns[face]), vector));
    },
  };
}

/** The COBE cube's fit from a face's tangent plane to equal areas (Paper II, section 5.6.2). */
function cobeForward(a: number, b: number): number {
  const [aa, bb] = [a * a, b * b];
  const cross =
    horner([0.141189631152, 0.0809701286525, -0.178251207466], aa) +
    bb * (-0.281528535557 + 0.15384112876 * aa + 0.106959469314 * bb);
  const mixed = -0.13161671474 * (1 - aa) + 0.004869491981 * aa + (1 - bb) * cross;
  const own = -0.159596235474 - (1 - aa) * (0.0759196200467 - 0.0217762490699 * aa);
  return a * (aa + (1 - aa) * (1.37484847732 + bb * mixed + aa * own));
}

/** Its fit for the way back, which is not the exact inverse. Rows go by powers of b². */
const COBE_BACKWARD = [
  [-0.27292696, -0.07629969, -0.22797056, 0.54852384, -0.62930065, 0.25795794, 0.02584375],
  [-0.02819452, -0.01471565, 0.48051509, -1.74114454, 1.71547508, -0.53022337],
  [0.2705816, -0.56800938, 0.30803317, 0.98938102, -0.83180469],
  [-0.6044156, 1.50880086, -0.93678576, 0.08693841],
  [0.93412077, -1.4160192, 0.33887446],
  [-0.63915306, 0.52032238],
  [0.14381585],
];

function cobeBackward(a: number, b: number): number {
  const rows = COBE_BACKWARD.map((row) => horner(row, a * a));
  return a + a * (1 - a * a) * horner(rows, b * b);
}

/** Applies a formula that wants the larger of two coordinates first. */
function largerFirst(a: number, b: number, formula: (major: number, minor: number) => Pair): Pair {
  if (a === 0 && b === 0) return [0, 0];
  return Math.abs(a) >= Math.abs(b) ? formula(a, b) : (formula(b, a).reverse() as Pair);
}

/** HEALPix with `h` facets around and `k` from pole to pole (Calabretta & Roukema 2007). */
function healpix(h: number, k: number): Projection {
  requireThat(h > 0 && k > 0, "positive numbers of facets");
  const half = 180 / h;
  const middleOfFacet = (phi: number, isNorth: boolean): number => {
    if (k % 2 === 0 && !isNorth) return -180 + 2 * half * Math.round((phi + 180) / (2 * half));
    return -180 + half * (2 * Math.min(Math.floor((phi + 180) / (2 * half)), Math.ceil(h) - 1) + 1);
  };
  return {
    toPlane(phi, theta) {
      const sigma = Math.sqrt(2 * k) * sin((90 - Math.abs(theta)) / 2);
      if (sigma >= 1) return [phi, (half * k * sin(theta)) / 2];
      const middle = middleOfFacet(phi, theta > 0);
      return [middle + (phi - middle) * sigma, Math.sign(theta) * half * ((k + 1) / 2 - sigma)];
    },
    toSphere(x, y) {
      const sigma = (k + 1) / 2 - Math.abs(y) / half;
      if (sigma >= 1) return [x, asin((2 * y) / (half * k))];
      const middle = middleOfFacet(x, y > 0);
      if (!(Math.abs(x - middle) <= half * sigma + 1e-12)) return NOWHERE;
      const theta = 90 - 2 * asin(sigma / Math.sqrt(2 * k));
      return [sigma > 0 ? middle + (x - middle) / sigma : middle, Math.sign(y) * theta];
    },
  };
}

/** The cubes and HEALPix. */
export const FACETED: ProjectionFamily = {
  TSC: () =>
    cube(
      ([toward, right, up]) => [right / toward, up / toward],
      (u, v) => [1, u, v],
    ),
  CSC: () =>
    cube(
      ([toward, right, up]) => [
        cobeForward(right / toward, up / toward),
        cobeForward(up / toward, right / toward),
      ],
      (u, v) => [1, cobeBackward(u, v), cobeBackward(v, u)],
    ),
  QSC: () =>
    cube(
      ([toward, right, up]) =>
        largerFirst(right, up, (major, minor) => {
          const omega = minor / major;
          const drop = (major * major + minor * minor) / (1 + toward);
          const u = Math.sign(major) * Math.sqrt(drop / (1 - 1 / Math.sqrt(2 + omega * omega)));
          return [u, (u / 15) * (atan(omega) - asin(omega / Math.sqrt(2 + 2 * omega * omega)))];
        }),
      (u, v) => {
        const [right, up] = largerFirst(u, v, (major, minor) => {
          const omega = sin((15 * minor) / major) / (cos((15 * minor) / major) - Math.SQRT1_2);
          const drop = major * major * (1 - 1 / Math.sqrt(2 + omega * omega));
          const along = Math.sign(major) * Math.sqrt((drop * (2 - drop)) / (1 + omega * omega));
          return [along, along * omega];
        });
        return [Math.sqrt(1 - right * right - up * up), right, up];
      },
    ),
  HPX: ([, h = 4, k = 3]) => healpix(h, k),
  // The four gores of HEALPix, joined at the north pole (Calabretta & Lowe 2013).
  XPH() {
    const gores = healpix(4, 3);
    const middleOfGore = (phi: number): number => Math.min(90 * Math.floor(phi / 90) + 45, 135);
    return {
      theta0: 90,
      toPlane(phi, theta) {
        const middle = middleOfGore(wrap180(phi));
        const [x, y] = gores.toPlane(wrap180(phi), theta);
        const [across, out] = [x - middle, 90 - y];
        return [out * sin(middle) + across * cos(middle), across * sin(middle) - out * cos(middle)];
      },
      toSphere(x, y) {
        const middle = middleOfGore(atan2(x, -y));
        const [across, out] = [x * cos(middle) + y * sin(middle), x * sin(middle) - y * cos(middle)];
        return Math.abs(across) <= 45 + 1e-12 ? gores.toSphere(middle + across, 90 - out) : NOWHERE;
      },
    };
  },
};
