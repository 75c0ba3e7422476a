import { pathOf, type Trail, type TreePath } from "../base/path.ts";
import {
  type Collection,
  emptyLike,
  getChild,
  isCollection,
  isSubclassed,
  keysOf,
  setChild,
} from "./collections.ts";
import { getNotes, setNotes } from "./notes.ts";
import type { TaggedDocument } from "./tags.ts";
import { getTag } from "./tags.ts";

/** One place in a tree. */
export interface TreeEntry {
  readonly value: unknown;
  readonly path: TreePath;
  /** The node that holds the value, and the key under which it does. Undefined for the root. */
  readonly parent: unknown;
  readonly key: unknown;
}

/** Whether a node comes before its children or after them. */
export interface WalkOptions {
  order?: "pre" | "post";
}

type Children = (node: object) => Iterable<readonly [key: unknown, child: unknown]> | undefined;

export function childrenOf(node: unknown): [key: unknown, child: unknown][] | undefined {
  return isCollection(node) ? keysOf(node).map((key) => [key, getChild(node, key)]) : undefined;
}

class Entry implements TreeEntry {
  readonly value: unknown;
  readonly parent: unknown;
  readonly key: unknown;
  readonly #trail: Trail;

  constructor(value: unknown, parent: unknown, trail: Trail) {
    this.value = value;
    this.parent = parent;
    this.key = trail?.key;
    this.#trail = trail;
  }

  get path(): TreePath {
    return pathOf(this.#trail);
  }
}

/** {@link iterTree}, with a say in what a node's children are. */
export function* entriesOf(
  root: unknown,
  children: Children,
  order: WalkOptions["order"],
): Generator<TreeEntry> {
  const entered = new Set<object>();
  const stack = [{ entry: new Entry(root, undefined, undefined), trail: undefined as Trail, opened: false }];
  for (let top = stack.pop(); top; top = stack.pop()) {
    const { entry, trail, opened } = top;
    const { value } = entry;
    const opens = !opened && typeof value === "object" && value !== null && !entered.has(value);
    if (opens && order === "post") stack.push({ entry, trail, opened: true });
    else yield entry;
    if (!opens) continue;
    entered.add(value);
    for (const [key, child] of [...(children(value) ?? [])].reverse()) {
      const next = { parent: trail, key };
      stack.push({ entry: new Entry(child, value, next), trail: next, opened: false });
    }
  }
}

/**
 * Yields every place in a tree of maps and lists, by default parents first. A shared or cyclic node is
 * yielded wherever it occurs, but entered only once.
 */
export function iterTree(tree: unknown, { order = "pre" }: WalkOptions = {}): Generator<TreeEntry> {
  return entriesOf(tree, childrenOf, order);
}

/** Calls `visit` for each place that {@link iterTree} yields. */
export function walk(
  tree: unknown,
  visit: (value: unknown, entry: TreeEntry) => void,
  options?: WalkOptions,
): void {
  for (const entry of iterTree(tree, options)) visit(entry.value, entry);
}

/**
 * Returns a copy of the tree with each node replaced by what `modify` returns, by default children first.
 * Undefined removes the node. Tags, shared nodes and cycles carry over, and the original is not changed.
 */
export function walkAndModify(
  tree: unknown,
  modify: (value: unknown, path: TreePath) => unknown,
  { order = "post" }: WalkOptions = {},
): unknown {
  const results = new Map<unknown, unknown>();
  const inCycles = new Set<unknown>();
  const links: [parent: Collection, key: unknown, original: unknown][] = [];

  function copyChildren(original: unknown, node: unknown, path: TreePath): unknown {
    if (!isCollection(node) || isSubclassed(node)) return node;
    const copy = emptyCopy(node);
    results.set(original, copy);
    inCycles.add(original);
    for (const key of keysOf(node)) {
      const child = getChild(node, key);
      const result = visit(child, [...path, key]);
      const newKey = Array.isArray(copy) ? copy.length : key;
      if (result !== undefined) setChild(copy, newKey, result);
      if (inCycles.has(child)) links.push([copy, newKey, child]);
    }
    inCycles.delete(original);
    return copy;
  }

  function visit(value: unknown, path: TreePath): unknown {
    if (results.has(value)) return results.get(value);
    const result =
      order === "pre"
        ? copyChildren(value, modify(value, path), path)
        : modify(copyChildren(value, value, path), path);
    if (typeof value === "object" && value !== null) results.set(value, result);
    return result;
  }

  const result = visit(tree, []);
  // A node's descendants met it before `modify` had replaced it.
  for (const [parent, key, original] of links) setChild(parent, key, results.get(original));
  return result;
}

/** An empty collection of the same kind, with the same tag and notes. */
function emptyCopy(node: Collection): Collection {
  const copy = emptyLike(node);
  const notes = getNotes(node);
  if (notes) setNotes(copy, { ...notes, spelled: notes.spelled && new Map(notes.spelled) });
  return copy;
}

/** A copy of one collection, with its tag and notes, that shares its children. */
export function shallowCopy<T extends Collection>(node: T): T {
  const copy = emptyCopy(node);
  for (const key of keysOf(node)) setChild(copy, key, getChild(node, key));
  return copy as T;
}

/** Every object in a tree, once. `shared` collects those that were met again. */
export function nodesOf(root: unknown, shared?: Set<object>): Set<object> {
  const nodes = new Set<object>();
  const add = (node: unknown): void => {
    if (typeof node !== "object" || node === null) return;
    if (nodes.has(node)) shared?.add(node);
    nodes.add(node);
  };
  add(root);
  for (const node of nodes) {
    if (isCollection(node))
      (node instanceof Map || Array.isArray(node) ? node : Object.values(node)).forEach(add);
  }
  return nodes;
}

/** Takes stock of a tree that no reader or writer has made. */
export function documentOf(root: unknown): TaggedDocument {
  const shared = new Set<object>();
  const tags = new Set([...nodesOf(root, shared)].flatMap((node) => getTag(node) ?? []));
  return { root, tags, shared };
}
