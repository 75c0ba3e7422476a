import { UsageError } from "@asdf-ts/core";
import { Evaluator } from "../engine/evaluator.ts";
import { scaled } from "../engine/graph.ts";
import type { Interval } from "../engine/model.ts";
import { toUnit } from "../engine/units.ts";
import { atan2, cos, sin } from "../math/degrees.ts";
import { positionAngle, separation } from "../sky/angles.ts";
import { type Coordinates, mapPoints, pointCount } from "../sky/coordinates.ts";
import { checkedLatitude, convertSky, type SkyFrame, type SkyFrameLike } from "../sky/frames.ts";
import type { Frame } from "./frame.ts";

export interface SkyOptions {
  /** The frame of the positions. By default, the WCS's own. */
  frame?: SkyFrameLike;
  /** Whether a pixel outside the bounding box is NaN. By default it is. */
  boundingBox?: boolean;
}

interface Parts {
  frame: Frame;
  forward: Evaluator;
  backward(exact: boolean): Evaluator;
  center: number[];
  extent: (Interval | undefined)[];
}

const UNBOXED = { boundingBox: false };

/** The longitude and latitude of a WCS, in degrees, whatever its other axes and units. */
export class SkyView {
  /** The pixel axes that the position depends on. */
  readonly pixelAxes: number[];
  /** Whether the position is free of tables and other functions that may have kinks. */
  readonly isSmooth: boolean;
  readonly #parts: Parts;
  readonly #axes: number[];
  readonly #toDegrees: number[];
  readonly #forward: Evaluator;

  constructor(parts: Parts) {
    const { sky, axes } = parts.frame;
    if (!sky) throw new UsageError("no-sky", "this WCS has no longitude and latitude");
    const { model } = parts.forward;
    this.#parts = parts;
    this.#axes = [sky.longitude, sky.latitude];
    this.#toDegrees = this.#axes.map((axis) => toUnit(axes[axis].unit || "deg").to("deg"));
    this.#forward = new Evaluator({
      ...model,
      outputs: 2,
      emit: (graph, values) => {
        const world = model.emit(graph, values);
        return this.#axes.map((axis, k) => scaled(world[axis], this.#toDegrees[k]));
      },
    });
    const program = this.#forward.program(UNBOXED);
    this.isSmooth = program.isSmooth;
    this.pixelAxes = [...new Set([0, 1].flatMap((output) => program.sourcesOf(output)))].sort(
      (a, b) => a - b,
    );
  }

  /** Axes at the end may be left out if the position does not depend on them. */
  toSky(pixel: Coordinates, { frame, boundingBox }: SkyOptions = {}): Coordinates {
    const isEnough = Array.isArray(pixel) && this.pixelAxes.every((axis) => axis < pixel.length);
    const whole = isEnough ? [...pixel, ...this.#parts.center.slice(pixel.length)] : pixel;
    const position = this.#forward.evaluate(whole, { boundingBox });
    return frame ? convertSky(position, this.#ownFrame(), frame) : position;
  }

  /** The other world axes are taken at the centre of the image. */
  toPixel(
    position: Coordinates,
    { frame, boundingBox, exact }: SkyOptions & { exact?: boolean } = {},
  ): Coordinates {
    const { forward, backward, center } = this.#parts;
    pointCount(position, 2);
    const own = frame ? convertSky(position, frame, this.#ownFrame()) : position;
    const inOwnUnits = mapPoints(own, 2, 2, ([longitude, latitude]) => [
      longitude / this.#toDegrees[0],
      checkedLatitude(latitude) / this.#toDegrees[1],
    ]);
    const world = forward
      .evaluate(center, UNBOXED)
      .map((value, axis) => inOwnUnits[this.#axes.indexOf(axis)] ?? value);
    return backward(exact ?? false).evaluate(world, { boundingBox });
  }

  /** For each pixel axis on the sky: how many degrees east and north one step along it goes. */
  slopes(
    pixel: readonly number[] = this.#parts.center,
    frame?: SkyFrameLike,
  ): [east: number, north: number][] {
    const at = (axis: number, step: number): number[] =>
      this.toSky(
        pixel.map((value, k) => (k === axis ? value + step : value)),
        { ...UNBOXED, frame },
      ) as number[];
    return this.pixelAxes.slice(0, 2).map((axis) => {
      const [ahead, behind] = [0.5, -0.5].map((step) => {
        const [from, to] = [at(axis, 0), at(axis, step)];
        const [distance, angle] = [separation(from, to), positionAngle(from, to)];
        return [distance * sin(angle), distance * cos(angle)];
      });
      // At the edge of a projection, one side has no position.
      if (Number.isNaN(behind[0])) return [2 * ahead[0], 2 * ahead[1]];
      if (Number.isNaN(ahead[0])) return [-2 * behind[0], -2 * behind[1]];
      return [ahead[0] - behind[0], ahead[1] - behind[1]];
    });
  }

  north(pixel?: readonly number[], frame?: SkyFrameLike): number {
    const [alongX, alongY = [Number.NaN, Number.NaN]] = this.slopes(pixel, frame);
    const handedness = Math.sign(alongX[0] * alongY[1] - alongY[0] * alongX[1]);
    return atan2(handedness * alongY[0], handedness * alongX[0]);
  }

  /** The corners of `extent`, from the lower left through the upper left, if each is on the sky. */
  footprint(frame?: SkyFrameLike, extent = this.#parts.extent): [number, number][] | undefined {
    const [xAxis, yAxis] = this.pixelAxes;
    const [xs, ys] = [extent[xAxis], extent[yAxis]];
    if (!xs || !ys) return undefined;
    const corners = [0, 1, 2, 3].map((corner) => {
      const pixel = this.#parts.center.with(xAxis, xs[corner >> 1]).with(yAxis, ys[corner % 3 === 0 ? 0 : 1]);
      return this.toSky(pixel, { ...UNBOXED, frame }) as [number, number];
    });
    return corners.flat().every(Number.isFinite) ? corners : undefined;
  }

  #ownFrame(): SkyFrame {
    const { sky, axes } = this.#parts.frame;
    if (sky?.frame) return sky.frame;
    const types = this.#axes.map((axis) => axes[axis].physicalType).join(" and ");
    throw new UsageError(
      "unknown-frame",
      `positions in the frame of ${types} cannot be converted to another`,
    );
  }
}
