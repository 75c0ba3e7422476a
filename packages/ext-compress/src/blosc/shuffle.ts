import { viewOf } from "../stream/bytes.ts";

/** Stores all first bytes of the elements, then all second bytes, and so on. */
export function shuffleBytes(source: Uint8Array, target: Uint8Array, typeSize: number): void {
  const count = Math.floor(source.length / typeSize);
  const words = viewOf(source);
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
  const count = Math.floor(source.length / typeSize);
  const words = viewOf(target);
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

/** Does the same with bits. Blosc skips it unless the elements come in eights. */
export function shuffleBits(source: Uint8Array, target: Uint8Array, typeSize: number): void {
  transposeBits(source, target, typeSize, true);
}

export function unshuffleBits(source: Uint8Array, target: Uint8Array, typeSize: number): void {
  transposeBits(source, target, typeSize, false);
}

/** Turns squares of 8 by 8 bits: one byte of each of eight elements, and one byte of each of eight planes. */
function transposeBits(source: Uint8Array, target: Uint8Array, typeSize: number, toPlanes: boolean): void {
  const count = Math.floor(source.length / typeSize);
  const shuffled = count % 8 === 0 ? count * typeSize : 0;
  target.set(source.subarray(shuffled), shuffled);
  if (shuffled === 0) return;
  const row = count / 8;
  const [fromStep, toStep] = toPlanes ? [typeSize, row] : [row, typeSize];
  for (let byte = 0; byte < typeSize; byte++) {
    for (let group = 0; group < row; group++) {
      const inElements = 8 * group * typeSize + byte;
      const inPlanes = byte * count + group;
      let low = 0;
      let high = 0;
      for (let bit = 0, from = toPlanes ? inElements : inPlanes; bit < 8; bit++, from += fromStep) {
        low |= spread(source[from] & 15) << bit;
        high |= spread(source[from] >> 4) << bit;
      }
      for (let i = 0, to = toPlanes ? inPlanes : inElements; i < 4; i++, to += toStep) {
        target[to] = low >> (8 * i);
        target[to + 4 * toStep] = high >> (8 * i);
      }
    }
  }
}

/** Moves each of four bits to the bottom of its own byte. */
function spread(bits: number): number {
  return (bits * 0x204081) & 0x01010101;
}
