import type { ExtensionManager } from "../extension/extension-manager.ts";
import { getChild, isCollection, keysOf, setChild } from "../tree/collections.ts";
import type { TaggedDocument } from "../tree/document.ts";
import { findChild, isReference, parsePointer } from "../tree/pointer.ts";
import { getTag } from "../tree/tags.ts";
import { nodesOf } from "../tree/walk.ts";

/**
 * Replaces each `{$ref: "#/…"}` that is a direct child of a node with a converter, such as an array's
 * mask, by its target. The converter could make nothing of it, and it could not be resolved afterwards.
 */
export function linkLocalReferences({ root, shared }: TaggedDocument, manager: ExtensionManager): void {
  for (const node of nodesOf(root)) {
    if (!isCollection(node) || !manager.getConverterForTag(getTag(node) ?? "")) continue;
    for (const key of keysOf(node)) {
      const child = getChild(node, key);
      if (!isReference(child) || !child.$ref.startsWith("#")) continue;
      const target = parsePointer(child.$ref.slice(1)).reduce<unknown>(findChild, root);
      if (target === undefined) continue;
      setChild(node, key, target);
      if (typeof target === "object" && target !== null) shared.add(target);
    }
  }
}
