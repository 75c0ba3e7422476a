// The byte shuffle of Blosc, of Zarr's filter and of FITS's GZIP_2. Bytes after the last whole element stay last.

import { byteMemory } from "./byte-memory.ts";

/** Stores all first bytes of the elements, then all second bytes, and so on. */
export function shuffleBytes(source: Uint8Array, target: Uint8Array, typeSize: number): void {
  if (withVectors("shuffle", source, target, typeSize)) return;
  const count = Math.floor(source.length / typeSize);
  const words = new DataView(source.buffer, source.byteOffset, source.length);
  let byte = 0;
  // Four bytes of an element are moved at once, here and below, which is about twice as fast.
  for (; byte + 4 <= typeSize; byte += 4) {
    for (let to = byte * count, end = to + count, from = byte; to < end; to++, from += typeSize) {
      const word = words.getInt32(from, true);
      target[to] = word;
      target[to + count] = word >> 8;
      target[to + 2 * count] = word >> 16;
      target[to + 3 * count] = word >> 24;
    }
  }
  for (let to = byte * count; byte < typeSize; byte++) {
    for (let i = 0, from = byte; i < count; i++, from += typeSize) target[to++] = source[from];
  }
  target.set(source.subarray(count * typeSize), count * typeSize);
}

export function unshuffleBytes(source: Uint8Array, target: Uint8Array, typeSize: number): void {
  if (withVectors("unshuffle", source, target, typeSize)) return;
  const count = Math.floor(source.length / typeSize);
  const words = new DataView(target.buffer, target.byteOffset, target.length);
  let byte = 0;
  for (; byte + 4 <= typeSize; byte += 4) {
    for (let from = byte * count, end = from + count, to = byte; from < end; from++, to += typeSize) {
      const low = source[from] | (source[from + count] << 8);
      words.setInt32(to, low | (source[from + 2 * count] << 16) | (source[from + 3 * count] << 24), true);
    }
  }
  for (let from = byte * count; byte < typeSize; byte++) {
    for (let i = 0, to = byte; i < count; i++, to += typeSize) target[to] = source[from++];
  }
  target.set(source.subarray(count * typeSize), count * typeSize);
}

function withVectors(
  name: "shuffle" | "unshuffle",
  source: Uint8Array,
  target: Uint8Array,
  typeSize: number,
): boolean {
  const suits = (typeSize === 2 || typeSize === 4 || typeSize === 8) && source.length % typeSize === 0;
  const memory = suits ? byteMemory(source.length) : undefined;
  if (!memory) return false;
  memory.run[name](memory.source(source), memory.target(target), source.length / typeSize, typeSize);
  memory.deliver(target, source.length);
  return true;
}
