import type { Tree } from "@asdf-ts/core";
import { checkOptions } from "@asdf-ts/core";
import type { FittedHeader } from "./fits/fit.ts";
import type { WcsFile } from "./formats/find.ts";
import type { WcsOptions } from "./formats/open.ts";
import type { SkyPositions } from "./nodes/sky.ts";
import type { Coordinates, Result } from "./sky/coordinates.ts";
import type { SkyFrameLike } from "./sky/frames.ts";
import type { Frame } from "./system/frame.ts";
import type { TangentPlane } from "./system/gwcs-nodes.ts";
import type { SkyOptions } from "./system/sky-view.ts";
import type { CoordinateSystem } from "./system/system.ts";
import { Transform } from "./transform.ts";

/** One object of options may serve both directions. */
const POINT_OPTIONS = ["frame", "boundingBox", "exact"];

export interface InverseOptions {
  /** Whether a pixel outside the bounding box is NaN. By default it is. */
  boundingBox?: boolean;
  /** Solves for the pixel even if an inverse is stored, since that may be only a fit. */
  exact?: boolean;
}

/**
 * World coordinates, from GWCS or FITS. Pixels count from 0, x first; the middle of a pixel is a whole number.
 *
 * ```js
 * const wcs = await Wcs.from(file.tree.roman.meta.wcs);
 * const [ra, dec] = wcs.pixelToWorld([2043, 2043]);
 * ```
 */
export class Wcs {
  readonly #system: CoordinateSystem;

  /** @internal */
  constructor(system: CoordinateSystem) {
    this.#system = system;
  }

  /** From a gwcs node, one of astropy's WCS nodes, or a FitsFile, Hdu or Header. The file may then be closed. */
  static async from(source: unknown, options: WcsOptions = {}): Promise<Wcs> {
    options = checkOptions("Wcs.from", options, ["size", "place", "hdu", "key"]);
    const { openSystem } = await import("./formats/open.ts");
    return new Wcs(await openSystem(source, options));
  }

  /** A new WCS without distortion. Put its `node` in a tree to write it. */
  static async tangentPlane(plane: TangentPlane): Promise<Wcs> {
    checkOptions("Wcs.tangentPlane", plane, ["center", "scale", "size", "rotation", "pixel", "frame"]);
    const { tangentPlaneNode } = await import("./system/gwcs-nodes.ts");
    return Wcs.from(tangentPlaneNode(plane), { size: plane.size });
  }

  /** The gwcs node. A FITS WCS has none. */
  get node(): Tree | undefined {
    return this.#system.pipeline.node;
  }

  /** The frames in order, from the pixel frame to the world frame. */
  get frames(): readonly Frame[] {
    return this.#system.pipeline.frames;
  }

  get pixelFrame(): Frame {
    return this.frames[0];
  }

  get worldFrame(): Frame {
    return this.frames[this.#system.last];
  }

  /** The lowest and highest value of each pixel axis for which the WCS holds. */
  get boundingBox(): readonly (readonly [low: number, high: number])[] | undefined {
    return this.#system.pipeline.steps[0].box?.intervals;
  }

  /** The pixel in the middle of the bounding box, or else of the image. */
  get center(): number[] {
    return this.#system.center;
  }

  /** Takes an entry for each pixel axis, and gives one for each world axis, in that axis's unit. */
  pixelToWorld<const T extends Coordinates>(pixel: T, options?: { boundingBox?: boolean }): Result<T>[] {
    options = checkOptions("pixelToWorld", options, POINT_OPTIONS);
    return this.#system.between(0, this.#system.last).evaluate(pixel, options) as Result<T>[];
  }

  /** Uses the stored inverse. Without one it solves for each pixel, and gives NaN for one that it cannot find. */
  worldToPixel<const T extends Coordinates>(world: T, options?: InverseOptions): Result<T>[] {
    options = checkOptions("worldToPixel", options, POINT_OPTIONS);
    return this.#system.between(this.#system.last, 0, options?.exact).evaluate(world, options) as Result<T>[];
  }

  /** The longitude and latitude alone, in degrees. Later pixel axes that they do not depend on may be left out. */
  pixelToSky<const T extends Coordinates>(pixel: T, options?: SkyOptions): [Result<T>, Result<T>] {
    options = checkOptions("pixelToSky", options, POINT_OPTIONS);
    return this.#system.sky.toSky(pixel, options) as [Result<T>, Result<T>];
  }

  /** The pixel at a longitude and latitude in degrees. Other world axes are taken as they are at `center`. */
  skyToPixel<const T extends Coordinates>(position: T, options?: SkyOptions & InverseOptions): Result<T>[] {
    options = checkOptions("skyToPixel", options, POINT_OPTIONS);
    return this.#system.sky.toPixel(position, options) as Result<T>[];
  }

  /** The transform between two frames, by name, in either direction. */
  transform(from: string, to: string, options?: Pick<InverseOptions, "exact">): Transform {
    checkOptions("transform", options, ["exact"]);
    return new Transform(
      this.#system.between(this.#system.indexOf(from), this.#system.indexOf(to), options?.exact),
    );
  }

  /** The size of a pixel in degrees, along x and along y. By default, at `center`. */
  pixelScale(pixel?: readonly number[]): number[] {
    return this.#system.sky.slopes(pixel).map(([east, north]) => Math.hypot(east, north));
  }

  /** How many degrees north is counterclockwise from +y, from -180 to 180. By default, at `center`. */
  north(pixel?: readonly number[], options?: { frame?: SkyFrameLike }): number {
    checkOptions("north", options, ["frame"]);
    return this.#system.sky.north(pixel, options?.frame);
  }

  /** The positions of the outer corners of the bounding box or else of the image, if they are known and on the sky. */
  footprint(options?: { frame?: SkyFrameLike }): [number, number][] | undefined {
    checkOptions("footprint", options, ["frame"]);
    return this.#system.sky.footprint(options?.frame);
  }

  /** The WCS of a window whose first pixel is `origin` of this image. Its bounding box is trimmed to `size`. */
  shift(origin: readonly number[], options?: { size?: readonly number[] }): Wcs {
    checkOptions("shift", options, ["size"]);
    return new Wcs(this.#system.shifted(origin, options?.size));
  }

  /** Fits a FITS TAN-SIP header. It throws if none stays within `tolerance` pixels inside the bounding box. */
  async fitHeader(options: { tolerance: number }): Promise<FittedHeader> {
    checkOptions("fitHeader", options, ["tolerance"]);
    const { fitHeader } = await import("./fits/fit.ts");
    return fitHeader(this.#system, options?.tolerance);
  }
}

/**
 * The WCS that goes with an array, an HDU or another value of an open file. Given none, it is the WCS of the main data,
 * as `findData` chooses that, or else the file's first.
 *
 * ```js
 * const wcs = await findWcs(file, file.tree.roman.data);
 * ```
 */
export async function findWcs(
  file: WcsFile,
  array?: unknown,
  options: WcsOptions = {},
): Promise<Wcs | undefined> {
  options = checkOptions("findWcs", options, ["size", "place", "hdu", "key"]);
  const { locate } = await import("./formats/find.ts");
  const { wcs, open } = await locate(file, array, options);
  return wcs === undefined ? undefined : new Wcs(await open());
}

/** Reads the positions in one of astropy's SkyCoord or frame nodes. */
export async function readSky(node: unknown): Promise<SkyPositions> {
  const { readPositions } = await import("./nodes/sky.ts");
  return readPositions(node);
}
