import { isCollection, type PlainMap } from "../tree/collections.ts";
import type { TaggedDocument } from "../tree/document.ts";
import type { Trail } from "../tree/path.ts";
import { getTag } from "../tree/tags.ts";
import type { Subject } from "./explainer.ts";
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

  function visit(value: object, parent: object | undefined, trail: Trail): void {
    if (shared.size > 0 && shared.has(value) && seen.size === seen.add(value).size) return;
    const isList = Array.isArray(value);
    if (!isList && isReference(value)) return;
    const tag = getTag(value);
    if (tag !== undefined) {
      for (const reference of library.referencesFor(tag)) {
        demands.push({ value, parent, key: trail?.key, trail, reference });
      }
    }
    if (isList) {
      for (let index = 0; index < value.length; index++) visitChild(value[index], value, index, trail);
    } else if (value instanceof Map) {
      for (const [key, child] of value) visitChild(child, value, key, trail);
    } else if (isCollection(value)) {
      for (const key of Object.keys(value)) visitChild((value as PlainMap)[key], value, key, trail);
    }
  }

  function visitChild(child: unknown, parent: object, key: unknown, trail: Trail): void {
    if (typeof child === "object" && child !== null) visit(child, parent, { parent: trail, key });
  }

  if (typeof root === "object" && root !== null) visit(root, undefined, undefined);
  return demands;
}

/** Surveys a tree that did not come from the reader or the writer. */
export function documentOf(root: unknown): TaggedDocument {
  const document: TaggedDocument = { root, tags: new Set(), shared: new Set() };
  const queue = new Set([root]);
  for (const node of queue) {
    const tag = getTag(node);
    if (tag !== undefined) document.tags.add(tag);
    if (!isCollection(node)) continue;
    for (const child of node instanceof Map ? node.values() : Object.values(node)) {
      if (typeof child !== "object" || child === null) continue;
      if (queue.has(child)) document.shared.add(child);
      else queue.add(child);
    }
  }
  return document;
}
