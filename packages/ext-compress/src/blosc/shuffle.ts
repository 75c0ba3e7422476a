/** Stores all first bits of the elements, then all second bits, and so on. Blosc skips it unless the elements come in eights. */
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
