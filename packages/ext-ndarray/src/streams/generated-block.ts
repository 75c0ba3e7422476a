import { type Block, type BlockRange, UsageError } from "@asdf-ts/core";
import { allocate } from "../bytes/allocate.ts";

/** A Block whose bytes are made again, from the start, each time that they are read. */
export class GeneratedBlock implements Block {
  readonly #size: number;
  readonly #generate: () => AsyncIterable<Uint8Array>;

  constructor(size: number, generate: () => AsyncIterable<Uint8Array>) {
    this.#size = size;
    this.#generate = generate;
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
    for await (const chunk of this.#generate()) {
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
