import type { TreePath } from "@asdf-ts/core";
import { partsOf } from "./parts.ts";

/** A path as a linked list, so that a walk pays for an array only when it reports one. */
export type Trail = { readonly parent: Trail; readonly key: unknown } | undefined;

export function pathOf(trail: Trail): TreePath {
  const path: unknown[] = [];
  for (let step = trail; step; step = step.parent) path.push(step.key);
  return path.reverse();
}

/** Every object in a tree that passes a test, once each and nearest the root first. Those are not entered. */
export function findAll<T>(
  tree: unknown,
  test: (value: unknown) => value is T,
): { value: T; path: TreePath }[] {
  const found: { value: T; path: TreePath }[] = [];
  // A Map's iterator goes on to the entries that are added under way.
  const queue = new Map<unknown, Trail>([[tree, undefined]]);
  for (const [value, trail] of queue) {
    if (test(value)) {
      found.push({ value, path: pathOf(trail) });
      continue;
    }
    for (const [key, part] of partsOf(value) ?? []) {
      if (typeof part === "object" && !queue.has(part)) queue.set(part, { parent: trail, key });
    }
  }
  return found;
}
