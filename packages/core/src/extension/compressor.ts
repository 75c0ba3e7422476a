import type { ByteSource } from "../bytes/source.ts";
import type { CompressionOptions } from "./block.ts";

/** What a compressor is told of its data. */
export interface CompressionContext {
  /** The bytes in one element of the array, which a shuffle needs. Undefined for data that is not an array. */
  readonly itemSize?: number;
}

/**
 * A codec for blocks. Most need only `label`, `compress` and `decompress`; the other methods let large
 * blocks pass in bounded memory.
 *
 * Input may be cut into chunks anywhere, and must not be changed. Output chunks belong to the caller.
 * `data` and `out` may be views of larger buffers, `out` may not be zeroed, and calls may overlap.
 * Damaged input must throw: core adds the file, block and label to the message.
 *
 * @example
 * const brotli: Compressor = {
 *   label: "brot",
 *   compress: (data) => [brotliCompressSync(data)],
 *   decompress: async (chunks, out) => brotliDecompressSync(await buffer(chunks)).copy(out),
 * };
 */
export interface Compressor {
  /** One to four ASCII bytes, stored in each block's header. */
  readonly label: string;
  /** Yields the stored form of `data`. A codec that only reads leaves it out. */
  compress?(
    data: Uint8Array,
    options: CompressionOptions,
    ctx?: CompressionContext,
  ): AsyncIterable<Uint8Array> | Iterable<Uint8Array>;
  /** Fills `out`, which has the length that the header declares, and returns the bytes written. */
  decompress(chunks: AsyncIterable<Uint8Array>, out: Uint8Array): Promise<number> | number;
  /** Like `compress`, for data in pieces. A piece may be overwritten once the next is asked for. */
  compressStream?(
    chunks: AsyncIterable<Uint8Array>,
    options: CompressionOptions,
    ctx?: CompressionContext,
  ): AsyncIterable<Uint8Array>;
  /** Like `decompress`, but yields pieces. `dataSize` is their declared total, or Infinity if that is unknown. */
  decompressStream?(chunks: AsyncIterable<Uint8Array>, dataSize: number): AsyncIterable<Uint8Array>;
  /**
   * Fills `out` with the decoded bytes from `offset` on, reading only what it needs of `stored`.
   * `stored` is the same object for each call on one block, so a codec can keep an index under it.
   */
  decompressRange?(stored: ByteSource, offset: number, out: Uint8Array, dataSize: number): Promise<void>;
  /**
   * Whether a block whose stored form starts with these bytes (up to 64) may be copied as it is when a file is
   * rewritten. By default it may. Return false for a form that the codec reads but does not write, and the block is
   * compressed again.
   */
  canCopy?(head: Uint8Array): boolean;
}
