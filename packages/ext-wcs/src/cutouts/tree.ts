import {
  type CommonOptions,
  type FoundData,
  findContributions,
  float,
  formatPath,
  getTag,
  isAsdfError,
  isPlainMap,
  partsOf,
  type Tree,
  type TreePath,
  type TreePlace,
  walkAndModify,
} from "@asdf-ts/core";
import type { NDArray } from "@asdf-ts/ext-ndarray";
import { Quantity } from "@asdf-ts/ext-units";
import { isFitsSource } from "../fits/source.ts";
import type { Located } from "../formats/find.ts";
import { arrayIn, sharesGrid, wcsNear } from "../formats/near.ts";
import { isWcsNode, openSystem, type WcsOptions } from "../formats/open.ts";
import { warn } from "../nodes/options.ts";
import { entry } from "../nodes/values.ts";
import type { CoordinateSystem } from "../system/system.ts";
import type { Region } from "./headers.ts";
import { CUTOUTS, type CutoutContext, type CutoutFits, type CutoutRule } from "./rules.ts";
import { shiftNode } from "./shift-node.ts";
import { isLarge } from "./sizes.ts";
import type { Window } from "./window.ts";

/** An array on the image's grid. One that a model has made is no `value` of the tree, and has a `name` for its HDU. */
export interface GridArray {
  value?: unknown;
  path: TreePath;
  array: NDArray;
  unit?: string;
  name?: string;
}

export type FitsChange = (fits: CutoutFits) => void | Promise<void>;

/** Keys of a `wcsinfo` that hold a pixel, and the axis of each. They are renewed in any tree, whatever its tags. */
const PIXEL_KEYS = new Map(Object.entries({ crpix1: 0, crpix2: 1, x_ref: 0, y_ref: 1 }));

const startsWith = (path: TreePath, start: TreePath): boolean =>
  start.every((key, depth) => path[depth] === key);

const isScalar = (value: unknown): boolean => typeof value !== "object" || value === null;

function lineageOf(place: TreePlace | undefined): TreePlace[] {
  return place ? [...lineageOf(place.parent), place] : [];
}

/** The place of the image or, if a model has made it, of the model's node. */
function homeOf(places: TreePlace[], { array, path }: FoundData): TreePlace | undefined {
  const own = places.find(({ value }) => arrayIn(value) === array);
  return own ?? places.find((place) => startsWith(path, place.path) && place.path.length === path.length);
}

/** The image, and then the other arrays that have its width and height and the same WCS. */
export function gridArrays(places: TreePlace[], data: FoundData): GridArray[] {
  const home = homeOf(places, data);
  if (!home) return [];
  const wcs = wcsNear(home)?.value;
  const describe = ({ value, path }: TreePlace): GridArray => ({
    value,
    path,
    array: arrayIn(value) as NDArray,
    unit: Quantity.is(value) ? String(value.unit) : undefined,
  });
  const others = places.filter(
    (place) =>
      place !== home &&
      sharesGrid(arrayIn(place.value)?.shape ?? [], data.array.shape) &&
      wcsNear(place)?.value === wcs,
  );
  const image = arrayIn(home.value) ? describe(home) : { path: home.path, array: data.array, name: "SCI" };
  return [{ ...image, unit: data.unit }, ...others.map(describe)];
}

/** What becomes of each part of a tree when one of its images is cut. */
export class TreePlan {
  readonly arrays: GridArray[];
  readonly #located: Located;
  readonly #options: CommonOptions;
  readonly #home: TreePlace | undefined;
  /** A node whose image lies outside the tree cannot describe a cutout, so a plain map takes its place. */
  readonly #replaced: TreePlace | undefined;
  /** The part of the tree that describes the image. */
  readonly #scope: TreePath;
  readonly #systems = new Map<Tree, CoordinateSystem>();
  readonly #dropped = new Map<unknown, TreePlace>();
  readonly #rules: [node: Tree, rule: CutoutRule][] = [];

  /** `taken` is a list of HDUs in the tree that is cut separately. */
  constructor(
    located: Located,
    taken: unknown,
    isWanted: (path: TreePath) => boolean,
    options: CommonOptions,
  ) {
    const { places } = located;
    const data = located.data as FoundData;
    this.#located = located;
    this.#options = options;
    const home = taken ? undefined : homeOf(places, data);
    this.#home = home;
    const all = home ? gridArrays(places, data) : [];
    const isOutside = home && !all.some(({ value, path }) => value && startsWith(path, home.path));
    this.#replaced = isOutside
      ? (lineageOf(home).find(({ value, parent }) => parent && getTag(value)) ?? home)
      : undefined;
    const gone = this.#replaced?.path;
    const isKept = (path: TreePath): boolean => !gone || !startsWith(path, gone);
    this.arrays = all.filter(({ path }, index) => index === 0 || (isKept(path) && isWanted(path)));
    if (gone) this.arrays[0] = { ...this.arrays[0], path: [...gone, "data"] };
    this.#scope = places.find(({ value }) => value === data.wcs)?.path.slice(0, -1) ?? [];
    const [onGrid, cut] = [all, this.arrays].map((arrays) => new Set(arrays.map(({ value }) => value)));
    for (const place of places) {
      const { value } = place;
      if (value === taken || cut.has(value) || !(onGrid.has(value) || isLarge(value))) continue;
      if (isKept(place.path)) this.#dropped.set(value, place);
    }
  }

  get omitted(): string[] {
    const ofReplaced = this.#otherParts().flatMap(([key, part]) =>
      isScalar(part) ? [] : [[...(this.#replaced?.path ?? []), key]],
    );
    return [...Array.from(this.#dropped.values(), ({ path }) => path), ...ofReplaced].map(formatPath);
  }

  /** The parts of a replaced node that the plain map has no key for. Scalars are kept, and the rest is left out. */
  #otherParts(): [key: unknown, part: unknown][] {
    const parts = [...(partsOf(this.#replaced?.value) ?? [])];
    return parts.filter(([key]) => !["data", "wcs", "meta", "unit"].includes(key as string));
  }

  /**
   * Notes the image's WCS, and any others beside it, which are for the same pixels unless names pair them off. One
   * that cannot be built cannot be shifted, and is left out.
   */
  async prepare(system: CoordinateSystem | undefined, options: WcsOptions): Promise<void> {
    const { places, data } = this.#located;
    for (const { value } of lineageOf(this.#home)) {
      const tag = getTag(value);
      for (const found of tag ? await findContributions(CUTOUTS, tag, this.#options) : [])
        this.#rules.push([value as Tree, await found.load()]);
    }
    if (data?.wcs === undefined || isFitsSource(data.wcs)) return;
    if (system) this.#systems.set(data.wcs, system);
    const own = places.find(({ value }) => value === data.wcs) ?? (this.#home && wcsNear(this.#home));
    if (!own || this.#replaced) return;
    for (const [key, node] of partsOf(own.parent?.value) ?? []) {
      if (!isWcsNode(node) || this.#systems.has(node as Tree)) continue;
      if (node !== own.value && (this.#isNamedAfterArray(node) || this.#isNamedAfterArray(own.value)))
        continue;
      const path = [...own.path.slice(0, -1), key];
      try {
        this.#systems.set(
          node as Tree,
          await openSystem(node, { ...options, place: { ...options.place, path } }),
        );
      } catch (error) {
        if (!isAsdfError(error) || error.name === "IoError") throw error;
        this.#dropped.set(node, { value: node, path, parent: own.parent });
        warn(this.#options, "wcs-left-out", `cutouts leave this WCS out: ${error.reason}`, {
          ...options.place,
          path,
        });
      }
    }
  }

  #isNamedAfterArray(node: unknown): boolean {
    return this.#located.places.some((place) => {
      const near = arrayIn(place.value) && wcsNear(place);
      return near?.basis === "name" && near.value === node;
    });
  }

  /** A copy of the tree with the cut `arrays`, and with `more` put in the place of other values. */
  async rebuild(
    cutout: { file: Tree; window: Window; region: Region; arrays: GridArray[] },
    more: [unknown, unknown][],
  ): Promise<{ tree: Tree; changes: FitsChange[] }> {
    const { file, window, region, arrays } = cutout;
    const { view, data } = this.#located;
    const replacements = new Map(more);
    for (const { value, array } of arrays) {
      if (value) replacements.set(value, Quantity.is(value) ? new Quantity(array, value.unit) : array);
    }
    for (const [node, system] of this.#systems) replacements.set(node, await shiftNode(node, system, window));
    const wcs = replacements.get(data?.wcs) as Tree | undefined;
    if (this.#replaced) {
      const [{ array, unit }] = arrays;
      const meta = lineageOf(this.#home)
        .map(({ value }) => entry(value, "meta"))
        .findLast(isPlainMap);
      const scalars = Object.fromEntries(this.#otherParts().filter(([, part]) => isScalar(part)));
      const plain = {
        ...scalars,
        data: unit ? new Quantity(array, unit) : array,
        wcs,
        meta: withoutLarge(meta),
      };
      replacements.set(this.#replaced.value, plain);
    }

    const edits = new Map<unknown, Map<unknown, unknown>>();
    const changes: FitsChange[] = [];
    const ctx: CutoutContext = {
      ...{ file, options: this.#options, ...window, wcs },
      leftOut: [...this.#dropped.values()].map(({ value, path, parent }) => ({
        holder: parent?.value as Tree,
        key: path.at(-1),
        value,
      })),
      set: (holder, key, value) => void edits.set(holder, (edits.get(holder) ?? new Map()).set(key, value)),
      onFits: (change) => void changes.push(change),
    };
    for (const [node, rule] of this.#rules) await rule(node, ctx);

    const holders: unknown[] = [];
    const modify = (value: unknown, path: TreePath): unknown => {
      holders[path.length] = value;
      const edited = edits.get(holders[path.length - 1]);
      if (edited?.has(path.at(-1))) return edited.get(path.at(-1));
      if (this.#dropped.has(value)) return typeof path.at(-1) === "number" ? null : undefined;
      if (typeof value === "object") return replacements.get(value) ?? value;
      if (!startsWith(path, this.#scope)) return value;
      const key = String(path.at(-1)).toLowerCase();
      if (key === "s_region" && typeof value === "string") return region() ?? "";
      const axis = path.at(-2) === "wcsinfo" ? PIXEL_KEYS.get(key) : undefined;
      return axis !== undefined && typeof value === "number" ? float(value - window.origin[axis]) : value;
    };
    const tree = await view.modify(modify).catch((error) => {
      if (!isAsdfError(error)) throw error;
      warn(
        this.#options,
        "unconverted-node",
        `the cutout has plain nodes, since a converter refused them: ${error.reason}`,
      );
      return walkAndModify(view.tree, modify, { order: "pre" });
    });
    return { tree: tree as Tree, changes };
  }
}

function withoutLarge(tree: unknown): unknown {
  return walkAndModify(tree, (value) => (isLarge(value) ? undefined : value));
}
