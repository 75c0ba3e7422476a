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
