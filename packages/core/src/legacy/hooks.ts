import type { AsdfFile } from "../file/asdf-file.ts";
import type { Tree } from "../file/options.ts";
import { type Collection, setChild } from "../tree/collections.ts";
import { iterTree, type TreeEntry } from "../tree/walk.ts";
import { type AsdfExtension, typesOf } from "./asdf-extension.ts";
import type { CustomType } from "./custom-type.ts";

type Extensions = AsdfExtension | readonly AsdfExtension[];

/** Calls the method `name` of each custom object's type, as `(object, file)`, once for each object. */
export async function runHook(file: AsdfFile, name: string, extensions: Extensions): Promise<void> {
  await callHooks([...iterTree(file.tree)], file, name, extensions);
}

/**
 * Like {@link runHook}, but what the method returns, unless it is undefined, replaces the object in the
 * file's tree. If a method throws or the result is invalid, nothing is replaced.
 */
export async function runModifyingHook(
  file: AsdfFile,
  name: string,
  extensions: Extensions,
  { validate = true }: { validate?: boolean } = {},
): Promise<Tree> {
  const entries = [...iterTree(file.tree)];
  const results = await callHooks(entries, file, name, extensions);
  const changed = entries.filter(({ value, parent }) => parent && results.get(value) !== undefined);
  const fill = (pick: (value: unknown) => unknown): void => {
    for (const { parent, key, value } of changed) setChild(parent as Collection, key, pick(value));
  };
  fill((value) => results.get(value));
  try {
    if (validate) await file.validate();
  } catch (error) {
    fill((value) => value);
    throw error;
  }
  return file.tree;
}

async function callHooks(
  entries: TreeEntry[],
  file: AsdfFile,
  name: string,
  extensions: Extensions,
): Promise<Map<unknown, unknown>> {
  const types = [extensions].flat().flatMap(typesOf);
  const results = new Map<unknown, unknown>();
  for (const { value } of entries) {
    if (typeof value !== "object" || value === null || results.has(value)) continue;
    const type = typeFor(Object.getPrototypeOf(value), types);
    const hook: unknown = type && Reflect.get(type, name);
    if (typeof hook === "function") results.set(value, await hook.call(type, value, file));
  }
  return results;
}

/** The type for a class, or for the nearest of its base classes. */
function typeFor(prototype: object | null, candidates: CustomType[]): CustomType | undefined {
  if (prototype === null) return undefined;
  const exact = candidates.find(({ types = [] }) => types.some((type) => type.prototype === prototype));
  return exact ?? typeFor(Object.getPrototypeOf(prototype), candidates);
}
