import { type Extension, VERSION } from "@asdf-ts/core";
import { platform } from "#platform";
import { createCompressors } from "./compressors.ts";

/** Reads and writes `zlib`, `bzp2`, `lz4`, `zstd` and `blsc` blocks, and reads `lz4f` blocks. */
export const extension: Extension = {
  extensionUri: "asdf://asdf-ts/compress/extensions/compress-1.0.0",
  package: { name: "@asdf-ts/ext-compress", version: VERSION },
  precedence: "builtin",
  compressors: createCompressors(platform),
};
