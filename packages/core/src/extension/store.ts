import type { ByteSource } from "../bytes/source.ts";
import { type ContributionPoint, definePoint } from "./point.ts";

/** What a store knows of the call that it serves. */
export interface StoreContext {
  readonly signal: AbortSignal | undefined;
  /** What the caller gave for this scheme in the option `stores`, such as credentials. */
  readonly options: Readonly<Record<string, unknown>>;
  /** The caller's `fetch` and `retries`, for a store that speaks HTTP. */
  readonly fetch: typeof fetch | undefined;
  readonly retries: number | undefined;
}

/** What a store's `open` is given. */
export interface StoreOpenContext extends StoreContext {
  /**
   * Opens an HTTP URL with our reader, which has ranges, retries, a cache and `file-changed`. Its errors name the
   * store's URL. `send` takes the place of `fetch`, for instance to sign each request.
   */
  openHttp(url: URL, send?: typeof fetch): Promise<ByteSource>;
}

/** What a store's `write` is given. */
export interface StoreWriteContext extends StoreContext {
  /**
   * If it is set, the write must fail unless the object has this `version`; or, for null, unless there is no such
   * object. Throw an IoError with the code `file-changed`.
   */
  readonly ifVersion?: string | null;
}

/** An open object of a store. */
export interface StoreSource extends ByteSource {
  /** A text that differs once the object is replaced, such as an ETag. `update` needs it. */
  readonly version?: string;
}

/**
 * What a plugin contributes to `stores`, under a URL scheme without its colon. A file in a store can name only
 * files with the same scheme and host, unless `allowOutside` is given.
 *
 * @example
 * const objects = new Map<string, Uint8Array>();
 * const box: Store = {
 *   async open(url) {
 *     const bytes = objects.get(url.href);
 *     if (!bytes) throw Object.assign(new Error("no such object"), { code: "ENOENT" });
 *     return { size: bytes.length, read: (offset, length) => bytes.subarray(offset, offset + length) };
 *   },
 * };
 */
export interface Store {
  /** Gives the object at a URL. If there is none, it rejects with an error whose `code` is "ENOENT". */
  open(url: URL, ctx: StoreOpenContext): Promise<StoreSource> | StoreSource;
  /**
   * Replaces the object with the chunks, which it may keep. It must take them all, and publish nothing if the
   * loop over them throws. A store that only reads leaves it out.
   */
  write?(url: URL, chunks: AsyncIterable<Uint8Array>, ctx: StoreWriteContext): Promise<void>;
  /** Deletes an object. It is only used for the new parts of an exploded file whose write has failed. */
  remove?(url: URL, ctx: StoreContext): Promise<void>;
}

/** The point that is asked for every URL scheme other than `http`, `https` and `file`. */
export const STORES: ContributionPoint<Store> = /* @__PURE__ */ definePoint({
  name: "stores",
  accepts: (value) => {
    const { open, write = open, remove = open } = Object(value);
    return [open, write, remove].every((method) => typeof method === "function");
  },
  expected: "an object with an open method",
});

/** A store, and the name of the plugin that it comes from. */
export interface FoundStore {
  readonly store: Store;
  readonly plugin: string;
}

/** Looks up the store for a scheme. */
export type FindStore = (scheme: string) => Promise<FoundStore | undefined>;
