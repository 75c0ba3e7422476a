import { platform } from "#platform";
import type { RawSource } from "../../platform/platform.ts";
import { abortable } from "../abort.ts";
import type { ByteReadOptions } from "../byte-source.ts";
import { closedError } from "../failures.ts";
import { type Merged, mergeRanges, type Range } from "./merge-ranges.ts";
import { RangeCache } from "./range-cache.ts";
import { ReadAhead } from "./read-ahead.ts";
import type { RemoteFile } from "./remote-file.ts";

const MAX_REQUESTS = 6;
/** A larger response goes straight into the caller's buffer, and is not cached. */
const LARGEST_CACHED = 2 ** 20;

/** A read that waits for the network. */
interface Wanted extends Range {
  into: Uint8Array;
  /** How many bytes after it are worth fetching too. */
  ahead: number;
  signal: AbortSignal | undefined;
  /** Set once the read has been sent. */
  onAbort?(): void;
  resolve(): void;
  reject(error: unknown): void;
}

/** Serves reads of a remote file in few requests: from a cache, merged with their neighbours, or read ahead. */
export class RangeSource implements RawSource {
  readonly size: number;
  readonly #file: RemoteFile;
  readonly #name: string;
  readonly #cache = new RangeCache();
  readonly #readAhead = new ReadAhead();
  readonly #running = new Set<AbortController>();
  #batch: Wanted[] = [];
  #queue: Merged<Wanted>[] = [];

  constructor(file: RemoteFile, name: string, size: number, head: Uint8Array) {
    this.size = size;
    this.#file = file;
    this.#name = name;
    this.#cache.add(0, head);
  }

  async read(offset: number, length: number, { into, signal }: ByteReadOptions = {}): Promise<Uint8Array> {
    const bytes = into ?? platform.allocate(length);
    const ahead = this.#readAhead.after(offset, length);
    const held = this.#cache.fill(offset, bytes);
    if (held === length) return bytes;
    const read = { start: offset + held, end: offset + length, into: bytes.subarray(held), ahead, signal };
    let wanted: Wanted | undefined;
    const served = new Promise<void>((resolve, reject) => {
      wanted = { ...read, resolve, reject };
      // Reads that start in the same turn of the event loop are sent together.
      if (this.#batch.push(wanted) === 1) (globalThis.setImmediate ?? setTimeout)(() => this.#dispatch());
    });
    await abortable(served, signal).catch((error) => {
      wanted?.onAbort?.();
      throw error;
    });
    return bytes;
  }

  /** Fails every read in flight. */
  close(): void {
    const error = closedError(this.#name);
    const waiting = [...this.#batch, ...this.#queue.flatMap((group) => group.members)];
    this.#batch = [];
    this.#queue = [];
    for (const read of waiting) read.reject(error);
    for (const request of this.#running) request.abort(error);
    this.#cache.clear();
  }

  #dispatch(): void {
    const groups = mergeRanges(this.#batch);
    this.#batch = [];
    // Reads that come together already say what they need, and reading ahead of each would overlap.
    if (groups.length === 1 && groups[0].members.length === 1) {
      groups[0].end = Math.min(this.size, groups[0].end + groups[0].members[0].ahead);
    }
    this.#queue = this.#queue.concat(groups);
    this.#startRequests();
  }

  #startRequests(): void {
    while (this.#running.size < MAX_REQUESTS) {
      const group = this.#queue.shift();
      if (!group) return;
      if (group.members.some(isWanted)) void this.#serve(group);
    }
  }

  async #serve(group: Merged<Wanted>): Promise<void> {
    const request = new AbortController();
    this.#running.add(request);
    const onAbort = (): void => {
      if (!group.members.some(isWanted)) request.abort();
    };
    for (const read of group.members) read.onAbort = onAbort;
    try {
      await this.#fetch(group, request.signal);
      for (const read of group.members) read.resolve();
    } catch (error) {
      for (const read of group.members) read.reject(error);
    }
    this.#running.delete(request);
    this.#startRequests();
  }

  async #fetch({ start, end, members }: Merged<Wanted>, signal: AbortSignal): Promise<void> {
    const cacheable = end - start <= LARGEST_CACHED;
    if (!cacheable && members.length === 1) return this.#file.fill(start, members[0].into, signal);
    const bytes = platform.allocate(end - start);
    await this.#file.fill(start, bytes, signal);
    if (cacheable) this.#cache.add(start, bytes);
    for (const read of members.filter(isWanted)) {
      read.into.set(bytes.subarray(read.start - start, read.end - start));
    }
  }
}

function isWanted(read: Wanted): boolean {
  return !read.signal?.aborted;
}
