// Holds a plugin's store to its contract. It is imported when a store's URL is first met.

import { platform } from "#platform";
import { ExtensionError, isAsdfError, UsageError } from "../base/errors.ts";
import type { Limits } from "../base/limits.ts";
import { sourcePieces } from "../bytes/chunks.ts";
import { systemCode } from "../bytes/failures.ts";
import type { Output } from "../bytes/sink.ts";
import type { RawSource, SourceOptions } from "../bytes/source.ts";
import { abortable, ignore } from "../bytes/tasks.ts";
import { displayUrl } from "../bytes/urls.ts";
import type { FindStore, FoundStore, StoreContext, StoreSource } from "../extension/store.ts";
import { spool } from "../platform/spool.ts";
import { customSource } from "./raw-sources.ts";

/** What reaching a store takes. */
export interface StoreOptions
  extends Pick<SourceOptions, "signal" | "fetch" | "retries" | "stores" | "cacheSize"> {
  findStore?: FindStore;
}

/** The most that a store is given at once. */
const CHUNK_BYTES = 2 ** 20;
/** How long a failed write waits for its store to clean up. */
const CLEANUP_MS = 5000;

async function storeFor(
  url: URL,
  options: StoreOptions,
  isTarget = false,
): Promise<FoundStore & { ctx: StoreContext }> {
  const { signal, fetch, retries, stores, findStore } = options;
  const scheme = url.protocol.slice(0, -1);
  const found = await abortable(findStore?.(scheme), signal);
  if (found) return { ...found, ctx: { signal, fetch, retries, options: { ...stores?.[scheme] } } };
  const remedy =
    scheme === "s3" ? "install @asdf-ts/ext-s3" : `install a plugin that contributes "${scheme}" to stores`;
  const reason = `cannot ${isTarget ? "write to" : "open"} ${url.protocol} URLs; ${remedy}`;
  throw new UsageError(isTarget ? "invalid-target" : "unsupported-url", reason, { file: displayUrl(url) });
}

function broken(method: string, url: URL, plugin: string, fault: string): ExtensionError {
  const reason = `${method} of the "${url.protocol.slice(0, -1)}" store in ${plugin} ${fault}`;
  return new ExtensionError("bad-plugin-result", reason, { file: displayUrl(url) });
}

export async function openInStore(url: URL, options: StoreOptions & { limits: Limits }): Promise<RawSource> {
  const name = displayUrl(url);
  const { store, plugin, ctx } = await storeFor(url, options);
  const openHttp = async (address: URL, fetch = options.fetch): Promise<RawSource> =>
    (await import("./http/remote-file.ts")).openHttp(address, { ...options, fetch, name, home: undefined });
  const opening = Promise.resolve().then(() => store.open(new URL(url), { ...ctx, openHttp }));
  const closeLate = (): void => void opening.then((late) => late.close?.()).catch(ignore);
  const opened: StoreSource = await abortable(opening, options.signal).catch((error) => {
    closeLate();
    throw error;
  });
  const { size, read, version } = Object(opened) as StoreSource;
  if (typeof read !== "function" || !Number.isSafeInteger(size) || size < 0) {
    closeLate();
    throw broken("open", url, plugin, "must give an object with a read method and a size in whole bytes");
  }
  const inStore = customSource(opened, name);
  let copy: RawSource | undefined;
  let isClosed = false;
  async function keepCopy(signal: AbortSignal | undefined): Promise<void> {
    if (isClosed || copy) return;
    const limits = platform.files ? { ...options.limits, maxDecodedBytes: Infinity } : options.limits;
    copy = await spool(sourcePieces(inStore, signal), {
      name,
      what: "the file to replace",
      memoryBytes: 2 ** 22,
      limits,
    });
  }
  return {
    size,
    inStore: { version: typeof version === "string" ? version : undefined, keepCopy },
    read: (offset, length, how) => (copy ?? inStore).read(offset, length, how),
    async close(): Promise<void> {
      isClosed = true;
      await Promise.all([inStore.close?.(), copy?.close?.()]);
    },
  };
}

/** Whether a store has an object. One that may not be read counts as absent: S3 says so of a missing key too. */
export async function isInStore(url: URL, options: StoreOptions & { limits: Limits }): Promise<boolean> {
  try {
    await (await openInStore(url, options)).close?.();
    return true;
  } catch (error) {
    const code = isAsdfError(error) ? error.code : systemCode(error);
    if (["ENOENT", "EACCES", "not-found", "permission-denied"].includes(code)) return false;
    throw error;
  }
}

export async function removeFromStore(url: URL, options: StoreOptions): Promise<void> {
  const { store, ctx } = await storeFor(url, { ...options, signal: undefined });
  await store.remove?.(url, ctx);
}

/** Feeds a store's `write`, one chunk at a time. */
export async function storeOutput(
  url: URL,
  options: StoreOptions & { ifVersion?: string | null },
): Promise<Output> {
  const { signal, ifVersion } = options;
  const { store, plugin, ctx } = await storeFor(url, options, true);
  if (!store.write) {
    const reason = `cannot write to ${url.protocol} URLs: the store in ${plugin} only reads`;
    throw new UsageError("invalid-target", reason, { file: displayUrl(url) });
  }
  const pipe = new TransformStream<Uint8Array, Uint8Array>();
  const [writer, reader] = [pipe.writable.getWriter(), pipe.readable.getReader()];
  // Aborting the writer would wait for a chunk that the store has not taken.
  const failure = new AbortController();
  let isDrained = false;
  let approve: (() => Promise<void>) | undefined;
  async function* chunks(): AsyncGenerator<Uint8Array> {
    for (;;) {
      const { done, value } = await abortable(reader.read(), failure.signal);
      if (done) break;
      yield value;
    }
    // This is the last moment at which a failure keeps the store from publishing.
    await approve?.();
    isDrained = true;
  }
  const writing = (async (): Promise<void> => {
    await store.write?.(new URL(url), chunks(), { ...ctx, ifVersion });
    if (!isDrained) throw broken("write", url, plugin, "ended before it had taken all its chunks");
  })();
  writing.catch((error) => failure.abort(error));
  let outcome: Promise<boolean> | undefined;
  const succeedsSoon = (): Promise<boolean> => {
    outcome ??= new Promise((resolve) => {
      const timer = setTimeout(resolve, CLEANUP_MS, false);
      writing
        .then(
          () => resolve(true),
          () => resolve(false),
        )
        .then(() => clearTimeout(timer));
    });
    return outcome;
  };
  const send = (step: Promise<void>): Promise<void> => abortable(abortable(step, failure.signal), signal);
  return {
    async write(bytes: Uint8Array): Promise<void> {
      for (let at = 0; at < bytes.length; at += CHUNK_BYTES) {
        await send(writer.write(new Uint8Array(bytes.subarray(at, at + CHUNK_BYTES))));
      }
    },
    async commit(lastCheck: () => Promise<void>): Promise<void> {
      approve = lastCheck;
      await send(writer.close());
      await abortable(writing, signal).catch(async (error) => {
        // A store that has all its chunks may publish them in spite of an abort, and then the write has succeeded.
        if (!isDrained || !(await succeedsSoon())) throw error;
      });
    },
    async discard(reason: unknown): Promise<void> {
      failure.abort(reason);
      await succeedsSoon();
    },
  };
}
