import { checkLimit, isAsdfError, isPlainMap, type SerializationContext, UsageError } from "@asdf-ts/core";

/** A map in the tree. */
export type Fields = Record<string, unknown>;

/** The node that a value was read from. Our values never change, so it still says what they are. */
interface Source {
  readonly tag: string;
  readonly node: unknown;
}

/** What aliases have added to the lists of one file. Many lists could each stay just under the limit. */
interface Tally {
  readonly sizes: Map<unknown[], number>;
  copies: number;
}

/** The contexts of one read share one settings object. */
const tallies = new WeakMap<object, Tally>();

/** Reading a time costs about as much as copying this many items of a list. */
const NODES_IN_VALUE = 10;
const MAX_AXES = 64;
const SOURCE = Symbol.for("asdf-ts.units.source");

/**
 * Makes a `fromTree` whose value remembers its node. If `build` refuses the node, it stays in the tree
 * as it is, with a warning.
 */
export function reading<T extends object>(
  what: string,
  build: (node: unknown, tag: string, ctx: SerializationContext) => T,
): (node: unknown, tag: string, ctx: SerializationContext) => T {
  return (node, tag, ctx) => {
    try {
      return Object.defineProperty(build(node, tag, ctx), SOURCE, { value: { tag, node } });
    } catch (error) {
      if (!isAsdfError(error) || error.name === "LimitError") throw error;
      ctx.warn("unconverted-node", `this ${what} is left as a tagged node: ${error.reason}`);
      return node as T;
    }
  };
}

export function sourceOf(value: object): Source | undefined {
  return Reflect.get(value, SOURCE);
}

/** The node that a value was read from, if that had the same tag. */
export function unchangedNode(value: object, tag: string): unknown {
  const source = sourceOf(value);
  return source?.tag === tag ? source.node : undefined;
}

/** The keys of a value's node other than those that we model. */
export function otherKeys(value: object, modelled: readonly string[]): Fields {
  const node = sourceOf(value)?.node;
  if (!isPlainMap(node)) return {};
  return Object.fromEntries(Object.entries(node).filter(([key]) => !modelled.includes(key)));
}

export function expectMap(node: unknown, what: string): Fields {
  if (isPlainMap(node)) return node;
  throw new UsageError("bad-node", `${what} is not a map with string keys`);
}

/** A node that holds numbers or times, made safe to build an array or a number from. */
export function checkedValue(node: unknown, { settings }: SerializationContext): unknown {
  if (Array.isArray(node)) {
    const tally = tallies.get(settings) ?? { sizes: new Map(), copies: 0 };
    tallies.set(settings, tally);
    expandedSize(node, tally, 0);
    checkLimit(settings.limits, "maxAliasExpansion", tally.copies, "what aliases add to lists of values");
  }
  if (typeof node !== "bigint") return node;
  if (Number.isFinite(Number(node)) && BigInt(Number(node)) === node) return Number(node);
  throw new UsageError("bad-node", `${node} has more digits than a number can hold`);
}

/** The nodes in a list once its aliases are copied out. One that holds itself has no end. */
function expandedSize(list: unknown[], tally: Tally, depth: number): number {
  let size = tally.sizes.get(list);
  if (size !== undefined) {
    tally.copies += NODES_IN_VALUE * size;
    return size;
  }
  if (depth > MAX_AXES) throw new UsageError("bad-node", "its lists nest too deep");
  tally.sizes.set(list, Infinity);
  try {
    size = 1;
    for (const item of list) size += Array.isArray(item) ? expandedSize(item, tally, depth + 1) : 1;
  } finally {
    tally.sizes.delete(list);
  }
  tally.sizes.set(list, size);
  return size;
}
