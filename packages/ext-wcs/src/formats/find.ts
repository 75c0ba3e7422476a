import {
  createWarning,
  formatPath,
  getConfig,
  isPlainMap,
  type Tree,
  type TreePath,
  UsageError,
} from "@asdf-ts/core";
import { NDArray } from "@asdf-ts/ext-ndarray";
import { Quantity } from "@asdf-ts/ext-units";
import { type HduLike, type HduList, hasWcs, headerOf, imageOf, isHduList } from "../fits/source.ts";
import { entry } from "../nodes/values.ts";
import type { CoordinateSystem } from "../system/system.ts";
import { isWcsNode, openSystem, type WcsOptions } from "./open.ts";

/** An open ASDF file, or an open FITS file. */
export type WcsFile = { readonly tree: Tree; readonly uri?: string; readonly container?: unknown } | HduList;

/** A value in a tree, and the way to it. */
export interface Spot {
  value: unknown;
  path: TreePath;
  parent: Spot | undefined;
}

/** A WCS, and the image that it goes with: a place in a tree, or an HDU of a list. */
export interface Found {
  system: CoordinateSystem;
  image: NDArray | undefined;
  wcs?: Spot;
  fits?: { list: HduList; hdu: HduLike };
}

/** The array that a value is or holds. */
export function arrayIn(value: unknown): NDArray | undefined {
  const inner = Quantity.is(value) ? value.value : value;
  return NDArray.is(inner) ? inner : undefined;
}

export function childrenOf(value: unknown): [unknown, unknown][] {
  if (value instanceof Map) return [...value];
  if (Array.isArray(value)) return [...value.entries()];
  return isPlainMap(value) ? Object.entries(value) : [];
}

/** Every object in a tree, once, nearest the root first. What is inside a WCS is left out. */
export function spotsIn(tree: unknown): Spot[] {
  const spots: Spot[] = [{ value: tree, path: [], parent: undefined }];
  const seen = new Set([tree]);
  for (const parent of spots) {
    for (const [key, value] of isWcsNode(parent.value) ? [] : childrenOf(parent.value)) {
      if (typeof value !== "object" || value === null || seen.has(value)) continue;
      seen.add(value);
      spots.push({ value, path: [...parent.path, key], parent });
    }
  }
  return spots;
}

/** Finds the WCS of an array or an HDU or, given neither, the first in the file. */
export async function find(file: WcsFile, target: unknown, options: WcsOptions): Promise<Found | undefined> {
  if (isHduList(file)) return findInFits(file, target, options);
  if (!file?.tree) throw new UsageError("no-wcs", "expected an open ASDF or FITS file");
  const spots = spotsIn(file.tree);
  const pair = target === undefined ? firstPair(spots) : pairFor(spots, target);
  // Only FITS has alternates.
  if (pair && (!options.key?.trim() || isHduList(entry(pair.wcs.value, "hdulist")))) {
    const place = { file: file.uri, ...options.place, path: pair.wcs.path };
    const size = pair.image?.shape.toReversed();
    if (pair.image && pair.wcs.basis === "order") {
      const reason = `several WCS stand beside the image, and none is named after it, so ${formatPath(place.path)} is used`;
      (options.onWarning ?? getConfig().settings.onWarning)(
        createWarning("ambiguous-wcs", reason, { file: place.file }),
      );
    }
    return { ...pair, system: await openSystem(pair.wcs.value, { size, ...options, place }) };
  }
  for (const list of [file.container, ...spots.map(({ value }) => value)].filter(isHduList)) {
    const found = await findInFits(list, target, { place: { file: file.uri }, ...options });
    if (found) return found;
  }
  return undefined;
}

/** Where there are several WCS, `basis` says why this one was chosen, unless it is simply called `wcs`. */
type Choice = Spot & { basis?: "name" | "order" };

type Pair = { wcs: Choice; image: NDArray | undefined };

/** The first image that has a WCS, with preference for one called `data`; failing that, the first WCS. */
function firstPair(spots: Spot[]): Pair | undefined {
  const wcs = spots.find(({ value }) => isWcsNode(value));
  if (!wcs) return undefined;
  const images = spots.filter(({ value }) => arrayIn(value));
  for (const spot of [...images.filter(({ path }) => path.at(-1) === "data"), ...images]) {
    const pair = pairAt(spot);
    if (pair) return pair;
  }
  return { wcs, image: undefined };
}

function pairFor(spots: Spot[], target: unknown): Pair | undefined {
  const wanted = arrayIn(target) ?? target;
  const spot = spots.find(({ value }) => (arrayIn(value) ?? value) === wanted);
  return spot && pairAt(spot);
}

function pairAt(spot: Spot): Pair | undefined {
  if (isWcsNode(spot.value)) return { wcs: spot, image: undefined };
  const image = arrayIn(spot.value) ?? arrayIn(entry(spot.value, "data"));
  const wcs = wcsNear(spot);
  const holder = wcs?.basis === "name" ? undefined : wcs?.holder;
  return wcs && (!image || isOnGrid(image, holder, wcs.value)) ? { wcs, image } : undefined;
}

/** Looks beside a value, and beside each of its parents, for a WCS: there itself, or under `meta`. */
export function wcsNear(spot: Spot): (Choice & { holder: unknown }) | undefined {
  for (let holder: Spot | undefined = spot; holder; holder = holder.parent) {
    const meta = { value: entry(holder.value, "meta"), path: [...holder.path, "meta"], parent: holder };
    const below = spot.path.slice(holder.path.length);
    const wcs = wcsIn(holder, below) ?? wcsIn(meta, below);
    if (wcs) return { ...wcs, holder: holder.value };
  }
  return undefined;
}

/** Of several, the one named after the array, as `slit_wcs` is after `slit_data`; else `wcs`; else the first. */
function wcsIn(parent: Spot, arrayPath: TreePath): Choice | undefined {
  const all = childrenOf(parent.value)
    .filter(([, value]) => isWcsNode(value))
    .map(([key, value]) => ({ value, path: [...parent.path, key], parent }));
  if (all.length < 2) return all[0];
  const words = arrayPath.flatMap(wordsOf);
  const named = all.filter(({ path }) => {
    const own = wordsOf(path.at(-1));
    return own.length > 0 && own.every((word) => words.includes(word));
  });
  if (named.length === 1) return { ...named[0], basis: "name" };
  return all.find(({ path }) => path.at(-1) === "wcs") ?? { ...(named[0] ?? all[0]), basis: "order" };
}

/** The words and numbers of a key, but for "wcs". */
function wordsOf(key: unknown): string[] {
  return (
    String(key)
      .toLowerCase()
      .replace(/g?wcs/, " ")
      .match(/[a-z]+|\d+/g) ?? []
  );
}

/** Products keep arrays beside their image that are not on its grid, such as reference pixels. */
function isOnGrid(image: NDArray, holder: unknown, wcs: unknown): boolean {
  const grid = arrayIn(entry(holder, "data"))?.shape ?? entry(wcs, "pixel_shape")?.toReversed?.();
  if (grid) return sharesGrid(image.shape, grid);
  const axes = entry(entry(entry(entry(wcs, "steps"), 0), "frame"), "axes_order")?.length ?? 1;
  return image.ndim >= Math.min(axes, 2);
}

/** Whether two shapes end in the same two lengths. */
export function sharesGrid(shape: readonly number[], grid: readonly number[]): boolean {
  return String(shape.slice(-2)) === String(grid.slice(-2));
}

async function findInFits(list: HduList, target: unknown, options: WcsOptions): Promise<Found | undefined> {
  const wanted = arrayIn(target) ?? target;
  const described = list.hdus.filter((hdu) => hasWcs(headerOf(hdu), options.key));
  const own =
    target === undefined
      ? (described.find(imageOf) ?? described[0])
      : list.hdus.find((hdu) => hdu === wanted || imageOf(hdu) === wanted);
  if (!own) return undefined;
  const image = imageOf(own);
  // Errors and flags often go without a WCS, beside a science image that has one.
  const isSibling = (hdu: HduLike): boolean =>
    hdu.name === "SCI" &&
    hdu.version === own.version &&
    sharesGrid(imageOf(hdu)?.shape ?? [], image?.shape ?? [0]);
  const hdu = described.includes(own) ? own : described.find(isSibling);
  return hdu && { system: await openSystem(list, { ...options, hdu }), image, fits: { list, hdu } };
}
