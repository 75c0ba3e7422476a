import { UsageError } from "@asdf-ts/core";

const PACKED = /^(bz2|xz|zstd?|lz4|lzma|br|z|zip|7z|tar|tgz)$/;

/** The endings of formats that a command writes, each with that command. */
const WRITERS: readonly [RegExp, string][] = [
  [/^(asdf|fits?|fts|fz)$/, "convert"],
  [/^(json|ya?ml|csv|tsv|npy|parquet)$/, "get"],
  [/^png$/, "preview"],
  [/^[cm]?ts$/, "types"],
];

const FOREIGN =
  /^(npz|arrow|feather|ecsv|xml|vot|h5|hdf5?|nc|zarr|mat|pkl|xlsx?|jsonl|ndjson|toml|html?|md|pdf|svg|jpe?g|gif|tiff?|webp|[cm]?js|py)$/;

/** The last ending before any `.gz`, in lower case and without its dot. Empty if there is none. */
export function endingOf(name: string): string {
  return /\.(\w+)$/.exec(name.replace(/\.gz$/i, ""))?.[1].toLowerCase() ?? "";
}

/** Refuses a name that promises a compression that no command applies. */
export function checkPacking(output: string): void {
  const ending = endingOf(output);
  if (!PACKED.test(ending)) return;
  throw new UsageError("unknown-format", `.${ending} cannot be written; a name that ends in .gz is gzipped`, {
    file: output,
  });
}

/**
 * Refuses a name that promises another format than the command's own, whose endings `own` matches. An ending of
 * no known format, such as that of a temporary file, promises nothing.
 */
export function checkEnding(output: string, own: RegExp, what: string): void {
  checkPacking(output);
  const ending = endingOf(output);
  const writer = WRITERS.find(([endings]) => endings.test(ending))?.[1];
  if (own.test(ending) || !(writer || FOREIGN.test(ending))) return;
  const remedy = writer ? `; see "asdf-ts help ${writer}"` : "";
  throw new UsageError("unknown-format", `this command writes ${what}, not .${ending}${remedy}`, {
    file: output,
  });
}
