import { platform } from "#platform";
import { closedError } from "../../bytes/failures.ts";
import type { ByteReadOptions, RawSource } from "../../bytes/source.ts";
import { abortable } from "../../bytes/tasks.ts";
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

/** A gap this small costs about what another request would. */
const CHEAP_GAP = 4096;
const LARGEST_MERGE = 4 * 2 ** 20;

/** Bytes from `start` up to, but not including, `end`. */
export interface Range {
  start: number;
  end: number;
}

/** One request that serves several reads. */
export interface Merged<T> extends Range {
  members: T[];
}

/** Groups ranges where the gap between them is tiny, or the gaps add up to no more than the bytes wanted. */
function mergeRanges<T extends Range>(ranges: T[]): Merged<T>[] {
  const groups: Merged<T>[] = [];
  let wanted = 0;
  for (const range of ranges.toSorted((a, b) => a.start - b.start)) {
    const group = groups.at(-1);
    if (group) {
      const end = Math.max(group.end, range.end);
      wanted += end - Math.max(group.end, range.start);
      const worthwhile = range.start - group.end <= CHEAP_GAP || end - group.start <= 2 * wanted;
      if (worthwhile && end - group.start <= LARGEST_MERGE) {
        group.end = end;
        group.members.push(range);
        continue;
      }
    }
    groups.push({ start: range.start, end: range.end, members: [range] });
    wanted = range.end - range.start;
  }
  return groups;
}

const MAX_BYTES = 4 * 2 ** 20;
const MAX_RANGES = 256;

/** The ranges that were used last, up to a few megabytes. */
class RangeCache {
  /** The one used longest ago comes first. */
  #ranges: { start: number; bytes: Uint8Array }[] = [];
  #bytes = 0;

  add(start: number, bytes: Uint8Array): void {
    this.#ranges.push({ start, bytes });
    this.#bytes += bytes.length;
    while (this.#bytes > MAX_BYTES || this.#ranges.length > MAX_RANGES) {
      this.#bytes -= this.#ranges.shift()?.bytes.length ?? 0;
    }
  }

  /** Fills `into` from its start for as long as the bytes at `offset` are held, and returns how many were. */
  fill(offset: number, into: Uint8Array): number {
    let done = 0;
    while (done < into.length) {
      const at = offset + done;
      const index = this.#ranges.findLastIndex(
        ({ start, bytes }) => start <= at && at < start + bytes.length,
      );
      if (index < 0) break;
      const [range] = this.#ranges.splice(index, 1);
      this.#ranges.push(range);
      const part = range.bytes.subarray(at - range.start, offset + into.length - range.start);
      into.set(part, done);
      done += part.length;
    }
    return done;
  }

  clear(): void {
    this.#ranges = [];
    this.#bytes = 0;
  }
}

/** A read that starts no further than this from the end of the last one continues a run. */
const NEAR = 64 * 1024;
/** A header or two and then a slice are not yet a run. */
const READS_TO_START = 4;
const MOST_AHEAD = 512 * 1024;

/**
 * Spots a run of small reads that move forward, such as a walk over block headers. It reads ahead by
 * no more than the run has covered, so at most half of what is fetched goes unused.
 */
class ReadAhead {
  #reads = 0;
  #runStart = 0;
  #lastStart = 0;
  #lastEnd = 0;

  /** Notes a read, and returns how many bytes after it are worth fetching too. */
  after(offset: number, length: number): number {
    const continues = length <= NEAR && offset >= this.#lastStart && offset <= this.#lastEnd + NEAR;
    this.#reads = continues ? this.#reads + 1 : 0;
    if (this.#reads <= READS_TO_START) this.#runStart = offset;
    this.#lastStart = offset;
    this.#lastEnd = offset + length;
    return Math.min(offset - this.#runStart, MOST_AHEAD);
  }
}
