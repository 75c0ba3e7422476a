import { isPlainMap } from "../tree/collections.ts";
import type { TaggedDocument } from "../tree/document.ts";
import { getNotes } from "../tree/notes.ts";
import type { Trail } from "../tree/path.ts";
import { getTag } from "../tree/tags.ts";
import type { Subject } from "./faults.ts";
import type { SchemaLibrary } from "./schema-library.ts";
import type { Reference } from "./schema-node.ts";
import { isReference } from "./values.ts";

/** A tree node and a schema that it must satisfy. */
export interface Demand extends Subject {
  readonly reference: Reference;
}

/** What the tags in a tree demand, parents first. An aliased node is listed once. */
export function demandsOf({ root, shared }: TaggedDocument, library: SchemaLibrary): Demand[] {
  const demands: Demand[] = [];
  const seen = new Set<object>();

  function visit(value: object, parent: object | undefined, trail: Trail, depth: number): void {
    if (shared.size > 0 && shared.has(value) && seen.size === seen.add(value).size) return;
    const isList = Array.isArray(value);
    const isPlain = !isList && isPlainMap(value);
    if (!isList && isReference(value)) return;
    const tag = isList || isPlain ? getNotes(value)?.tag : getTag(value);
    if (tag !== undefined) {
      for (const reference of library.referencesFor(tag)) {
        demands.push({ value, parent, key: trail?.key, trail, depth, reference });
      }
    }
    if (isList) {
      for (let index = 0; index < value.length; index++) visitChild(value[index], value, index, trail, depth);
    } else if (isPlain) {
      // Unlike Object.keys, this makes no list and needs no look-up for each key.
      for (const key in value) {
        const child = value[key];
        if (typeof child === "object" && Object.hasOwn(value, key))
          visitChild(child, value, key, trail, depth);
      }
    } else if (value instanceof Map) {
      for (const [key, child] of value) visitChild(child, value, key, trail, depth);
    }
  }

  function visitChild(child: unknown, parent: object, key: unknown, trail: Trail, depth: number): void {
    if (typeof child === "object" && child !== null) visit(child, parent, { parent: trail, key }, depth + 1);
  }

  if (typeof root === "object" && root !== null) visit(root, undefined, undefined, 0);
  return demands;
}
