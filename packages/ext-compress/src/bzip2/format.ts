import { viewOf } from "../stream/bytes.ts";
import { truncated } from "../stream/errors.ts";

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

/** Reads bits, most significant first. */
export class BitReader {
  readonly bytes: Uint8Array;
  /** Counted in bits. */
  position: number;

  constructor(bytes: Uint8Array, position: number) {
    this.bytes = bytes;
    this.position = position;
  }

  /** Up to 32 bits, as a signed integer. */
  read(count: number): number {
    if (this.position + count > 8 * this.bytes.length) throw truncated();
    let value = 0;
    for (const end = this.position + count; this.position < end; this.position++) {
      value = (value << 1) | ((this.bytes[this.position >> 3] >> (7 - (this.position & 7))) & 1);
    }
    return value;
  }
}

/** Collects bits, most significant first. */
export class BitWriter {
  #view = new DataView(new ArrayBuffer(64));
  #length = 0;
  /** Its last `#count` bits, fewer than 8, are those of the unfinished byte. */
  #bits = 0;
  #count = 0;

  /** Makes room for `size` more bytes. A new writer has room for a stream's header and end. */
  reserve(size: number): void {
    if (this.#length + size <= this.#view.byteLength) return;
    const larger = new Uint8Array(this.#length + size);
    larger.set(new Uint8Array(this.#view.buffer, 0, this.#length));
    this.#view = new DataView(larger.buffer);
  }

  /** Writes from 1 to 24 bits. */
  write(count: number, value: number): void {
    const total = this.#count + count;
    this.#bits = (this.#bits << count) | value;
    this.#view.setInt32(this.#length, this.#bits << (32 - total));
    this.#length += total >> 3;
    this.#count = total & 7;
  }

  write32(value: number): void {
    this.write(16, value >>> 16);
    this.write(16, value & 0xffff);
  }

  /** Fills the unfinished byte with zeros. */
  align(): void {
    if (this.#count > 0) this.write(8 - this.#count, 0);
  }

  /** Removes and returns the finished bytes. */
  take(): Uint8Array {
    const bytes = new Uint8Array(this.#view.buffer.slice(0, this.#length));
    this.#length = 0;
    return bytes;
  }
}

const POLYNOMIAL = 0x04c11db7;

let tables: Int32Array | undefined;

/** Extends a block's checksum, which starts at 0, over `bytes`. */
export function crc32(checksum: number, bytes: Uint8Array): number {
  tables ??= buildTables();
  const table = tables;
  const words = viewOf(bytes);
  let crc = ~checksum;
  let at = 0;
  for (; at + 4 <= bytes.length; at += 4) {
    crc ^= words.getInt32(at);
    const high = table[768 + (crc >>> 24)] ^ table[512 + ((crc >>> 16) & 255)];
    crc = high ^ table[256 + ((crc >>> 8) & 255)] ^ table[crc & 255];
  }
  for (; at < bytes.length; at++) crc = (crc << 8) ^ table[(crc >>> 24) ^ bytes[at]];
  return ~crc;
}

/** Adds a block's checksum to its stream's. */
export function combineCrc(stream: number, block: number): number {
  return ((stream << 1) | (stream >>> 31)) ^ block;
}

/** Four tables: the effect of a byte that has 0, 1, 2 or 3 bytes after it. */
function buildTables(): Int32Array {
  const table = new Int32Array(4 * 256);
  for (let i = 0; i < table.length; i++) {
    let crc = i < 256 ? i << 24 : table[i - 256];
    for (let bit = 0; bit < 8; bit++) crc = (crc << 1) ^ (crc < 0 ? POLYNOMIAL : 0);
    table[i] = crc;
  }
  return table;
}

// A list of bytes in which the one last used comes first. Noisy data moves a hundred entries for each
// byte, so the list is packed four to a word, the first in the lowest bits.

/** A list of up to 256 distinct bytes. */
export function createList(values: readonly number[]): Int32Array {
  const list = new Int32Array(64);
  values.forEach((value, rank) => {
    list[rank >> 2] |= value << (8 * (rank & 3));
  });
  return list;
}

/** Moves the byte at `rank` to the front, and returns it. */
export function takeRank(list: Int32Array, rank: number): number {
  const last = rank >> 2;
  const shift = 8 * (rank & 3);
  const word = list[last];
  const value = (word >>> shift) & 255;
  let carry = value;
  for (let i = 0; i < last; i++) {
    const passed = list[i];
    list[i] = (passed << 8) | carry;
    carry = passed >>> 24;
  }
  const moved = ~(-256 << shift);
  list[last] = (word & ~moved) | (((word << 8) | carry) & moved);
  return value;
}

/** Moves `value`, which must be in the list, to the front, and returns the rank that it had. */
export function takeValue(list: Int32Array, value: number): number {
  const pattern = Math.imul(value, 0x01010101);
  let carry = value;
  for (let i = 0; ; i++) {
    const word = list[i];
    const difference = word ^ pattern;
    // Its lowest set bit is the top bit of the first byte that equals `value`.
    const found = (difference - 0x01010101) & ~difference & 0x80808080;
    if (found !== 0) {
      const moved = found ^ (found - 1);
      list[i] = (word & ~moved) | (((word << 8) | carry) & moved);
      return 4 * i + 3 - (Math.clz32(moved) >> 3);
    }
    list[i] = (word << 8) | carry;
    carry = word >>> 24;
  }
}
