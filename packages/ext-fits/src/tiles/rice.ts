/** For each pixel size in bytes: the bits of a block's code, and the code of a block stored plainly. */
const CODES: Record<number, [bits: number, plain: number]> = { 1: [3, 7], 2: [4, 15], 4: [5, 26] };

export function isRicePixelSize(size: number): boolean {
  return size in CODES;
}

/** Reads bits, most significant first. Past the end it reads zeros, and `overrun` tells. */
class BitReader {
  readonly #bytes: Uint8Array;
  #index = 0;
  /** The unread bits of the bytes already taken are the lowest `#count` of these. */
  #buffer = 0;
  #count = 0;

  constructor(bytes: Uint8Array) {
    this.#bytes = bytes;
  }

  get overrun(): boolean {
    return this.#index > this.#bytes.length;
  }

  read(bits: number): number {
    if (bits > 24) return (this.read(bits - 16) << 16) | this.read(16);
    while (this.#count < bits) {
      this.#buffer = (this.#buffer << 8) | this.#bytes[this.#index++];
      this.#count += 8;
    }
    this.#count -= bits;
    const value = this.#buffer >>> this.#count;
    this.#buffer &= (1 << this.#count) - 1;
    return value;
  }

  /** Counts zeros, and takes the one that ends them. */
  readUnary(): number {
    let bits = this.#count;
    while (this.#buffer === 0) {
      if (this.overrun) return 0;
      this.#buffer = this.#bytes[this.#index++] | 0;
      bits += 8;
    }
    this.#count = 31 - Math.clz32(this.#buffer);
    this.#buffer ^= 1 << this.#count;
    return bits - this.#count - 1;
  }
}

/** Decodes `count` Rice-coded pixels of `pixelSize` bytes. Gives undefined if the bytes are damaged. */
export function decodeRice(
  bytes: Uint8Array,
  count: number,
  pixelSize: number,
  blockSize: number,
): Int32Array | undefined {
  const [codeBits, plain] = CODES[pixelSize];
  if (Math.ceil(count / blockSize) * codeBits > bytes.length * 8) return undefined;
  const pixels = new Int32Array(count);
  const reader = new BitReader(bytes);
  const pixelBits = pixelSize * 8;
  let last = reader.read(pixelBits);
  for (let index = 0; index < count; ) {
    const end = Math.min(index + blockSize, count);
    const code = reader.read(codeBits);
    if (code > plain || reader.overrun) return undefined;
    for (; index < end; index++) {
      if (code !== 0) {
        const folded =
          code === plain
            ? reader.read(pixelBits)
            : (reader.readUnary() << (code - 1)) | reader.read(code - 1);
        last = (last + ((folded >>> 1) ^ -(folded & 1))) | 0;
      }
      // Differences wrap around. Bytes are unsigned, and wider pixels signed.
      pixels[index] = pixelSize === 1 ? last & 0xff : (last << (32 - pixelBits)) >> (32 - pixelBits);
    }
  }
  return reader.overrun ? undefined : pixels;
}
