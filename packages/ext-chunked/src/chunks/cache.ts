import { abortable, type SerializationContext } from "@asdf-ts/core";

const DEFAULT_BYTES = 32 * 2 ** 20;
/** About what it takes to remember a chunk, besides its bytes. */
const ENTRY_BYTES = 256;

type Decode = (signal: AbortSignal) => Promise<Uint8Array | undefined>;

/** A chunk that is being fetched and decoded, and how many callers still want it. */
interface Pending {
  readonly bytes: Promise<Uint8Array | undefined>;
  readonly controller: AbortController;
  callers: number;
}

/** The converters of one file share one settings object. */
const caches = new WeakMap<object, ChunkCache>();

/** The decoded chunks of one file that were used last. Callers who want a chunk at once share one decoding. */
export class ChunkCache {
  readonly #capacity: number;
  /** The one used longest ago comes first. */
  readonly #held = new Map<string, Uint8Array>();
  readonly #pending = new Map<string, Pending>();
  readonly #storeNumbers = new WeakMap<object, number>();
  #stores = 0;
  #size = 0;

  private constructor(capacity: number) {
    this.#capacity = capacity;
  }

  /** A local file has none unless `cacheSize` is given: decoding into reused memory is faster than keeping chunks. */
  static of({ settings, url }: SerializationContext): ChunkCache | undefined {
    if (settings.cacheSize === undefined && (!url || url.startsWith("file:"))) return undefined;
    const cache = caches.get(settings) ?? new ChunkCache(settings.cacheSize ?? DEFAULT_BYTES);
    caches.set(settings, cache);
    return cache;
  }

  /** A chunk of a store, which the caller must not change. Its decoding stops only if all its callers abort. */
  async get(
    store: object,
    number: number,
    decode: Decode,
    signal?: AbortSignal,
  ): Promise<Uint8Array | undefined> {
    if (!this.#storeNumbers.has(store)) this.#storeNumbers.set(store, this.#stores++);
    const key = `${this.#storeNumbers.get(store)} ${number}`;
    const held = this.#held.get(key);
    if (held) {
      this.#held.delete(key);
      this.#held.set(key, held);
      return held;
    }
    const pending = this.#pending.get(key) ?? this.#start(key, decode);
    pending.callers++;
    try {
      return await abortable(pending.bytes, signal);
    } finally {
      if (--pending.callers === 0) {
        this.#pending.delete(key);
        if (signal?.aborted) pending.controller.abort();
      }
    }
  }

  #start(key: string, decode: Decode): Pending {
    const controller = new AbortController();
    const bytes = decode(controller.signal).then((chunk) => chunk && this.#keep(key, chunk));
    const pending = { bytes, controller, callers: 0 };
    this.#pending.set(key, pending);
    return pending;
  }

  #keep(key: string, chunk: Uint8Array): Uint8Array {
    if (this.#held.has(key) || chunk.length > this.#capacity) return chunk;
    this.#held.set(key, chunk);
    this.#size += chunk.length + ENTRY_BYTES;
    for (const [oldest, { length }] of this.#held) {
      if (this.#size <= this.#capacity) break;
      this.#held.delete(oldest);
      this.#size -= length + ENTRY_BYTES;
    }
    return chunk;
  }
}
