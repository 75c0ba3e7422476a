import { type Block, type BlockRange, UsageError } from "@asdf-ts/core";
import { allocate, withinMemory } from "./buffers.ts";

const BRAND = Symbol.for("asdf-ts.memory-block");
const GENERATED = Symbol.for("asdf-ts.generated-block");

/** Bytes handled at a time, where data passes through in pieces. */
export const CHUNK_BYTES = 4 * 2 ** 20;

/** A Block over part of a buffer, which may be longer than a Uint8Array can be. */
export class MemoryBlock implements Block {
  readonly [BRAND] = true;
  readonly buffer: ArrayBufferLike;
  readonly start: number;
  readonly size: number;
  /** A Node Buffer may lie in a pool of unrelated data, which must never be saved as its base. */
  readonly isPooled: boolean;

  constructor(data: ArrayBufferView) {
    this.buffer = data.buffer;
    this.start = data.byteOffset;
    this.size = data.byteLength;
    this.isPooled = "readUInt8" in data;
  }

  static is(block: Block): block is MemoryBlock {
    return BRAND in block;
  }

  /** The bytes themselves, not a copy. */
  view(offset: number, length: number): Uint8Array {
    if (length === 0) return new Uint8Array(0);
    if (this.start + this.size > this.buffer.byteLength) {
      throw new UsageError("detached-buffer", "the array's buffer has been transferred or has shrunk");
    }
    return withinMemory(length, () => new Uint8Array(this.buffer, this.start + offset, length));
  }

  /** A range as views of CHUNK_BYTES each. */
  *views(offset: number, length: number): Generator<Uint8Array> {
    for (let done = 0; done < length; done += CHUNK_BYTES) {
      yield this.view(offset + done, Math.min(CHUNK_BYTES, length - done));
    }
  }

  async describe(): ReturnType<Block["describe"]> {
    return { dataSize: this.size, compression: null, streamed: false };
  }

  async read(options: BlockRange & { into?: Uint8Array } = {}): Promise<Uint8Array> {
    const { offset = 0, length = this.size - offset, into, onProgress } = options;
    const bytes = this.view(offset, length);
    into?.set(bytes);
    onProgress?.({ done: length, total: length });
    return into ?? bytes.slice();
  }

  async *chunks({
    offset = 0,
    length = this.size - offset,
    signal,
  }: BlockRange = {}): AsyncGenerator<Uint8Array> {
    for (const view of this.views(offset, length)) {
      signal?.throwIfAborted();
      yield view.slice();
    }
  }
}

type Generate = (signal: AbortSignal | undefined) => AsyncIterable<Uint8Array>;

/** A Block whose bytes are made again, from the start, each time that they are read. */
export class GeneratedBlock implements Block {
  readonly [GENERATED] = true;
  /** Whether a caller makes the bytes, perhaps only once, so that no pass may be spent on a mere look. */
  readonly isCallers: boolean;
  readonly #size: number;
  readonly #generate: Generate;

  constructor(size: number, generate: Generate, isCallers = false) {
    this.isCallers = isCallers;
    this.#size = size;
    this.#generate = generate;
  }

  static is(block: Block): block is GeneratedBlock {
    return GENERATED in block;
  }

  async describe(): ReturnType<Block["describe"]> {
    return { dataSize: this.#size, compression: null, streamed: false };
  }

  async read(options: BlockRange & { into?: Uint8Array } = {}): Promise<Uint8Array> {
    const { offset = 0, length = this.#size - offset, into = allocate(Uint8Array, length) } = options;
    let done = 0;
    for await (const chunk of this.views(options)) {
      into.set(chunk, done);
      done += chunk.length;
      options.onProgress?.({ done, total: length });
    }
    return into;
  }

  async *chunks(options: BlockRange = {}): AsyncGenerator<Uint8Array> {
    // The source may reuse its buffer, and the caller owns each piece.
    for await (const view of this.views(options)) yield new Uint8Array(view);
  }

  /** Like `chunks`, but a piece is good only until the next is asked for. */
  async *views({ offset = 0, length = this.#size - offset, signal }: BlockRange): AsyncGenerator<Uint8Array> {
    const end = offset + length;
    let position = 0;
    for await (const chunk of this.#generate(signal)) {
      signal?.throwIfAborted();
      if (position + chunk.length > this.#size) throw this.#wrongLength("more");
      const part = chunk.subarray(Math.max(offset - position, 0), end - position);
      position += chunk.length;
      if (part.length > 0) yield part;
      if (position >= end && end < this.#size) return;
    }
    if (position < this.#size) throw this.#wrongLength(`only ${position}`);
  }

  #wrongLength(found: string): UsageError {
    return new UsageError(
      "shape-mismatch",
      `the shape needs ${this.#size} bytes, but the chunks hold ${found}`,
    );
  }
}
