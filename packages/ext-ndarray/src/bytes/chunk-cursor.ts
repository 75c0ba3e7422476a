import { FormatError } from "@asdf-ts/core";
import { allocate } from "./allocate.ts";

/** Takes exact numbers of bytes from chunks of any lengths, going forward only. */
export class ChunkCursor {
  readonly #chunks: AsyncIterator<Uint8Array>;
  #rest: Uint8Array = new Uint8Array(0);

  constructor(chunks: AsyncIterable<Uint8Array>) {
    this.#chunks = chunks[Symbol.asyncIterator]();
  }

  /** The next bytes, in `into` or in a new buffer. */
  async take(length: number, into: Uint8Array = allocate(Uint8Array, length)): Promise<Uint8Array> {
    await this.#advance(length, into);
    return into;
  }

  skip(length: number): Promise<void> {
    return this.#advance(length);
  }

  /** Runs the source to its end, where it may check a length or a checksum. */
  async finish(): Promise<void> {
    while (!(await this.#chunks.next()).done);
  }

  async close(): Promise<void> {
    await this.#chunks.return?.();
  }

  async #advance(length: number, into?: Uint8Array): Promise<void> {
    for (let done = 0; done < length; ) {
      if (this.#rest.length === 0) {
        const next = await this.#chunks.next();
        if (next.done)
          throw new FormatError("truncated-block", "the block is truncated: its data ends early");
        this.#rest = next.value;
      }
      const part = this.#rest.subarray(0, length - done);
      into?.set(part, done);
      this.#rest = this.#rest.subarray(part.length);
      done += part.length;
    }
  }
}
