import { type ContributionPoint, definePoint, type Tree } from "@asdf-ts/core";
import type { UnitLike } from "@asdf-ts/ext-units";
import type { TransformDefinition } from "../engine/definition.ts";
import type { NumberArray } from "./values.ts";

/** A key of the node, or the keys that lead to something deeper in it. */
export type Key = string | readonly (string | number)[];

/** What a transform's factory may ask for. Errors from it name the node's place in the tree. */
export interface TransformContext {
  /** The node's tag, with its version. */
  readonly tag: string;
  /** A parameter, converted to `unit` if it is a quantity. Without a `fallback`, it must be there. */
  number(key: Key, options?: { unit?: UnitLike; fallback?: number }): number;
  /** A list, an array or a quantity of one, converted to `unit`. A null in `shape` stands for any length. */
  array(key: Key, options?: { unit?: UnitLike; shape?: readonly (number | null)[] }): Promise<NumberArray>;
  /** Text that must be one of the `choices`. */
  choice<const T extends string>(key: Key, choices: readonly T[], fallback?: T): T;
  /** Builds a nested transform, of any installed kind. The node may also be one that you have tagged. */
  transform(node: unknown): Promise<TransformDefinition>;
  /** Builds each transform of a list. */
  transforms(key: Key): Promise<TransformDefinition[]>;
  /** One transform after another. Units pass through these four, and inverses follow from the parts'. */
  compose(...parts: TransformDefinition[]): TransformDefinition;
  /** Transforms side by side, each on its own share of the inputs. */
  concatenate(...parts: TransformDefinition[]): TransformDefinition;
  /** Picks, repeats and reorders inputs: output `i` is input `mapping[i]`. */
  remap(mapping: readonly number[], inputs?: number): TransformDefinition;
  /** The first input picks the case that takes the others; with no such case, the outputs are NaN. It has no inverse. */
  select(cases: ReadonlyMap<number, TransformDefinition>): TransformDefinition;
  /** An error to throw, about this node. */
  error(reason: string): Error;
}

/**
 * What a package contributes to the point `transforms`, under the pattern of a tag.
 *
 * ```js
 * export default (node, ctx) => {
 *   const factor = ctx.number("factor");
 *   return { inputs: 1, outputs: 1, evaluate: ([x], [y]) => y.set(x.map((value) => factor * value ** 3)) };
 * };
 * ```
 */
export type TransformFactory = (
  node: Tree,
  ctx: TransformContext,
) => TransformDefinition | Promise<TransformDefinition>;

/** The point that `Transform.from` and `Wcs.from` ask for each transform node, by its tag. */
export const TRANSFORMS: ContributionPoint<TransformFactory> = definePoint({
  name: "transforms",
  accepts: (value) => typeof value === "function",
  expected: "a function",
});
