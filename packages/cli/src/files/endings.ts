import { FORMATS, type Format, findContributions, formatOfName, UsageError } from "@asdf-ts/core";
import { isFitsName } from "@asdf-ts/ext-fits";
import type { OpenFlags } from "../terminal/options.ts";
import { settingsOf } from "./input.ts";

const PACKED = /^(bz2|xz|zstd?|lz4|lzma|br|z|zip|7z|tar|tgz)$/;

/** Endings that promise a format although no plugin need write it, so that a file so named must not get another. */
const WELL_KNOWN =
  /^(asdf|npz|arrow|feather|ecsv|xml|vot|h5|hdf5?|nc|zarr|mat|pkl|xlsx?|jsonl|ndjson|toml|html?|md|pdf|svg|jpe?g|gif|tiff?|webp|[cm]?[jt]s|py)$/;

/** Endings that promise no format, although tables are read from such files. */
const ANY_TEXT = /^(|txt|dat|cat|tbl)$/;

/** The last ending before any `.gz`, in lower case and without its dot. Empty if there is none. */
export function endingOf(name: string): string {
  return /\.bz2(\.gz)?$/i.test(name) ? "bz2" : formatOfName(name);
}

/** The format that writes files with this ending, if there is one. Core writes ASDF, and plugins the others. */
export async function writerOf(ending: string, flags: OpenFlags): Promise<Format | undefined> {
  if (ending === "asdf") return { isBinary: true, optionNames: [] };
  for (const { load } of ending ? await findContributions(FORMATS, ending, settingsOf(flags)) : []) {
    const format = await load();
    if (format.write || format.writeTo) return format;
  }
  return undefined;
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
export async function checkEnding(
  output: string,
  own: RegExp,
  what: string,
  flags: OpenFlags,
): Promise<void> {
  checkPacking(output);
  const ending = endingOf(output);
  if (own.test(ending)) return;
  const isWritten = (await writerOf(ending, flags)) !== undefined;
  const isRead =
    !ANY_TEXT.test(ending) && (await findContributions(FORMATS, ending, settingsOf(flags))).length > 0;
  if (!isWritten && !isRead && !WELL_KNOWN.test(ending)) return;
  const command = ending === "asdf" || isFitsName(output) ? "convert" : "get";
  const remedy = isWritten ? `; see "asdf-ts help ${command}"` : "";
  throw new UsageError("unknown-format", `this command writes ${what}, not .${ending}${remedy}`, {
    file: output,
  });
}
