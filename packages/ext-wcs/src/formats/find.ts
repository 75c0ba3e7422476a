import {
  type FoundData,
  findData,
  isPlainMap,
  type Tree,
  type TreePlace,
  type TreeView,
  UsageError,
  viewTree,
} from "@asdf-ts/core";
import { NDArray } from "@asdf-ts/ext-ndarray";
import { type HduLike, type HduList, hasWcs, headerOf, imageOf, isHdu, isHduList } from "../fits/source.ts";
import { commonOptions } from "../nodes/options.ts";
import { entry } from "../nodes/values.ts";
import type { CoordinateSystem } from "../system/system.ts";
import { arrayIn, describingHdu, placesOf, wcsFor } from "./near.ts";
import { isWcsNode, openSystem, type WcsOptions } from "./open.ts";

/** An open file of any format. */
export type WcsFile = { readonly tree: Tree; readonly uri?: string; readonly container?: unknown } | HduList;

/** An image of a file and its WCS, either of which may be missing. Nothing has been built or read. */
export interface Located {
  view: TreeView;
  places: TreePlace[];
  data: FoundData | undefined;
  /** The image's HDU, if it is stored in one, and the list that has it. */
  fits: { list: HduList; hdu: HduLike } | undefined;
  /** A node of the view, or an HDU. */
  wcs: unknown;
  /** Builds `wcs`. */
  open(): Promise<CoordinateSystem>;
}

/** Finds the WCS of a value of a file. Given none, it finds that of the main data, or else the file's first. */
export async function locate(file: WcsFile, target: unknown, options: WcsOptions): Promise<Located> {
  if (!isHduList(file) && !file?.tree) throw new UsageError("no-wcs", "expected an open ASDF or FITS file");
  const common = commonOptions(options, file);
  const { tree = file, container, uri }: Tree = file;
  const view = await viewTree(tree, common);
  const places = placesOf(view.tree);
  const lists = [container, ...places.map(({ value }) => value)].filter(isHduList);
  const key = options.key?.trim() ?? "";
  const described = (): HduLike[] =>
    lists.flatMap(({ hdus }) => hdus.filter((hdu) => hasWcs(headerOf(hdu), key)));

  const wanted = target === undefined && key ? described().find(imageOf) : target;
  const given = view.shown(wanted);
  const subject = isPlainMap(file) && !("close" in file) ? tree : file;
  const data = isWcsNode(given) ? undefined : await findData(subject, wanted, common);
  const own = isHdu(wanted) ? wanted : data && hduOfArray(lists, data.array);
  const list = own && lists.find(({ hdus }) => hdus.includes(own));
  const fits = own && list && { list, hdu: own };

  const place = places.find(({ value }) => value === given);
  let wcs = isWcsNode(given) ? given : view.shown(data?.wcs);
  if (place && !data) wcs ??= wcsFor(place)?.value;
  // Only FITS has alternates.
  const fitsKey = (node: unknown): boolean => !key || isHduList(entry(node, "hdulist"));
  if (wcs === undefined || !fitsKey(wcs)) wcs = fits && describingHdu(fits.list, fits.hdu, key);
  const isOwn = wcs !== undefined;
  if (target === undefined)
    wcs ??= places.find(({ value }) => isWcsNode(value) && fitsKey(value))?.value ?? described()[0];

  const open = (): Promise<CoordinateSystem> => {
    const size = isOwn && NDArray.is(data?.array) ? data.array.shape.toReversed() : undefined;
    const path = places.find(({ value }) => value === wcs)?.path;
    const all = { size, ...options, ...common, place: { file: uri, ...options.place, path } };
    const around = isHdu(wcs) && lists.find(({ hdus }) => hdus.includes(wcs as HduLike));
    return around ? openSystem(around, { ...all, hdu: wcs as HduLike }) : openSystem(wcs, all);
  };
  return { view, places, data: data && { ...data, wcs: isOwn ? wcs : undefined }, fits, wcs, open };
}

function hduOfArray(lists: HduList[], array: unknown): HduLike | undefined {
  const linked = lists[0]?.hduOf?.(arrayIn(array));
  return linked ?? lists.flatMap(({ hdus }) => hdus).find((hdu) => imageOf(hdu) === array);
}
