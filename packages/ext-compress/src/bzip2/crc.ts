import { viewOf } from "../stream/bytes.ts";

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
