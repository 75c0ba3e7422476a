// The folder `io` lies below plugins, so these are its entry points with a way to find their stores.

import type { ByteSink, Target } from "../bytes/sink.ts";
import type { OpenSource, Source, SourceOptions } from "../bytes/source.ts";
import { type FindStore, type FoundStore, STORES } from "../extension/store.ts";
import { openSource as openWith } from "../io/open-source.ts";
import { type TargetOptions, writeToTarget as writeWith } from "../io/targets.ts";
import { getConfig } from "./config.ts";
import type { CommonOptions } from "./settings.ts";

/** What `io` needs to reach stores. A file keeps the stores that it has found, so it may outlive their scope. */
export function storesOf(options: CommonOptions): { findStore: FindStore; stores: CommonOptions["stores"] } {
  const { extensions, discover, project, onWarning, stores = getConfig().settings.stores } = options;
  const known = new Map<string, FoundStore>();
  async function findStore(scheme: string): ReturnType<FindStore> {
    if (!known.has(scheme)) {
      const { findContribution } = await import("./contributions.ts");
      const found = await findContribution(STORES, scheme, { extensions, discover, project, onWarning });
      if (found) known.set(scheme, { store: await found.load(), plugin: found.source });
    }
    return known.get(scheme);
  }
  return { findStore, stores };
}

/**
 * Opens anything that holds a file's bytes, for reading at any offset. Closing the result closes a
 * ByteSource that was passed in, and so does a failure to open it. An OpenSource is returned as it is.
 */
export function openSource(source: Source, options: SourceOptions & CommonOptions = {}): Promise<OpenSource> {
  const { cacheSize = getConfig().settings.cacheSize } = options;
  return openWith(source, { ...options, cacheSize, ...storesOf(options) });
}

/**
 * Sends what `write` puts in its sink to a target. A path or a store's URL then holds all of it or, after any
 * failure, what it held before. A stream is ended on success and aborted on failure.
 */
export function writeToTarget(
  target: Target,
  write: (sink: ByteSink) => Promise<void>,
  options: TargetOptions & CommonOptions = {},
): Promise<void> {
  return writeWith(target, write, { ...options, ...storesOf(options) });
}
