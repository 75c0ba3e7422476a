// `asdf-ts/lite` reads trees and arrays, for pages that count their bytes. It is core's reader without
// AsdfFile. Core imports its validator, its schemas and the code for function and class plugins on first use.
import {
  checkOptions,
  type OpenOptions,
  registerBundledPlugins,
  type Source,
  type Tree,
  UsageError,
  VERSION,
} from "@asdf-ts/core";
import { NDArray } from "@asdf-ts/ext-ndarray";
import { registerLazyPlugin } from "../../packages/core/src/config/installed.ts";
import { ResolvedOptions } from "../../packages/core/src/config/resolved-options.ts";
import { readFile } from "../../packages/core/src/file/read-file.ts";
import { closeStoredFile } from "../../packages/core/src/file/stored-file.ts";
import { ndarrayReader } from "../../packages/ext-ndarray/src/converters/ndarray-reader.ts";
import { extensionsWith } from "../../packages/ext-ndarray/src/extensions.ts";
import type { LiteFile } from "./declarations.js";

export { getTag, isAsdfError } from "@asdf-ts/core";
export { NDArray };

const ndarray = extensionsWith({
  ...ndarrayReader,
  types: [NDArray],
  toTree(): never {
    throw new UsageError("not-in-lite", 'asdf-ts/lite does not write; import "asdf-ts"');
  },
});
const owner = { name: "asdf-ts", version: VERSION };
registerBundledPlugins(owner, { ndarray });
registerLazyPlugin({
  name: "compress",
  package: owner,
  schemas: [],
  labels: ["*"],
  load: () => import("@asdf-ts/ext-compress"),
});

export async function open<T = Tree>(source: Source, options: OpenOptions = {}): Promise<LiteFile<T>> {
  options = checkOptions("open", options);
  // Schemas would add a third to the download, so they are applied only when a call asks for them.
  const validate = options.validate ?? options.customSchema !== undefined;
  const fillDefaults = options.fillDefaults ?? (validate ? undefined : false);
  const { stored, tree } = await readFile(
    source,
    new ResolvedOptions({ ...options, validate, fillDefaults }),
  );
  return { tree: tree.root as T, version: stored.version, close: () => closeStoredFile(stored) };
}

export async function load<T = Tree>(source: Source, options?: OpenOptions): Promise<T> {
  const file = await open<T>(source, { ...options, lazyLoad: false });
  await file.close();
  return file.tree;
}
