import type { ByteReader, Input } from "../stream/input.ts";

/** An implementation of zlib streams. */
export interface Zlib {
  readonly DEFAULT_LEVEL: number;
  /** Yields one stream, in pieces that the caller owns. */
  deflate(input: Input, level: number): AsyncIterable<Uint8Array>;
  /** Decodes a stream that ends with the reader's input, and should give `size` bytes. Pieces are lent. */
  inflate(reader: ByteReader, size: number): AsyncIterable<Uint8Array>;
}

/** What differs between Node and browsers. */
export interface Platform {
  loadZlib(): Promise<Zlib>;
  /** Resolves after the event loop has had a turn. */
  nextTurn(): Promise<void>;
}
