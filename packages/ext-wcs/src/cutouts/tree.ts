import {
  type CommonOptions,
  dumps,
  float,
  formatPath,
  getTag,
  isPlainMap,
  loads,
  type Tree,
  type TreePath,
  tagObject,
  UsageError,
  walkAndModify,
} from "@asdf-ts/core";
import type { Hdu } from "@asdf-ts/ext-fits";
import type { NDArray } from "@asdf-ts/ext-ndarray";
import { Quantity } from "@asdf-ts/ext-units";
import { isHduList } from "../fits/source.ts";
import { arrayIn, childrenOf, type Spot, sharesGrid, spotsIn, wcsNear } from "../formats/find.ts";
import { isWcsNode, openSystem, type WcsOptions } from "../formats/open.ts";
import type { CoordinateSystem } from "../system/system.ts";
import { fitsPackage, isLookup } from "./hdus.ts";
import { type Region, shiftHeader, shiftLookup } from "./headers.ts";
import { isLarge } from "./sizes.ts";
import { cutArray, type Window } from "./window.ts";

/** An array of a tree that is on the image's grid. */
export interface GridArray {
  value: unknown;
  path: TreePath;
  array: NDArray;
  unit?: unknown;
}

/** Keys of Roman's and JWST's `wcsinfo` that hold a pixel, and the axis of each. */
const PIXEL_KEYS = new Map(Object.entries({ crpix1: 0, crpix2: 1, x_ref: 0, y_ref: 1 }));

/** The image, and then the other arrays that have its width and height and the same WCS. */
export function gridArrays(spots: Spot[], image: NDArray): GridArray[] {
  const main = spots.find(({ value }) => arrayIn(value) === image);
  const wcs = main && wcsNear(main)?.value;
  const others = spots.filter(
    (spot) =>
      spot !== main &&
      sharesGrid(arrayIn(spot.value)?.shape ?? [], image.shape) &&
      wcsNear(spot)?.value === wcs,
  );
  return (main ? [main, ...others] : []).map(({ value, path }) => ({
    value,
    path,
    array: arrayIn(value) as NDArray,
    unit: Quantity.is(value) ? value.unit : undefined,
  }));
}

/** What becomes of each part of a tree when one of its images is cut. */
export class TreePlan {
  readonly arrays: GridArray[];
  readonly omitted: string[] = [];
  readonly #tree: Tree;
  readonly #spots: Spot[];
  /** The part of the tree that describes the image. */
  readonly #scope: TreePath;
  readonly #systems = new Map<Tree, CoordinateSystem>();
  readonly #dropped = new Set<unknown>();
  #detached = new Map<unknown, unknown>();

  /** `taken` is a list of HDUs in the tree that is cut separately. */
  constructor(tree: Tree, image: NDArray, wcs: Spot | undefined, taken: unknown) {
    const spots = spotsIn(tree);
    this.#tree = tree;
    this.#spots = spots;
    this.#scope = wcs?.path.slice(0, -1) ?? [];
    this.arrays = gridArrays(spots, image);
    for (const { value, path } of spots) {
      if (value === taken || childrenOf(value).length > 0 || !isLarge(value)) continue;
      if (this.arrays.some((one) => one.value === value)) continue;
      this.#dropped.add(value);
      this.omitted.push(formatPath(path));
    }
  }

  /** Notes the image's WCS, and any others beside it, which are for the same pixels unless names pair them off. */
  async addSystems(wcs: Spot, system: CoordinateSystem, options: WcsOptions): Promise<void> {
    for (const [key, node] of childrenOf(wcs.parent?.value)) {
      if (!isWcsNode(node)) continue;
      if (node !== wcs.value && (this.#isNamedAfterArray(node) || this.#isNamedAfterArray(wcs.value)))
        continue;
      const place = { ...options.place, path: [...this.#scope, key] };
      const own = node === wcs.value ? system : await openSystem(node, { ...options, place });
      if (own.pipeline.node !== node && !isHduList((node as Tree).hdulist)) {
        throw new UsageError("cannot-shift", `a WCS tagged ${getTag(node)} cannot be cut`, place);
      }
      this.#systems.set(node as Tree, own);
    }
  }

  #isNamedAfterArray(node: unknown): boolean {
    return this.#spots.some((spot) => {
      const near = arrayIn(spot.value) && wcsNear(spot);
      return near?.basis === "name" && near.value === node;
    });
  }

  /** Reads what is kept into memory, so that cutouts outlive the file. */
  async detach(taken: unknown, options: CommonOptions): Promise<void> {
    const skipped = new Set([taken, ...this.#dropped, ...this.arrays.map(({ value }) => value)]);
    const values = new Set<unknown>();
    walkAndModify(this.#tree, (value) => {
      const isObject = typeof value === "object" && value !== null;
      const isCollection =
        isPlainMap(value) || Array.isArray(value) || value instanceof Map || value instanceof Set;
      if (isObject && !isCollection && !(value instanceof Date) && !skipped.has(value)) values.add(value);
      return value;
    });
    const quiet = { ...options, validate: false, onWarning(): void {} };
    const { copies } = await loads(await dumps({ copies: [...values] }, quiet), quiet);
    this.#detached = new Map([...values].map((value, index) => [value, copies[index]]));
  }

  async cutArrays(window: Window, signal?: AbortSignal): Promise<GridArray[]> {
    return Promise.all(
      this.arrays.map(async (one) => ({ ...one, array: await cutArray(one.array, window, signal) })),
    );
  }

  /** A copy of the tree with the cut arrays, and with `more` put in the place of other values. */
  async rebuild(
    window: Window,
    region: Region,
    arrays: GridArray[],
    more: [unknown, unknown][],
  ): Promise<Tree> {
    const replacements = new Map(more);
    for (const { value, array } of arrays) {
      replacements.set(value, Quantity.is(value) ? new Quantity(array, value.unit) : array);
    }
    for (const [node, system] of this.#systems) {
      const shifted = system.pipeline.node && system.shifted(window.origin, window.size).pipeline.node;
      replacements.set(node, shifted ?? (await this.#shiftedAstropyNode(node, window)));
    }
    const modify = (value: unknown, path: TreePath): unknown => {
      if (this.#dropped.has(value)) return typeof path.at(-1) === "number" ? null : undefined;
      if (typeof value === "object") return replacements.get(value) ?? this.#detached.get(value) ?? value;
      if (!this.#scope.every((key, depth) => path[depth] === key)) return value;
      const key = String(path.at(-1)).toLowerCase();
      if (key === "s_region" && typeof value === "string") return region() ?? "";
      const axis = path.at(-2) === "wcsinfo" ? PIXEL_KEYS.get(key) : undefined;
      return axis !== undefined && typeof value === "number" ? float(value - window.origin[axis]) : value;
    };
    return walkAndModify(this.#tree, modify, { order: "pre" }) as Tree;
  }

  /** astropy keeps a FITS WCS as a list of HDUs, the first with the header and the others with its tables. */
  async #shiftedAstropyNode(node: Tree, { origin, size }: Window): Promise<Tree> {
    const { FitsFile, Hdu } = await fitsPackage();
    const [first, ...tables]: Hdu[] = (this.#detached.get(node.hdulist) as Tree)?.hdus ?? node.hdulist.hdus;
    const copy = ({ header, data }: Hdu): Hdu => new Hdu({ header, data });
    const hdulist = new FitsFile([first, ...tables].map(copy));
    shiftHeader(hdulist.hdus[0].header, { origin, size });
    for (const { header } of hdulist.hdus.filter(isLookup)) shiftLookup(header, origin, [0, 1]);
    const { pixel_shape, pixel_bounds: _, ...attrs } = node.attrs ?? {};
    if (pixel_shape) attrs.pixel_shape = [...size, ...pixel_shape.slice(2)];
    return tagObject(getTag(node) as string, { ...node, hdulist, attrs });
  }
}
