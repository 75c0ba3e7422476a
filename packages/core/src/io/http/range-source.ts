import { platform } from "#platform";
import { closedError } from "../../bytes/failures.ts";
import type { ByteReadOptions, RawSource } from "../../bytes/source.ts";
import { abortable } from "../../bytes/tasks.ts";
import { RangeCache } from "./range-cache.ts";
import type { RemoteFile } from "./remote-file.ts";

const MAX_REQUESTS = 6;
/** A read that waits for the network. */
interface Wanted extends Range {
  into: Uint8Array;
  /** How many bytes after it are worth fetching too. */
  ahead: number;
  signal: AbortSignal | undefined;
  /** The request that serves it, once it is planned. */
  request?: Request;
  resolve(): void;
  reject(error: unknown): void;
}

type Part = Omit<Wanted, "request" | "resolve" | "reject">;

/** One request, for the reads that are its members. More may join while it runs. */
interface Request extends Merged<Wanted> {
  /** The offset up to which its bytes have arrived. */
  reached: number;
  readonly controller: AbortController;
}

/**
 * Serves reads of a remote file in few requests: from a cache, merged with their neighbours, read ahead, or shared
 * with a read of the same bytes that is on its way.
 */
export class RangeSource implements RawSource {
  readonly size: number;
  readonly #file: RemoteFile;
  readonly #name: string;
  readonly #cache: RangeCache;
  readonly #readAhead = new ReadAhead();
  readonly #running = new Set<Request>();
  #batch: Wanted[] = [];
  #queue: Request[] = [];

  constructor(file: RemoteFile, name: string, size: number, head: Uint8Array, cacheSize?: number) {
    this.#cache = new RangeCache(cacheSize);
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
    const reads = this.#share({
      start: offset + held,
      end: offset + length,
      into: bytes.subarray(held),
      ahead,
      signal,
    });
    // No part may still be filling the caller's buffer when another fails.
    for (const result of await Promise.allSettled(reads))
      if (result.status === "rejected") throw result.reason;
    return bytes;
  }

  /** Cuts a read into the parts that another read is waiting for already, and those that need a request. */
  #share(read: Part): Promise<void>[] {
    const parts: Promise<void>[] = [];
    const pending = [read];
    for (let part = pending.pop(); part; part = pending.pop()) {
      const whole = part;
      const other = this.#overlapping(whole);
      if (!other) {
        parts.push(this.#wait(whole));
        continue;
      }
      const cut = (start: number, end: number): Part => {
        return {
          ...whole,
          start,
          end,
          ahead: 0,
          into: whole.into.subarray(start - whole.start, end - whole.start),
        };
      };
      const [start, end] = [Math.max(whole.start, other.start), Math.min(whole.end, other.end)];
      parts.push(this.#wait(cut(start, end), other));
      if (whole.start < start) pending.push(cut(whole.start, start));
      if (end < whole.end) pending.push(cut(end, whole.end));
    }
    return parts;
  }

  #overlapping({ start, end }: Range): Wanted | undefined {
    const overlaps = (range: Range): boolean => range.start < end && start < range.end;
    for (const requests of [this.#running, this.#queue]) {
      for (const request of requests) {
        const found = overlaps(request) && request.members.find((read) => overlaps(read) && isWanted(read));
        if (found) return found;
      }
    }
    return undefined;
  }

  /** Waits for some bytes, which come with those of `other` if it is given. */
  async #wait(part: Part, other?: Wanted): Promise<void> {
    let wanted: Wanted | undefined;
    const served = new Promise<void>((resolve, reject) => {
      wanted = { ...part, resolve, reject, request: other?.request };
      if (other?.request) {
        deliver(
          other.into.subarray(0, Math.max(other.request.reached - other.start, 0)),
          other.start,
          wanted,
        );
        other.request.members.push(wanted);
      } else if (this.#batch.push(wanted) === 1) {
        // Reads that start in the same turn of the event loop are sent together.
        (globalThis.setImmediate ?? setTimeout)(() => this.#dispatch());
      }
    });
    await abortable(served, part.signal).catch((error) => {
      if (wanted?.request?.members.some(isWanted) === false) wanted.request.controller.abort();
      throw error;
    });
  }

  /** Fails every read in flight. */
  close(): void {
    const error = closedError(this.#name);
    const waiting = [...this.#batch, ...this.#queue.flatMap((group) => group.members)];
    this.#batch = [];
    this.#queue = [];
    for (const read of waiting) read.reject(error);
    for (const { controller } of this.#running) controller.abort(error);
    this.#cache.clear();
  }

  #dispatch(): void {
    const groups = mergeRanges(this.#batch);
    this.#batch = [];
    // Reads that come together already say what they need, and reading ahead of each would overlap.
    if (groups.length === 1 && groups[0].members.length === 1) {
      groups[0].end = Math.min(this.size, groups[0].end + groups[0].members[0].ahead);
    }
    for (const group of groups) {
      const request = { ...group, reached: group.start, controller: new AbortController() };
      for (const read of group.members) read.request = request;
      this.#queue.push(request);
    }
    this.#startRequests();
  }

  #startRequests(): void {
    while (this.#running.size < MAX_REQUESTS) {
      const group = this.#queue.shift();
      if (!group) return;
      if (group.members.some(isWanted)) void this.#serve(group);
    }
  }

  async #serve(request: Request): Promise<void> {
    const { start, end, members, controller } = request;
    this.#running.add(request);
    try {
      const kept = this.#cache.admits(end - start) ? platform.allocate(end - start) : undefined;
      const take = (chunk: Uint8Array): void => {
        kept?.set(chunk, request.reached - start);
        for (const read of members) if (isWanted(read)) deliver(chunk, request.reached, read);
        request.reached += chunk.length;
      };
      await this.#file.stream(start, end, take, controller.signal);
      if (kept) this.#cache.add(start, kept);
      for (const read of members) read.resolve();
    } catch (error) {
      for (const read of members) read.reject(error);
    }
    this.#running.delete(request);
    this.#startRequests();
  }
}

/** Copies what a read wants of some bytes that lie at `offset` in the file. */
function deliver(bytes: Uint8Array, offset: number, { start, end, into }: Wanted): void {
  if (offset >= end || offset + bytes.length <= start) return;
  into.set(bytes.subarray(Math.max(start - offset, 0), end - offset), Math.max(offset - start, 0));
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

/** Groups ranges that overlap, that have a tiny gap, or whose gaps add up to no more than the bytes wanted. */
function mergeRanges<T extends Range>(ranges: T[]): Merged<T>[] {
  const groups: Merged<T>[] = [];
  let wanted = 0;
  for (const range of ranges.toSorted((a, b) => a.start - b.start)) {
    const group = groups.at(-1);
    if (group) {
      const end = Math.max(group.end, range.end);
      wanted += end - Math.max(group.end, range.start);
      const worthwhile = range.start - group.end <= CHEAP_GAP || end - group.start <= 2 * wanted;
      if (range.start < group.end || (worthwhile && end - group.start <= LARGEST_MERGE)) {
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
