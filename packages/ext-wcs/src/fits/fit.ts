import { float, UsageError } from "@asdf-ts/core";
import { type Interval, indices, singular } from "../engine/model.ts";
import { nativeToCelestial } from "../engine/sphere.ts";
import { DEGREE, RADIAN } from "../math/degrees.ts";
import { horner } from "../math/functions.ts";
import {
  anglesOf,
  invert,
  type Matrix,
  times,
  transpose,
  unitMatrix,
  unitVector,
  type Vector,
} from "../math/matrix.ts";
import { applied, fitSeries, largestError, type Series } from "../math/series.ts";
import type { CoordinateSystem } from "../system/system.ts";
import { type FittedCard, linearCards, sipCards, tpvCards } from "./cards.ts";

/** A TAN-SIP header that stands in for a WCS. */
export interface FittedHeader {
  cards: FittedCard[];
  /** The largest difference from the WCS, in pixels, inside the bounding box or else the image. Outside, it grows fast. */
  error: number;
  /** That of SIP's polynomials. With 1, the header is plain TAN. */
  order: number;
}

/** How a header holds its distortion. astropy takes SIP only for an image of two axes, and TPV for any. */
export type Distortion = "SIP" | "TPV";

/** Readers take no higher order. */
const MAX_ORDER = { SIP: 9, TPV: 7 };
/** A larger image with tables in its WCS is checked at every second pixel, or every third, and so on. */
const MAX_CHECKED_PIXELS = 4200 ** 2;
const UNBOXED = { boundingBox: false };

/** The pixel, and the position, at which the header's plane touches the sky. */
interface Anchor {
  pixel: number[];
  position: number[];
}

/** A pixel, counted from the anchor, and its place in the plane. */
type Sample = [pixel: Vector, plane: Vector];

interface Fit {
  anchor: Anchor;
  order: number;
  cd: Matrix;
  /** From pixels to pixels without distortion. */
  forward: Series;
  error: number;
}

/** Fits the header of the lowest order that is within `goal` pixels of a WCS, or else within `tolerance`. */
export function fitHeader(
  system: CoordinateSystem,
  tolerance: number,
  { goal = tolerance, distortion = "SIP" }: { goal?: number; distortion?: Distortion } = {},
): FittedHeader {
  if (!(tolerance > 0))
    throw new UsageError("bad-option", `the tolerance is a number of pixels above 0, not ${tolerance}`);
  const fitter = new Fitter(system);
  const fits: Fit[] = [];
  const isWithin = (limit: number) => (fit: Fit) => fit.error <= limit && fitter.confirm(fit, limit);
  for (const fit of fitter.candidates(MAX_ORDER[distortion])) {
    if (isWithin(Math.min(goal, tolerance))(fit)) return fitter.header(fit, distortion, tolerance);
    fits.push(fit);
  }
  const loose = fits.find(isWithin(tolerance));
  if (loose) return fitter.header(loose, distortion, tolerance);
  const least = Math.min(...fits.map(({ error }) => error));
  const reason = `the best TAN-${distortion} header is off by ${least.toPrecision(2)} pixel, and the tolerance is ${tolerance}`;
  throw new UsageError("tolerance-not-met", reason);
}

const cannotFit = (why: string): UsageError =>
  new UsageError("cannot-fit", `no TAN-SIP header fits this WCS: ${why}`);
const NO_POSITION = "parts of the image have no position, or lie 90 degrees or more from its centre";

class Fitter {
  readonly #system: CoordinateSystem;
  readonly #extent: Interval[];
  readonly #middle: Anchor;
  /** The points to fit, and those to check, as lists of x and of y. */
  readonly #fitted: number[][];
  readonly #checked: number[][];

  constructor(system: CoordinateSystem) {
    const [xs, ys] = system.extent;
    const { size } = system.pipeline;
    if (String(system.sky.pixelAxes) !== "0,1")
      throw cannotFit("its positions must depend on the first two pixel axes alone");
    if (!xs || !ys) throw cannotFit("the size of its image is not known; give `size` to Wcs.from");
    if (size && [xs, ys].some(([low, high], axis) => high <= -0.5 || low >= size[axis] - 0.5))
      throw cannotFit("the image lies outside the bounding box");
    this.#system = system;
    this.#extent = [xs, ys];
    const pixel = system.center.slice(0, 2);
    this.#middle = { pixel, position: system.sky.toSky(pixel, UNBOXED) as number[] };
    // Distortion is smooth across a small cutout, of which there may be thousands.
    const [fitted, checked] = Math.max(xs[1] - xs[0], ys[1] - ys[0]) <= 128 ? [12, 21] : [24, 41];
    // Points that crowd toward the edges make the fit nearly the one of least largest error.
    this.#fitted = this.#grid(indices(fitted).map((k) => (1 - Math.cos((Math.PI * k) / (fitted - 1))) / 2));
    this.#checked = this.#grid(indices(checked).map((k) => k / (checked - 1)));
  }

  /** Fits of rising order. Before any distortion comes the WCS's own tangent plane, if it is just that. */
  *candidates(maxOrder: number): Generator<Fit> {
    const [samples, checks] = [this.#fitted, this.#checked].map((points) =>
      this.#sample(this.#middle, points),
    );
    if (![...samples, ...checks].every(([, plane]) => plane.every(Number.isFinite)))
      throw cannotFit(NO_POSITION);
    for (let order = 1; order <= maxOrder; order++) {
      const known =
        this.#checked[0].length === checks.length ? checks : this.#sample(this.#middle, this.#checked);
      yield fitOf(this.#middle, order, samples, known);
      const anchor = order === 1 ? this.#ownAnchor() : undefined;
      if (!anchor) continue;
      const [own, ownChecks] = [this.#fitted, this.#checked].map((points) => this.#sample(anchor, points));
      const fit = own.every(([, [x]]) => Number.isFinite(x)) ? fitOf(anchor, 1, own, ownChecks) : undefined;
      if (fit && fit.error < 1e-6) yield fit;
    }
  }

  /** A table may do anything between the points of a grid, so a WCS that has one is checked at every pixel. */
  confirm(fit: Fit, limit: number): boolean {
    if (this.#system.sky.isSmooth) return true;
    const [width, height] = this.#extent.map(([low, high]) => high - low);
    const stride = Math.ceil(Math.sqrt((width * height) / MAX_CHECKED_PIXELS)) || 1;
    const [xs, ys] = this.#extent.map(([low, high]) =>
      indices(Math.floor((high - Math.ceil(low)) / stride) + 1).map((k) => Math.ceil(low) + k * stride),
    );
    for (const y of ys) {
      const [error, x] = this.#worstInRow(fit, xs, y);
      fit.error = Math.max(fit.error, error);
      if (fit.error <= limit) continue;
      // Later fits then fail here without a search.
      this.#checked[0].push(x);
      this.#checked[1].push(y);
      return false;
    }
    return true;
  }

  header(
    { anchor, order, cd, forward, error }: Fit,
    distortion: Distortion,
    tolerance: number,
  ): FittedHeader {
    const world = this.#system.pipeline.frames[this.#system.last];
    const code = order === 1 ? "TAN" : distortion === "SIP" ? "TAN-SIP" : "TPV";
    const cards = linearCards(world, code, anchor.pixel, anchor.position, cd);
    const offsets = ([xs, ys]: number[][]): Vector[] =>
      xs.map((x, i) => [x - anchor.pixel[0], ys[i] - anchor.pixel[1]]);
    if (code === "TPV") {
      const pairs = offsets(this.#fitted).map((pixel) => [
        times(cd, pixel),
        times(cd, applied(forward, pixel)),
      ]);
      cards.push(...tpvCards(fitSeries(pairs, 1, order)));
    } else if (order > 1) {
      const [samples, checks] = [this.#fitted, this.#checked].map((points) =>
        offsets(points).map((pixel) => [applied(forward, pixel), pixel]),
      );
      cards.push(
        ...sipCards(["A", "B"], forward.slice(2)),
        ...reverseCards(samples, checks, order, tolerance),
      );
    }
    cards.push(["SIPMXERR", float(Number(error.toPrecision(3))), "[pixel] largest error of this fit"]);
    return { cards, error, order };
  }

  #grid(shares: number[]): number[][] {
    const [xs, ys] = this.#extent.map(([low, high]) => shares.map((share) => low + share * (high - low)));
    return [xs.flatMap((x) => ys.map(() => x)), xs.flatMap(() => ys)];
  }

  /** Where pixels lie in the plane of an anchor, after `matrix`. */
  #project({ position }: Anchor, pixels: (number | number[])[], matrix: Matrix): Float64Array[] {
    const [us, vs] = this.#system.sky.toSky(pixels, UNBOXED) as Float64Array[];
    const [south, east, up] = transpose(nativeToCelestial(position[0], position[1], 180));
    const [a, b] = matrix.map(([x, y]) => east.map((value, k) => DEGREE * (x * value - y * south[k])));
    for (let i = 0; i < us.length; i++) {
      const across = Math.cos(vs[i] * RADIAN);
      const x = across * Math.cos(us[i] * RADIAN);
      const y = across * Math.sin(us[i] * RADIAN);
      const z = Math.sin(vs[i] * RADIAN);
      const height = up[0] * x + up[1] * y + up[2] * z;
      us[i] = height > 0 ? (a[0] * x + a[1] * y + a[2] * z) / height : Number.NaN;
      vs[i] = (b[0] * x + b[1] * y + b[2] * z) / height;
    }
    return [us, vs];
  }

  #sample(anchor: Anchor, [xs, ys]: number[][]): Sample[] {
    const [us, vs] = this.#project(anchor, [xs, ys], unitMatrix(2));
    return xs.map((x, i) => [
      [x - anchor.pixel[0], ys[i] - anchor.pixel[1]],
      [us[i], vs[i]],
    ]);
  }

  #worstInRow({ anchor, order, cd, forward }: Fit, xs: number[], y: number): [error: number, x: number] {
    const [us, vs] = this.#project(anchor, [xs, y], invert(cd) as Matrix);
    const [alongU, alongV] = [0, 1].map((axis) => {
      const terms = indices(order + 1).map(() => 0);
      for (const { p, q, weights } of forward) terms[p] += weights[axis] * (y - anchor.pixel[1]) ** q;
      return terms;
    });
    let [worst, at] = [0, 0];
    for (let i = 0; i < xs.length; i++) {
      const x = xs[i] - anchor.pixel[0];
      const square = (horner(alongU, x) - us[i]) ** 2 + (horner(alongV, x) - vs[i]) ** 2;
      if (Number.isNaN(square)) throw cannotFit(NO_POSITION);
      if (square > worst) [worst, at] = [square, xs[i]];
    }
    return [Math.sqrt(worst), at];
  }

  /**
   * Without distortion, the pixels are a flat, even grid in space. The directions of four corners of a rectangle
   * give that plane, and the anchor is its point nearest to the observer.
   */
  #ownAnchor(): Anchor | undefined {
    const { sky } = this.#system;
    // A wider rectangle gives the plane more exactly, but a table may not reach so far.
    const [[x0, x1], [y0, y1]] = this.#extent.map(([low, high]) => [
      low,
      Math.max(high, sky.isSmooth ? low + 2000 : high),
    ]);
    const [first, right, above, far] = [
      [x0, y0],
      [x1, y0],
      [x0, y1],
      [x1, y1],
    ].map((pixel) => unitVector(...(sky.toSky(pixel, UNBOXED) as [number, number])));
    const corners = invert(transpose([right, above, far.map((value) => -value)]));
    if (!corners) return undefined;
    const [toRight, toAbove] = times(corners, first);
    const sides = [
      right.map((value, k) => toRight * value - first[k]),
      above.map((value, k) => toAbove * value - first[k]),
    ];
    const metric = invert(sides.map((side) => times(sides, side)));
    if (!metric) return undefined;
    const [s, t] = times(metric, times(sides, first)).map((share) => -share);
    const position = anglesOf(first.map((value, k) => value + s * sides[0][k] + t * sides[1][k]));
    return { pixel: [x0 + s * (x1 - x0), y0 + t * (y1 - y0)], position };
  }
}

function fitOf(anchor: Anchor, order: number, samples: Sample[], checks: Sample[]): Fit {
  const series = fitSeries(samples, 1, order);
  const cd = transpose([series[0].weights, series[1].weights]);
  const back = invert(cd);
  if (!back) throw singular(cd);
  const forward = series.map((term) => ({ ...term, weights: times(back, term.weights) }));
  const error = largestError(
    forward,
    checks.map(([pixel, plane]) => [pixel, times(back, plane)]),
  );
  return { anchor, order, cd, forward, error };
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
    if (order === MAX_ORDER.SIP || largestError(series, corrections(checks)) <= tolerance)
      return sipCards(["AP", "BP"], series);
  }
}
