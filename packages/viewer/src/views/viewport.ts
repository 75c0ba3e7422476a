import type { Sampling, Span } from "../protocol.ts";
import { clamp } from "../widgets/numbers.ts";

export type Pair = [x: number, y: number];

/** The most pixels on a side of the picture of a whole plane. */
const OVERVIEW_SIDE = 2048;
/** A plane that is thinner than this gets pixels that are not square, or it would be a hairline. */
const MAX_ASPECT = 16;
const MAX_SCALE = 256;
const MIN_ZOOM = 0.25;
/** Screen pixels around a plane that is shown whole. */
const MARGIN = 12;

function both(make: (axis: 0 | 1) => number): Pair {
  return [make(0), make(1)];
}

/** Which part of a plane is on screen. Pixel (0, 0) covers the unit square at the plane's lower left. */
export class Viewport {
  readonly plane: Pair;
  screen: Pair = [1, 1];
  /** Relative to the whole plane filling the screen. */
  #zoom = 1;
  #center: Pair;

  constructor(plane: Pair) {
    this.plane = plane;
    this.#center = both((axis) => plane[axis] / 2);
  }

  /** Screen pixels for each of the plane's. */
  get scale(): Pair {
    const shape = both((axis) => Math.max(this.plane[axis], this.plane[1 - axis] / MAX_ASPECT));
    const fit = Math.min(...both((axis) => Math.max(1, this.screen[axis] - 2 * MARGIN) / shape[axis]));
    const scale = both((axis) => (this.#zoom * fit * shape[axis]) / this.plane[axis]);
    // Zooming in first lengthens the short side of a stretched pixel, until the pixel is square.
    return both((axis) => Math.min(scale[axis], Math.max(scale[axis] / this.#zoom, scale[1 - axis])));
  }

  get center(): Pair {
    return this.#center;
  }

  fit(): void {
    this.#zoom = 1;
    this.#center = both((axis) => this.plane[axis] / 2);
  }

  /** The middle of the screen and the zoom, which mean the same on a screen of any size. */
  get view(): [x: number, y: number, zoom: number] {
    return [...this.#center, this.#zoom];
  }

  set view([x, y, zoom]: [number, number, number]) {
    this.#center = both((axis) => clamp([x, y][axis], 0, this.plane[axis]));
    this.#zoom = clamp(zoom, MIN_ZOOM, MAX_SCALE * Math.max(...this.plane));
  }

  /** The part of the plane that is on screen. */
  inSight(): { x: Span; y: Span } {
    const [from, to] = [this.toPlane([0, this.screen[1]]), this.toPlane([this.screen[0], 0])];
    const [x, y] = this.plane.map(
      (length, axis): Span => [clamp(from[axis], 0, length), clamp(to[axis], 0, length)],
    );
    return { x, y };
  }

  /** The share of the plane's pixels that are on screen. */
  get shareInSight(): number {
    const { x, y } = this.inSight();
    return ((x[1] - x[0]) * (y[1] - y[0])) / (this.plane[0] * this.plane[1]);
  }

  /** Where the middle of a pixel is on screen. */
  pixelToScreen(x: number, y: number): Pair {
    return this.toScreen([x + 0.5, y + 0.5]);
  }

  /** Zooms, and keeps what is at a point of the screen there. */
  zoom(factor: number, around: Pair = both((axis) => this.screen[axis] / 2)): void {
    const anchor = this.toPlane(around);
    this.#zoom = Math.max(
      MIN_ZOOM,
      this.#zoom * Math.min(factor, Math.max(1, MAX_SCALE / Math.min(...this.scale))),
    );
    const moved = this.toScreen(anchor);
    this.pan(both((axis) => around[axis] - moved[axis]));
  }

  /** Moves the plane by screen pixels, but never out of sight. */
  pan([dx, dy]: Pair): void {
    const center = this.toPlane([this.screen[0] / 2 - dx, this.screen[1] / 2 - dy]);
    this.#center = both((axis) => clamp(center[axis], 0, this.plane[axis]));
  }

  /** Pans no more than it takes to bring a point of the plane into sight. */
  bringIntoSight(point: Pair): void {
    const at = this.toScreen(point);
    this.pan(both((axis) => clamp(at[axis], MARGIN, this.screen[axis] - MARGIN) - at[axis]));
  }

  toScreen([x, y]: Pair): Pair {
    const { scale, screen, center } = this;
    return [screen[0] / 2 + (x - center[0]) * scale[0], screen[1] / 2 - (y - center[1]) * scale[1]];
  }

  toPlane([x, y]: Pair): Pair {
    const { scale, screen, center } = this;
    return [center[0] + (x - screen[0] / 2) / scale[0], center[1] - (y - screen[1] / 2) / scale[1]];
  }

  /** The pixels that the overview of the whole plane is made from. */
  overview(): { x: Sampling; y: Sampling } {
    const [x, y] = this.plane.map((length): Sampling => [0, length, Math.ceil(length / OVERVIEW_SIDE)]);
    return { x, y };
  }

  /** The pixels in sight, at about one for each pixel of the screen. */
  samplesInSight(): { x: Sampling; y: Sampling } {
    const coarse = Object.values(this.overview());
    const [from, to] = [this.toPlane([0, this.screen[1]]), this.toPlane([this.screen[0], 0])];
    const [x, y] = this.plane.map((length, axis): Sampling => {
      const step = clamp(Math.floor(1 / this.scale[axis]), 1, coarse[axis][2]);
      const start = step * Math.floor(clamp(from[axis], 0, length - 1) / step);
      return [start, clamp(Math.ceil(to[axis]), start + 1, length), step];
    });
    return { x, y };
  }

  /** The same, but only if they are closer together than those of the overview. */
  closeUp(): { x: Sampling; y: Sampling } | undefined {
    const [fine, coarse] = [this.samplesInSight(), this.overview()];
    return fine.x[2] < coarse.x[2] || fine.y[2] < coarse.y[2] ? fine : undefined;
  }
}
