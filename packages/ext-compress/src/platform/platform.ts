import type { ByteReader, Input } from "../stream/input.ts";

/** An implementation of zlib streams. */
export interface Zlib {
  readonly DEFAULT_LEVEL: number;
  /** Yields one stream, in pieces that the caller owns. */
  deflate(input: Input, level: number): AsyncIterable<Uint8Array>;
  /** Decodes a stream that ends with the reader's input, and should give `size` bytes. Pieces are lent. */
  inflate(reader: ByteReader, size: number): AsyncIterable<Uint8Array>;
}

/**
 * The LZ4 addon. A chunk is its decoded size, as 32 bits little-endian, and one raw block.
 * Its asynchronous functions are left out: they never free their results, so memory grows with the data.
 */
export interface NativeLz4 {
  compressSync(data: Uint8Array): Uint8Array;
  uncompressSync(chunk: Uint8Array): Uint8Array;
}

/** What differs between Node and browsers. */
export interface Platform {
  loadZlib(): Promise<Zlib>;
  /** Gives undefined where there is none. */
  loadNativeLz4(): Promise<NativeLz4 | undefined>;
  /** Resolves after the event loop has had a turn. */
  nextTurn(): Promise<void>;
}
