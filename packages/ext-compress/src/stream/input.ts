import { plain, viewOf } from "./bytes.ts";
import { truncated } from "./errors.ts";

/** Bytes, whole or in pieces. A piece may be overwritten once the next is asked for. */
export type Input = Uint8Array | AsyncIterable<Uint8Array>;

/**
 * Reads runs of bytes from input that is cut anywhere. What it returns is valid until the next call.
 * It copies only runs that cross a cut, and its memory follows the bytes that arrive, not those asked for.
 */
export class ByteReader {
  /** Bytes consumed so far. */
  position = 0;
  #source: AsyncIterator<Uint8Array> | undefined;
  /** What is left of the source's latest piece. */
  #piece: Uint8Array = new Uint8Array(0);
  /** From `#start` to `#end`, the unread bytes that come before `#piece`. */
  #store = new Uint8Array(0);
  #start = 0;
  #end = 0;

  constructor(input: Input) {
    if (ArrayBuffer.isView(input)) this.#piece = plain(input);
    else this.#source = input[Symbol.asyncIterator]();
  }

  /** The next `length` bytes, or all that are left, without consuming them. */
  async peek(length: number): Promise<Uint8Array> {
    while (this.#held < length && (this.#piece.length > 0 || (await this.#pull()))) {
      if (this.#held === 0 && this.#piece.length >= length) return this.#piece.subarray(0, length);
      this.#hold(Math.min(length - this.#held, this.#piece.length));
    }
    return this.#store.subarray(this.#start, Math.min(this.#end, this.#start + length));
  }

  /** Consumes bytes that `peek` has shown. */
  advance(length: number): void {
    if (this.#held > 0) this.#start += length;
    else this.#piece = this.#piece.subarray(length);
    this.position += length;
  }

  /** Exactly `length` bytes. */
  async read(length: number): Promise<Uint8Array> {
    const bytes = await this.peek(length);
    if (bytes.length < length) throw truncated();
    this.advance(length);
    return bytes;
  }

  /** Whatever needs no copy, up to `limit` bytes, without consuming it. It is empty only at the end. */
  async peekSome(limit: number): Promise<Uint8Array> {
    if (await this.atEnd()) return this.#piece;
    return this.peek(Math.min(limit, this.#held || this.#piece.length));
  }

  async readSome(limit: number): Promise<Uint8Array> {
    const bytes = await this.peekSome(limit);
    this.advance(bytes.length);
    return bytes;
  }

  /** Fills and returns `target`. */
  async readInto(target: Uint8Array): Promise<Uint8Array> {
    for (let at = 0; at < target.length; ) {
      const piece = await this.readSome(target.length - at);
      if (piece.length === 0) throw truncated();
      target.set(piece, at);
      at += piece.length;
    }
    return target;
  }

  async readUint32(order: "big" | "little"): Promise<number> {
    return viewOf(await this.read(4)).getUint32(0, order === "little");
  }

  async skip(length: number): Promise<void> {
    for (const end = this.position + length; this.position < end; ) {
      if ((await this.readSome(end - this.position)).length === 0) throw truncated();
    }
  }

  async atEnd(): Promise<boolean> {
    return (await this.peek(1)).length === 0;
  }

  /** Lets the source release what it holds. */
  async close(): Promise<void> {
    await this.#source?.return?.();
  }

  get #held(): number {
    return this.#end - this.#start;
  }

  async #pull(): Promise<boolean> {
    const next = await this.#source?.next();
    if (next && !next.done) this.#piece = plain(next.value);
    else this.#source = undefined;
    return this.#source !== undefined;
  }

  /** Moves bytes from the piece to the store. */
  #hold(count: number): void {
    const held = this.#held;
    if (held === 0 || this.#end + count > this.#store.length) {
      // Room for twice the need keeps the cost of moving bytes to the front linear.
      const unread = this.#store.subarray(this.#start, this.#end);
      if (1.5 * (held + count) > this.#store.length) this.#store = new Uint8Array(2 * (held + count));
      this.#store.set(unread);
      this.#start = 0;
      this.#end = held;
    }
    this.#store.set(this.#piece.subarray(0, count), this.#end);
    this.#end += count;
    this.#piece = this.#piece.subarray(count);
  }
}

/** Cuts `input` into slices of `size` bytes and a shorter last one. They stay valid, and none is empty. */
export async function* slices(input: Input, size: number): AsyncIterable<Uint8Array> {
  if (ArrayBuffer.isView(input)) {
    for (let start = 0; start < input.length; start += size) yield input.subarray(start, start + size);
    return;
  }
  const reader = new ByteReader(input);
  try {
    while (!(await reader.atEnd())) {
      const slice = (await reader.peek(size)).slice();
      reader.advance(slice.length);
      yield slice;
    }
  } finally {
    await reader.close();
  }
}

/** Maps `items` in order, with up to `width` calls running at once. None is left running at the end. */
export async function* mapAhead<Item, Result>(
  items: AsyncIterable<Item>,
  width: number,
  work: (item: Item) => Promise<Result>,
): AsyncIterable<Result> {
  const running: Promise<Result>[] = [];
  try {
    for await (const item of items) {
      const result = work(item);
      // A failure is reported when its turn comes; until then it must not count as unhandled.
      result.catch(() => {});
      running.push(result);
      if (running.length >= width) yield running.shift() as Promise<Result>;
    }
    while (running.length > 0) yield running.shift() as Promise<Result>;
  } finally {
    await Promise.allSettled(running);
  }
}
