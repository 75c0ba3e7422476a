// The format is implemented here because the WebAssembly builds of libbzip2 offer only whole buffers,
// which block the thread and cannot stream, and they install process handlers or need `eval`.

/** "BZh", which the level's digit follows. */
export const STREAM_MAGIC = 0x425a68;
export const DIGIT_ZERO = 0x30;
/** The 48-bit marks before a block and before a stream's checksum, in halves. */
export const BLOCK_MARK = [0x314159, 0x265359] as const;
export const END_MARK = [0x177245, 0x385090] as const;
/** A block holds this many bytes for each step of the level. */
export const BYTES_PER_LEVEL = 100_000;
/** Symbols in a row that share one Huffman table. */
export const GROUP_SIZE = 50;
export const MAX_TABLES = 6;
export const MAX_CODE_LENGTH = 20;
/** Symbols up to this one are the digits of a count of repeats. A later symbol is a rank plus one. */
export const LAST_RUN_SYMBOL = 1;
/** After this many equal bytes comes a count of further ones. */
export const RUN_START = 4;
