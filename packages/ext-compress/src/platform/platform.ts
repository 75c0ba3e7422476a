import type { Input } from "../codec.ts";
import type { ByteReader } from "../stream/byte-reader.ts";

/** An implementation of zlib streams. */
export interface Zlib {
  /** Yields one stream, in pieces that the caller owns. */
  deflate(input: Input, level: number): AsyncIterable<Uint8Array>;
  /** Decodes a stream that ends with the reader's input, and should give `size` bytes. Pieces are lent. */
  inflate(reader: ByteReader, size: number): AsyncIterable<Uint8Array>;
}

/** LZ4 on other threads. A stored chunk is its decoded size, as 32 bits little-endian, and one raw block. */
export interface NativeLz4 {
  compress(data: Uint8Array): Promise<Uint8Array>;
  uncompress(chunk: Uint8Array): Promise<Uint8Array>;
}

/** What differs between Node and browsers. */
export interface Platform {
  loadZlib(): Promise<Zlib>;
  /** Gives undefined where there is none. */
  loadNativeLz4(): Promise<NativeLz4 | undefined>;
  /** Resolves after the event loop has had a turn. */
  nextTurn(): Promise<void>;
}
