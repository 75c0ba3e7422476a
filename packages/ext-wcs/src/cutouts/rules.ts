import {
  type CommonOptions,
  type ContributionPoint,
  definePoint,
  type Tree,
  type TreePath,
} from "@asdf-ts/core";
import type { FitsContainer, Hdu } from "@asdf-ts/ext-fits";

/** A cutout that is about to be written as FITS. All of it may be changed. */
export interface CutoutFits {
  /** A copy of the cutout's tree. */
  readonly tree: Tree;
  readonly container: FitsContainer;
  /** The HDU of each array that was cut, the image first. An HDU that the tree does not use has no `path`. */
  readonly images: readonly { readonly hdu: Hdu; readonly path?: TreePath }[];
}

/** What a rule knows of one cutout, and how it changes that. */
export interface CutoutContext {
  /** The open file that is being cut. */
  readonly file: Tree;
  readonly options: CommonOptions;
  /** The cutout's first pixel in the whole image, and its size, as x and y. */
  readonly origin: readonly [number, number];
  readonly size: readonly [number, number];
  /** The cutout's WCS node, as `Wcs.from` takes it, if it has one. */
  readonly wcs: Tree | undefined;
  /** The values that the cutout leaves out, each with the map or list that holds it. */
  readonly leftOut: readonly { readonly holder: Tree; readonly key: unknown; readonly value: unknown }[];
  /** Gives a key that a map or list of the tree has another value in the cutout. The tree itself is not changed. */
  set(holder: Tree, key: unknown, value: unknown): void;
  /** Has `change` called each time that the cutout is written as FITS. */
  onFits(change: (fits: CutoutFits) => void | Promise<void>): void;
}

/**
 * What a plugin contributes to `cutouts`, under a tag pattern. It is called for each cutout of an image that lies
 * inside a node with such a tag, and renews what that node says of the image.
 *
 * @example
 * export default (node, ctx) => ctx.set(node, "corner", node.corner.map((value, axis) => value + ctx.origin[axis]));
 */
export type CutoutRule = (node: Tree, ctx: CutoutContext) => void | Promise<void>;

/** The point that says how the metadata of a tagged node changes in a cutout. */
export const CUTOUTS: ContributionPoint<CutoutRule> = definePoint({
  name: "cutouts",
  accepts: (value) => typeof value === "function",
  expected: "a function",
  combine: "chain",
});
