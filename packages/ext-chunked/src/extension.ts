import { type Converter, type Extension, VERSION } from "@asdf-ts/core";
import ndarrayExtensions, { ChunkRequest } from "@asdf-ts/ext-ndarray";
import { ZARR_TAG } from "./zarr/tag.ts";

const converter: Converter<unknown, unknown> = {
  tags: [ZARR_TAG],
  canConvert: ChunkRequest.is,
  toTree: async (request, _tag, ctx) =>
    (await import("./chunks/write.ts")).writeNode(request as ChunkRequest, ctx),
  fromTree: async (node, _tag, ctx) => (await import("./chunks/reader.ts")).readNode(node, ctx),
};

/** Reads and writes arrays in chunks, as Python's asdf-zarr does. */
export const extension: Extension = {
  extensionUri: ZARR_TAG,
  package: { name: "@asdf-ts/ext-chunked", version: VERSION },
  precedence: "builtin",
  legacyClassNames: ["asdf_zarr.extensions.ZarrExtension"],
  tags: [ZARR_TAG],
  converters: [converter],
  dependencies: ndarrayExtensions,
};
