/** Undoes the byte shuffle, which stores all first bytes of the elements, then all second bytes, and so on. */
export function unshuffleBytes(source: Uint8Array, target: Uint8Array, typeSize: number): void {
  const count = Math.floor(source.length / typeSize);
  for (let byte = 0, from = 0; byte < typeSize; byte++) {
    for (let i = 0, to = byte; i < count; i++, to += typeSize) target[to] = source[from++];
  }
  target.set(source.subarray(count * typeSize), count * typeSize);
}

/** Undoes the bit shuffle, which does the same with bits. Blosc skips it unless the elements come in eights. */
export function unshuffleBits(source: Uint8Array, target: Uint8Array, typeSize: number): void {
  const count = Math.floor(source.length / typeSize);
  const shuffled = count % 8 === 0 ? count * typeSize : 0;
  target.set(source.subarray(shuffled), shuffled);
  if (shuffled === 0) return;
  const row = count / 8;
  for (let byte = 0; byte < typeSize; byte++) {
    for (let group = 0; group < row; group++) {
      // One byte of each of eight elements: those of the first four, and of the last four.
      let low = 0;
      let high = 0;
      for (let bit = 0, from = byte * count + group; bit < 8; bit++, from += row) {
        low |= spread(source[from] & 15) << bit;
        high |= spread(source[from] >> 4) << bit;
      }
      for (let i = 0, to = 8 * group * typeSize + byte; i < 4; i++, to += typeSize) {
        target[to] = low >> (8 * i);
        target[to + 4 * typeSize] = high >> (8 * i);
      }
    }
  }
}

/** Moves each of four bits to the bottom of its own byte. */
function spread(bits: number): number {
  return (bits * 0x204081) & 0x01010101;
}
