import {
  deleteChild,
  emptyLike,
  getChild,
  hasChild,
  isCollection,
  isPlainMap,
  keysOf,
  type PlainMap,
  setChild,
} from "../tree/collections.ts";
import { getNotes, setNotes } from "../tree/notes.ts";
import { keepSpelling, keepsSpelling } from "../tree/scalars.ts";
import type { TaggedDocument } from "../tree/tags.ts";
import { documentOf } from "../tree/walk.ts";
import { areEqual } from "./equality.ts";
import type { SchemaNode } from "./schema-node.ts";
import { isReference, PairMap } from "./values.ts";

type TreeMap = PlainMap | Map<unknown, unknown>;

/** Does something about one key of a map, whose schema has a default. */
export type DefaultAction = (map: TreeMap, name: string, schema: PlainMap, document: TaggedDocument) => void;

export const fillDefault: DefaultAction = (map, name, schema, document) => {
  if (hasChild(map, name)) return;
  const isEmpty = isBareEmptyMap(schema.default);
  const value = isEmpty ? {} : copyNode(schema.default);
  setChild(map, name, value);
  if (typeof value === "number" && keepsSpelling(schema, "default", value)) keepSpelling(map, name, value);
  if (typeof value !== "object" || value === null || isEmpty) return;
  const { tags, shared } = documentOf(value);
  if (tags.size + shared.size > 0) document.plain?.clear();
  if (tags.size > 0) document.hasNewTags = true;
  for (const tag of tags) document.tags.add(tag);
  for (const node of shared) document.shared.add(node);
};

/** The commonest default, which has no tags or aliases to look for. */
function isBareEmptyMap(value: unknown): boolean {
  return isPlainMap(value) && Object.keys(value).length === 0 && getNotes(value) === undefined;
}

/** A null stays, as in Python: it says something that a missing key does not. */
export const removeDefault: DefaultAction = (map, name, schema) => {
  if (schema.default === null || !hasChild(map, name)) return;
  if (areEqual(getChild(map, name), schema.default)) deleteChild(map, name);
};

/**
 * Returns a function that applies `action` below a tagged node. As in Python it goes through `properties`,
 * `items` and `allOf` only, so that a file gets the same values from both.
 */
export function defaultsWalker(
  document: TaggedDocument,
  action: DefaultAction,
): (node: SchemaNode, value: unknown) => void {
  const seen = new PairMap<true>();
  /** For each schema, the properties that have a default or lead to one. Null if nothing below it does. */
  const routes = new Map<SchemaNode, SchemaNode["properties"] | null>();

  function routesOf(node: SchemaNode): SchemaNode["properties"] | null {
    let found = routes.get(node);
    if (found === undefined) {
      const useful = node.properties.filter(
        ([, child]) => child.schema.default !== undefined || hasDefaults(child),
      );
      found = hasDefaults(node) ? useful : null;
      routes.set(node, found);
    }
    return found;
  }

  return function walk(node: SchemaNode, value: unknown): void {
    if (typeof value !== "object" || value === null) return;
    const properties = routesOf(node);
    if (!properties || seen.get(node, value) || isReference(value)) return;
    if (node.allOf.length > 0 || document.shared.has(value)) seen.set(node, value, true);
    for (const branch of node.allOf) walk(branch, value);
    if (Array.isArray(value)) {
      for (const [index, item] of value.entries()) {
        const schema = itemSchemas(node)[node.firstItems.length > 0 ? index : 0];
        if (schema) walk(schema, item);
      }
    } else if (isPlainMap(value) || value instanceof Map) {
      for (const [name, child] of properties) {
        if (child.schema.default !== undefined) action(value, name, child.schema, document);
        if (routesOf(child)) walk(child, getChild(value, name));
      }
    }
  };
}

function itemSchemas({ keywords, firstItems, otherItems }: SchemaNode): SchemaNode[] {
  return otherItems && !Array.isArray(keywords.items) ? [otherItems] : firstItems;
}

/** Whether a walk from this schema can meet a default. */
export function hasDefaults(root: SchemaNode): boolean {
  const queue = new Set([root]);
  for (const node of queue) {
    const children = node.properties.map(([, child]) => child);
    if (children.some(({ schema }) => schema.default !== undefined)) return true;
    for (const next of [...children, ...node.allOf, ...itemSchemas(node)]) queue.add(next);
  }
  return false;
}

/** A deep copy of part of a schema, with its tags and spellings, that the caller may change. */
export function copyNode(node: unknown, copies: Map<unknown, unknown> = new Map()): unknown {
  if (typeof node !== "object" || node === null) return node;
  if (copies.has(node)) return copies.get(node);
  const isMutable = node instanceof Date || node instanceof Set || node instanceof Uint8Array;
  if (!isCollection(node) && !isMutable) return node;
  const copy = isCollection(node) ? emptyLike(node) : structuredClone(node);
  copies.set(node, copy);
  const notes = getNotes(node);
  if (notes) setNotes(copy, { ...notes, ...(notes.spelled && { spelled: new Map(notes.spelled) }) });
  if (isCollection(node) && isCollection(copy)) {
    for (const key of keysOf(node)) setChild(copy, key, copyNode(getChild(node, key), copies));
  }
  return copy;
}
