// What an AsdfFile does with its schemas beside validating. This is imported on first use.
import type { ActiveExtensions } from "../config/active-extensions.ts";
import type { CommonOptions } from "../config/settings.ts";
import { viewTree } from "../convert/view.ts";
import { placesIn } from "../inspect/parts.ts";
import type { SchemaInfo } from "../schema/schema-info.ts";
import { isCollection, setChild } from "../tree/collections.ts";
import { getTag } from "../tree/tags.ts";
import { documentOf, iterTree } from "../tree/walk.ts";

/** A file's tree, and the extensions that have its schemas. */
export interface TreeWithSchemas {
  tree: unknown;
  options: CommonOptions;
  active: ActiveExtensions;
}

export async function uncheckedTags({ tree, options, active }: TreeWithSchemas): Promise<string[]> {
  const places = placesIn((await viewTree(tree, options)).tree);
  const tags = new Set(Array.from(places, ({ value }) => getTag(value) ?? []).flat());
  await active.require({ tags });
  return active.validator.uncheckedTags([...tags].sort());
}

export async function schemaInfo(
  { tree, options, active }: TreeWithSchemas,
  keyword: string,
): Promise<SchemaInfo[]> {
  const view = await viewTree(tree, options);
  await active.require({ tags: documentOf(view.tree).tags });
  const found = await active.validator.schemaInfo(view.tree, keyword);
  return found.map((one) => ({ ...one, value: view.original(one.value) }));
}

/** Changes plain nodes in place. An object that a plugin's converter made is replaced, if its node changes. */
export async function applyDefaults(
  { tree, options, active }: TreeWithSchemas,
  method: "fillDefaults" | "removeDefaults",
): Promise<void> {
  const view = await viewTree(tree, options);
  const apply = async (root: unknown): Promise<void> => {
    const document = documentOf(root);
    await active.require({ tags: document.tags });
    await active.validator[method](document);
  };
  const sizeOf = (root: unknown): number => [...iterTree(root)].length;
  const objects = [...iterTree(tree)].filter(
    ({ value }) => !isCollection(value) && view.shown(value) !== value,
  );
  const replacements = new Map<unknown, unknown>();
  for (const { value, parent, key } of objects) {
    if (!replacements.has(value)) {
      const inner = await viewTree(value, options);
      const before = sizeOf(inner.tree);
      await apply(inner.tree);
      replacements.set(value, sizeOf(inner.tree) === before ? value : await inner.modify((node) => node));
    }
    if (isCollection(parent)) setChild(parent, key, replacements.get(value));
  }
  await apply(tree);
}
