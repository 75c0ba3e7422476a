// The code behind these functions is imported on first use, since a program that only opens files needs none of it.

import { messageOf } from "../base/errors.ts";
import { createWarning } from "../base/warnings.ts";
import { checkOptions } from "../config/config.ts";
import { ResolvedOptions } from "../config/resolved-options.ts";
import type { CommonOptions } from "../config/settings.ts";
import type { TreeView } from "../convert/view.ts";
import type { FoundData, FoundModel } from "./model.ts";

/**
 * Gives a tool the tree's data wherever a plugin's class keeps it. No array is read or copied. An object that was
 * read from a file uses that file's converters, and a new one those of `options`.
 *
 * @example
 * const view = await viewTree(file.tree, file.options);
 * const scaled = await view.modify((value, path) => (path.at(-1) === "gain" ? 2 * Number(value) : value));
 */
export async function viewTree(tree: unknown, options: CommonOptions = {}): Promise<TreeView> {
  return (await import("../convert/view.ts")).viewTree(tree, checkOptions("viewTree", options));
}

/**
 * A file's main data with its unit, WCS and flags, or undefined if it has no array or table. It reads no data.
 *
 * The main data is the first of these that exists: the array of the model nearest the root; an image that has a WCS;
 * the largest image; any other array or table. Among equals, one named `data` wins, and then the one nearest the root.
 * Nothing inside a WCS counts.
 *
 * Given a `value` of the tree, it describes that array, or else finds the main data within that value.
 *
 * @example
 * const { array, unit, flags } = await findData(await openAny("exposure.asdf"));
 */
export async function findData(
  file: object,
  value?: unknown,
  options: CommonOptions = {},
): Promise<FoundData | undefined> {
  return (await import("./find-data.ts")).locateData(file, value, checkOptions("findData", options));
}

/** The models of a file's nodes, nearest the root first. `depth` is the most keys from the root to a node. */
export async function findModels(
  file: object,
  options: CommonOptions & { depth?: number } = {},
): Promise<FoundModel[]> {
  const checked = checkOptions("findModels", options, ["depth"]);
  return (await import("./find-data.ts")).listModels(file, checked, options.depth);
}

/** One line on what a file is, from the model of its root or of a node at its top. A model that fails gives a warning. */
export async function summarize(file: { readonly options: CommonOptions }): Promise<string | undefined> {
  const models = await findModels(file, { depth: 1 });
  const { onWarning } = new ResolvedOptions(file.options).settings;
  for (const { failure } of models) if (failure) onWarning(createWarning("model-failed", messageOf(failure)));
  return models.find(({ summary }) => summary !== undefined)?.summary;
}
