import type { SerializationContext } from "./serialization-context.ts";

/** A class whose instances are `T`. */
export type Class<T = unknown> = abstract new (...args: never[]) => T;

/**
 * Turns values of type `T` into tree nodes of type `Node`, and back.
 *
 * A node is a map, a list or a string. Its children are converted for you: after `toTree`, and before
 * `fromTree`. So a node may hold other custom objects, and arrays.
 */
// biome-ignore lint/suspicious/noExplicitAny: a converter that names no types is not checked
export interface Converter<T = any, Node = any> {
  /** Tags or patterns (`*`, `**`), matched against the tags of this converter's own extension. */
  readonly tags: readonly string[];
  /** The classes to write. An exact class wins over `canConvert`, and that over a base class. */
  readonly types?: readonly Class<T>[];
  /** Claims values that no class describes. It sees objects, and bigints too large for a literal. */
  canConvert?(value: unknown): boolean;
  /**
   * Chooses among the matching tags; the default is the first. A value that was read under one of them
   * is offered that one first. Returning null defers: what `toTree` returns is converted in its turn.
   */
  selectTag?(value: T, tags: readonly string[], ctx: SerializationContext): string | null | undefined;
  /** `tag` is the empty string when `selectTag` deferred. */
  toTree(value: T, tag: string, ctx: SerializationContext): Node | Promise<Node>;
  /**
   * Builds the value. Returning `node` itself leaves it in the tree, tagged.
   *
   * A value that can contain itself, and keeps its children out of sight, is built in two steps by a
   * generator: yield the value, then read the children, which by then are all converted.
   */
  fromTree(node: Node, tag: string, ctx: SerializationContext): T | Promise<T> | Generator<T, void>;
  /**
   * Under `lazyTree`, whether this node must be converted at open because `fromTree` will return a
   * promise for it. The default is true for an `async` function.
   */
  isAsync?(node: Node): boolean;
}
