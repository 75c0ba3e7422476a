import { type Float, float, UsageError } from "@asdf-ts/core";
import { type Interval, indices, singular } from "../engine/model.ts";
import { nativeToCelestial } from "../engine/sphere.ts";
import { DEGREE, wrap360 } from "../math/degrees.ts";
import { dot, invert, times, transpose, unitVector, type Vector } from "../math/matrix.ts";
import { besselianYear, julianDate } from "../sky/frames.ts";
import type { Frame } from "../system/frame.ts";
import type { CoordinateSystem } from "../system/system.ts";

/** A card's keyword, value and comment, as `Header` takes it. */
export type FittedCard = [keyword: string, value: string | number | Float, comment?: string];

/** A TAN-SIP header that stands in for a WCS. */
export interface FittedHeader {
  cards: FittedCard[];
  /** The largest difference from the WCS, in pixels, on a fine grid over the image. */
  error: number;
  /** That of SIP's polynomials. With 1, the header is plain TAN. */
  order: number;
}

/** Readers of SIP take no higher order. */
const MAX_ORDER = 9;

/** A polynomial from the plane to the plane: for each term its powers, and its two coefficients. */
type Series = { p: number; q: number; weights: number[] }[];

interface Sample {
  pixel: Vector;
  plane: Vector;
}

/** Fits the TAN-SIP header of the lowest order that is within `goal` pixels of a WCS, or else within `tolerance`. */
export function fitHeader(system: CoordinateSystem, tolerance: number, goal = tolerance): FittedHeader {
  if (!(tolerance > 0))
    throw new UsageError("bad-option", `the tolerance is a number of pixels above 0, not ${tolerance}`);
  const [xs, ys] = system.extent;
  const refuse = (why: string): UsageError =>
    new UsageError("cannot-fit", `no TAN-SIP header fits this WCS: ${why}`);
  if (String(system.sky.pixelAxes) !== "0,1")
    throw refuse("its positions must depend on the first two pixel axes alone");
  if (!xs || !ys) throw refuse("the size of its image is not known; give `size` to Wcs.from");
  const center = system.center.slice(0, 2);
  const reference = system.sky.toSky(center, { boundingBox: false }) as number[];
  // Distortion is smooth across a small cutout, of which there may be thousands.
  const [fitted, checked] = Math.max(xs[1] - xs[0], ys[1] - ys[0]) <= 128 ? [12, 21] : [24, 41];
  // Points that crowd toward the edges make the fit nearly the one of least largest error.
  const samples = sample(
    system,
    reference,
    [xs, ys],
    indices(fitted).map((k) => (1 - Math.cos((Math.PI * k) / (fitted - 1))) / 2),
  );
  const checks = sample(
    system,
    reference,
    [xs, ys],
    indices(checked).map((k) => k / (checked - 1)),
  );
  if (![...samples, ...checks].every(({ plane }) => plane.every(Number.isFinite))) {
    throw refuse("parts of the image have no position, or lie 90 degrees or more from its centre");
  }

  let least = Number.POSITIVE_INFINITY;
  for (let order = 1; order <= MAX_ORDER; order++) {
    const series = fitSeries(
      samples.map(({ pixel, plane }) => [pixel, plane]),
      1,
      order,
    );
    const cd = transpose([series[0].weights, series[1].weights]);
    const back = invert(cd);
    if (!back) throw singular(cd);
    const forward = series.map((term) => ({ ...term, weights: times(back, term.weights) }));
    const error = largestError(
      forward,
      checks.map(({ pixel, plane }) => [pixel, times(back, plane)]),
    );
    least = Math.min(least, error);
    if (error > Math.min(goal, tolerance)) continue;
    const cards = linearCards(system.pipeline.frames[system.last], order, center, reference, cd);
    if (order > 1) {
      const pairs = (points: Sample[]): Vector[][] =>
        points.map(({ pixel }) => [applied(forward, pixel), pixel]);
      cards.push(
        ...sipCards(["A", "B"], forward.slice(2)),
        ...reverseCards(pairs(samples), pairs(checks), order, tolerance),
      );
    }
    return {
      cards: [
        ...cards,
        ["SIPMXERR", float(Number(error.toPrecision(3))), "[pixel] largest error of this fit"],
      ],
      error,
      order,
    };
  }
  if (least <= tolerance) return fitHeader(system, tolerance);
  const reason = `the best TAN-SIP header is off by ${least.toPrecision(2)} pixel, and the tolerance is ${tolerance}`;
  throw new UsageError("tolerance-not-met", reason);
}

/** Pixels on a grid, counted from the centre, each with its place in the plane that touches the sky there. */
function sample(
  system: CoordinateSystem,
  [longitude, latitude]: number[],
  [xs, ys]: Interval[],
  shares: number[],
): Sample[] {
  const [x0, y0] = system.center;
  const x = shares.flatMap((share) => shares.map(() => xs[0] + share * (xs[1] - xs[0])));
  const y = shares.flatMap(() => shares.map((share) => ys[0] + share * (ys[1] - ys[0])));
  const [longitudes, latitudes] = system.sky.toSky([x, y], { boundingBox: false }) as Float64Array[];
  const toNative = transpose(nativeToCelestial(longitude, latitude, 180));
  return x.map((_, i) => {
    const [a, b, up] = times(toNative, unitVector(longitudes[i], latitudes[i]));
    const scale = up > 0 ? DEGREE / up : Number.NaN;
    return { pixel: [x[i] - x0, y[i] - y0], plane: [b * scale, -a * scale] };
  });
}

/** Least squares, by Gram-Schmidt: the powers of pixel offsets are too alike for the normal equations. */
function fitSeries(pairs: Vector[][], lowest: number, order: number): Series {
  const powers = indices(order + 1)
    .slice(lowest)
    .flatMap((degree) => indices(degree + 1).map((q) => ({ p: degree - q, q })));
  const columns = [
    ...powers.map(({ p, q }) => pairs.map(([[u, v]]) => monomial(u, p, v, q))),
    ...[0, 1].map((axis) => pairs.map(([, to]) => to[axis])),
  ];
  const shares = powers.map((_, j) => {
    const size = dot(columns[j], columns[j]);
    return columns.map((column, k) => {
      if (k <= j) return 0;
      const share = dot(columns[j], column) / size;
      for (let i = 0; i < column.length; i++) column[i] -= share * columns[j][i];
      return share;
    });
  });
  const weights = shares.map((row) => row.slice(powers.length));
  for (let j = powers.length - 1; j >= 0; j--) {
    for (let k = j + 1; k < powers.length; k++)
      weights[j] = weights[j].map((value, axis) => value - shares[j][k] * weights[k][axis]);
  }
  return powers.map((term, j) => ({ ...term, weights: weights[j] }));
}

/** Several times as fast as two calls of `**`. */
function monomial(u: number, p: number, v: number, q: number): number {
  let product = 1;
  for (let k = 0; k < p; k++) product *= u;
  for (let k = 0; k < q; k++) product *= v;
  return product;
}

function applied(series: Series, [u, v]: Vector): Vector {
  const total = [0, 0];
  for (const { p, q, weights } of series) {
    const term = monomial(u, p, v, q);
    total[0] += weights[0] * term;
    total[1] += weights[1] * term;
  }
  return total;
}

function largestError(series: Series, pairs: Vector[][]): number {
  return Math.max(
    ...pairs.map(([from, to]) => Math.hypot(...applied(series, from).map((value, axis) => value - to[axis]))),
  );
}

/** AP and BP, for the readers that do not invert A and B themselves. */
function reverseCards(
  samples: Vector[][],
  checks: Vector[][],
  lowestOrder: number,
  tolerance: number,
): FittedCard[] {
  const corrections = (pairs: Vector[][]): Vector[][] =>
    pairs.map(([from, to]) => [from, [to[0] - from[0], to[1] - from[1]]]);
  for (let order = lowestOrder; ; order++) {
    const series = fitSeries(corrections(samples), 0, order);
    if (order === MAX_ORDER || largestError(series, corrections(checks)) <= tolerance)
      return sipCards(["AP", "BP"], series);
  }
}

function sipCards(names: string[], series: Series): FittedCard[] {
  const order = Math.max(...series.map(({ p }) => p));
  return names.flatMap((name, axis): FittedCard[] => [
    [`${name}_ORDER`, order],
    ...series.map(({ p, q, weights }): FittedCard => [`${name}_${p}_${q}`, float(weights[axis])]),
  ]);
}

function linearCards(
  world: Frame,
  order: number,
  center: number[],
  reference: number[],
  cd: readonly Vector[],
): FittedCard[] {
  const { types, cards } = frameCards(world);
  const values = [types[0] === "HPLN" ? reference[0] : wrap360(reference[0]), reference[1]];
  return [
    ...[0, 1].flatMap((i): FittedCard[] => [
      [`CTYPE${i + 1}`, `${types[i]}-TAN${order > 1 ? "-SIP" : ""}`],
      [`CUNIT${i + 1}`, "deg"],
      [`CRPIX${i + 1}`, float(center[i] + 1)],
      [`CRVAL${i + 1}`, float(values[i])],
      [`CD${i + 1}_1`, float(cd[i][0])],
      [`CD${i + 1}_2`, float(cd[i][1])],
    ]),
    ["LONPOLE", float(180)],
    ...cards,
  ];
}

function frameCards({ sky, axes }: Frame): { types: string[]; cards: FittedCard[] } {
  const { name, equinox } = sky?.frame ?? {};
  const type = axes[sky?.longitude ?? 0].physicalType;
  if (!name && type.includes("helioprojective")) return { types: ["HPLN", "HPLT"], cards: [] };
  if (!name) throw new UsageError("cannot-fit", `FITS has no name for the frame of ${type || "this WCS"}`);
  if (name.endsWith("galactic"))
    return { types: name === "galactic" ? ["GLON", "GLAT"] : ["SLON", "SLAT"], cards: [] };
  const types = name === "barycentricmeanecliptic" ? ["ELON", "ELAT"] : ["RA--", "DEC-"];
  if (name === "icrs") return { types, cards: [["RADESYS", "ICRS"]] };
  const isOld = name.startsWith("fk4");
  const year = isOld
    ? besselianYear(equinox ?? "B1950")
    : 2000 + (julianDate(equinox ?? "J2000") - 2451545) / 365.25;
  const system = { fk4: "FK4", fk4noeterms: "FK4-NO-E" }[name as string] ?? "FK5";
  return {
    types,
    cards: [
      ["RADESYS", system],
      ["EQUINOX", float(Number(year.toFixed(8)))],
    ],
  };
}
