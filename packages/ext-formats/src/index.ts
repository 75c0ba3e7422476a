import { type Extension, type Format, type FormatContext, VERSION } from "@asdf-ts/core";

type Writer = (value: unknown, ctx: FormatContext) => AsyncIterable<Uint8Array | string>;

/** A format whose code is imported when it first writes. */
function writer(load: () => Promise<Writer>, optionNames: string[], isBinary = false): Format {
  return {
    optionNames,
    isBinary,
    async *write(value, ctx) {
      yield* (await load())(value, ctx);
    },
  };
}

const json = writer(async () => (await import("./writers/text.ts")).writeText, ["nonFinite", "isFloat"]);
const yaml = writer(async () => (await import("./writers/text.ts")).writeText, ["isFloat"]);
const csv = writer(
  async () => (await import("./writers/csv.ts")).writeCsv,
  ["delimiter", "header", "escapeFormulas"],
);
const npy = writer(async () => (await import("./writers/npy.ts")).writeNpy, [], true);
const parquet = writer(
  async () => (await import("./writers/parquet.ts")).writeParquet,
  ["rowGroupSize", "timestamps"],
  true,
);
const png = writer(
  async () => (await import("./writers/png.ts")).writePng,
  ["percentiles", "min", "max", "stretch", "colormap", "origin", "size"],
  true,
);

/** The writers behind `exportTo` and the command `get`. */
const extension: Extension = {
  extensionUri: "asdf://asdf-ts/formats/extensions/formats-1.0.0",
  package: { name: "@asdf-ts/ext-formats", version: VERSION },
  precedence: "builtin",
  contributes: { formats: { json, yaml, yml: yaml, csv, tsv: csv, npy, parquet, png } },
};

export default extension;
