import type { Place } from "../base/errors.ts";
import type { TreePath } from "../base/path.ts";
import type { OpenSource } from "../bytes/source.ts";
import type { CommonOptions } from "../config/settings.ts";
import { type ContributionPoint, definePoint } from "../extension/point.ts";
import type { TreePlace } from "./parts.ts";

/** A value of a tree. Core knows no class of array or table, so it cannot name their types. */
// biome-ignore lint/suspicious/noExplicitAny: see above
export type TreeValue = any;

/** Quality flags: an array of bits for each pixel, and the value of each bit that has a name. */
export interface Flags {
  array: TreeValue;
  names?: Readonly<Record<string, number | bigint>>;
}

/** What a node means. Every field is optional. */
export interface Model {
  /** One line on what it is, such as the instrument, the filter and the size. */
  summary?: string;
  /** Its data: an NDArray, a Quantity or a Table. It may be one that the model makes, and should not be read yet. */
  array?: TreeValue;
  unit?: string;
  /** The WCS of `array`: a node or an HDU, as `Wcs.from` takes. A node that gives itself here is a WCS, and holds no data. */
  wcs?: TreeValue;
  flags?: Flags;
  /** For `validate`: throws if the node is broken in a way that no schema sees, and gives a text for each lesser fault. */
  check?(): Promise<readonly string[]>;
}

/** A node's model, as `findModels` lists it. */
export interface FoundModel extends Model {
  readonly path: TreePath;
  /** What the tree holds there. */
  readonly node: TreeValue;
  /** What the model threw, if it failed. It then has no other fields. */
  readonly failure?: unknown;
}

/** An array or a table, and what goes with it. */
export interface FoundData extends Pick<Model, "summary" | "unit" | "wcs" | "flags"> {
  /** The keys that lead to the array or, if a model has made the array, to the model's node. */
  readonly path: TreePath;
  /** An NDArray or a Table. That of a quantity is given bare, with its `unit` beside it. */
  readonly array: TreeValue;
}

/** What a model or a convention knows of the file. */
export interface ModelContext {
  /** What `findData` was given: an open file, or a tree. */
  readonly file: TreeValue;
  /** The file's name, and the path of the node. */
  readonly place: Place & { readonly path: TreePath };
  /** The file's plugins, limits and warning handler, to pass on. */
  readonly options: CommonOptions;
  warn(code: string, reason: string): void;
  /** Opens a file that this one names, if `allowOutside` lets it. The caller closes it. */
  openRelative(uri: string): Promise<OpenSource>;
}

/**
 * What a plugin contributes to `models`, under a tag pattern. It gets the plain tagged node, also where a converter
 * has made an object of it. If it gives undefined, the next model for that tag is asked.
 */
export type ModelFactory = (
  node: TreeValue,
  ctx: ModelContext,
) => Model | undefined | Promise<Model | undefined>;

/**
 * What a plugin contributes to `conventions`, under any name. It says what goes with an array by custom, such as the
 * WCS that stands beside it. Conventions are asked for the fields that no model has given.
 */
export type Convention = (
  place: TreePlace,
  ctx: ModelContext,
) =>
  | Pick<Model, "unit" | "wcs" | "flags">
  | undefined
  | Promise<Pick<Model, "unit" | "wcs" | "flags"> | undefined>;

const CHAIN_OF_FUNCTIONS = {
  accepts: (value: unknown): boolean => typeof value === "function",
  expected: "a function",
  combine: "chain",
} as const;

/** The point that says what tagged nodes mean. */
export const MODELS: ContributionPoint<ModelFactory> = definePoint({ ...CHAIN_OF_FUNCTIONS, name: "models" });

/** The point that says what goes with an array that no model describes. */
export const CONVENTIONS: ContributionPoint<Convention> = definePoint({
  ...CHAIN_OF_FUNCTIONS,
  name: "conventions",
});

/**
 * The names of the bits that are set in one element of an array of flags, lowest first. A bit that has no name is
 * called `bit 7`.
 */
export function flagNames({ array, names = {} }: Flags, value: number | bigint | boolean): string[] {
  const bits = BigInt.asUintN(8 * (array?.itemSize ?? 8), BigInt(value));
  const named = new Map(
    Object.entries(names)
      .toReversed()
      .map(([name, flag]) => [BigInt(flag), name]),
  );
  return [...bits.toString(2)]
    .reverse()
    .flatMap((digit, bit) => (digit === "1" ? (named.get(1n << BigInt(bit)) ?? `bit ${bit}`) : []));
}
