// Which WCS goes with an array that no model describes.

import {
  accessOf,
  formatPath,
  type Model,
  type ModelContext,
  partsOf,
  placesIn,
  type TreePath,
  type TreePlace,
  viewTree,
} from "@asdf-ts/core";
import { NDArray } from "@asdf-ts/ext-ndarray";
import { Quantity } from "@asdf-ts/ext-units";
import {
  type HduLike,
  type HduList,
  hasWcs,
  headerOf,
  imageOf,
  isHdu,
  isHduList,
  isLookup,
  listsOfHdus,
} from "../fits/source.ts";
import { entry } from "../nodes/values.ts";
import { isWcsNode } from "./open.ts";

/** The array that a value is or holds. */
export function arrayIn(value: unknown): NDArray | undefined {
  const inner = Quantity.is(value) ? value.value : value;
  return NDArray.is(inner) ? inner : undefined;
}

/** The objects of a tree's view, nearest the root first. What is inside a WCS, an array or the like is left out. */
export function placesOf(tree: unknown): TreePlace[] {
  return [...placesIn(tree, ({ value }) => !isWcsNode(value) && !accessOf(value))];
}

/** The convention "wcs": the WCS node near an array, or else the HDU whose header describes it. */
export async function wcsOfArray(place: TreePlace, ctx: ModelContext): Promise<Pick<Model, "wcs">> {
  const container: HduList | undefined = isHduList(ctx.file.container) ? ctx.file.container : undefined;
  const holder = isHdu(place.parent?.value) ? place.parent : undefined;
  const hdu = (holder?.value as HduLike | undefined) ?? container?.hduOf?.(place.value);
  const inTree = holder ? container && (await linkedPlaces(container, ctx)).get(hdu) : place;
  const near = inTree && wcsFor(inTree);
  if (near?.basis === "order") {
    const reason = `several WCS stand beside the image, and none is named after it, so ${formatPath(near.path)} is used`;
    ctx.warn("ambiguous-wcs", reason);
  }
  const list = holder?.parent?.value ?? container;
  return { wcs: near?.value ?? (hdu && isHduList(list) ? describingHdu(list, hdu) : undefined) };
}

/** By the options of one search, which asks about many HDUs. */
const linked = new WeakMap<object, Map<unknown, TreePlace>>();

/** The place in the tree of each HDU's array. */
async function linkedPlaces(
  container: HduList,
  { file, options }: ModelContext,
): Promise<Map<unknown, TreePlace>> {
  let places = linked.get(options);
  if (!places) {
    const all = placesOf((await viewTree(file.tree, options)).tree).reverse();
    places = new Map(all.map((place) => [container.hduOf?.(arrayIn(place.value)), place]));
    linked.set(options, places);
  }
  return places;
}

/** The HDU whose header has the WCS of `own`: itself, its science image, or an empty primary HDU that it inherits from. */
export function describingHdu(list: HduList, own: HduLike, key = ""): HduLike | undefined {
  if (isLookup(own)) return undefined;
  // Errors and flags often go without a WCS, beside a science image that has one.
  const siblings = list.hdus.filter(
    (hdu) =>
      hdu.version === own.version &&
      hdu.name === "SCI" &&
      sharesGrid(imageOf(hdu)?.shape ?? [], imageOf(own)?.shape ?? [0]),
  );
  const inherited = own.header.get("INHERIT") === true && !list.hdus[0].data ? [list.hdus[0]] : [];
  const found = [own, ...siblings, ...inherited].find((hdu) => hasWcs(headerOf(hdu), key));
  if (found) listsOfHdus.set(found, list);
  return found;
}

/** Where there are several WCS, `basis` says why this one was chosen, unless it is simply called `wcs`. */
type Choice = TreePlace & { basis?: "name" | "order" };

/** The WCS near a value, unless the value is an array that is not on that WCS's grid. */
export function wcsFor(place: TreePlace): Choice | undefined {
  const image = arrayIn(place.value);
  const wcs = wcsNear(place);
  const holder = wcs?.basis === "name" ? undefined : wcs?.holder;
  return wcs && (!image || isOnGrid(image, holder, wcs.value)) ? wcs : undefined;
}

/** Looks beside a value, and beside each of its parents, for a WCS: there itself, or under `meta`. */
export function wcsNear(place: TreePlace): (Choice & { holder: unknown }) | undefined {
  const { path } = place;
  for (let holder: TreePlace | undefined = place; holder; holder = holder.parent) {
    const meta = { value: entry(holder.value, "meta"), path: [...holder.path, "meta"], parent: holder };
    const below = path.slice(holder.path.length);
    const wcs = wcsIn(holder, below) ?? wcsIn(meta, below);
    if (wcs) return { ...wcs, holder: holder.value };
  }
  return undefined;
}

/** Of several, the one named after the array, as `slit_wcs` is after `slit_data`; else `wcs`; else the first. */
function wcsIn(parent: TreePlace, arrayPath: TreePath): Choice | undefined {
  const all = [...((!accessOf(parent.value) && partsOf(parent.value)) || [])]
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
