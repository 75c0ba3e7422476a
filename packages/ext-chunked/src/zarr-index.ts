import { abortable, type ByteSink, checkOptions, type Target, writeToTarget } from "@asdf-ts/core";
import type { IndexSources, Reference, ZarrIndexOptions } from "./references/entries.ts";

export type { ZarrIndexOptions };

/** Kerchunk references, version 1: for each Zarr key, its text or where its bytes lie. */
export interface ZarrIndex {
  version: 1;
  refs: Record<string, Reference>;
}

/**
 * Describes the arrays of ASDF files and the images of FITS files as one Zarr store, from their trees and headers.
 *
 * @example
 * const { refs } = await createZarrIndex(["a.asdf", "b.asdf"], { stack: true });
 * console.log(refs["data/1.0.0"]); // ["/survey/b.asdf", 1024, 40000]
 */
export async function createZarrIndex(
  sources: IndexSources,
  options: ZarrIndexOptions = {},
): Promise<ZarrIndex> {
  options = checkOptions("createZarrIndex", options, ["stack", "arrays", "lz4"]);
  const { indexEntries } = await import("./references/entries.ts");
  const entries: [string, Reference][] = [];
  async function collect(): Promise<void> {
    for await (const entry of indexEntries(sources, options)) entries.push(entry);
  }
  // The caller's list of sources may not heed the signal.
  await abortable(collect(), options.signal);
  return { version: 1, refs: Object.fromEntries(entries) };
}

/**
 * Writes the index of `createZarrIndex` as JSON, one input file at a time, in bounded memory. A write to a path is
 * atomic, and is gzipped if the path ends in `.gz`.
 */
export async function writeZarrIndex(
  sources: IndexSources,
  target: Target,
  options: ZarrIndexOptions = {},
): Promise<void> {
  options = checkOptions("writeZarrIndex", options, ["stack", "arrays", "lz4"]);
  const { indexEntries } = await import("./references/entries.ts");
  async function write(sink: ByteSink): Promise<void> {
    let [text, separator] = ['{"version": 1, "refs": {', "\n"];
    for await (const [key, reference] of indexEntries(sources, options)) {
      text += `${separator}${JSON.stringify(key)}: ${JSON.stringify(reference)}`;
      separator = ",\n";
      if (text.length < 2 ** 16) continue;
      await sink.write(new TextEncoder().encode(text));
      text = "";
    }
    await sink.write(new TextEncoder().encode(`${text}\n}}\n`));
  }
  await writeToTarget(target, write, { ...options, gzip: /\.gz$/i.test(String(target)) });
}
