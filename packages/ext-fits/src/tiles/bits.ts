/** Reads bits, most significant first. Past the end it reads zeros, and `overrun` tells. */
export class BitReader {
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

  /** Skips the rest of the present byte. */
  align(): void {
    this.read(this.#count % 8);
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

/** Writes bits, most significant first, to room that is known to be enough. */
export class BitWriter {
  readonly #bytes: Uint8Array;
  #index = 0;
  /** The bits that do not yet make a byte are the lowest `#count` of these. */
  #buffer = 0;
  #count = 0;

  constructor(capacity: number) {
    this.#bytes = new Uint8Array(capacity);
  }

  /** Writes the lowest `bits` of `value`, with zeros in front if that is more than 32. */
  write(value: number, bits: number): void {
    if (bits > 24) {
      for (let zeros = bits - 32; zeros > 0; zeros -= 24) this.write(0, Math.min(zeros, 24));
      this.write(value >>> 16, Math.min(bits, 32) - 16);
      this.write(value, 16);
      return;
    }
    this.#buffer = (this.#buffer << bits) | (value & ((1 << bits) - 1));
    for (this.#count += bits; this.#count >= 8; this.#count -= 8) {
      this.#bytes[this.#index++] = this.#buffer >>> (this.#count - 8);
    }
  }

  /** All that was written, with the last byte filled with zeros. */
  finish(): Uint8Array {
    this.write(0, (8 - this.#count) % 8);
    return this.#bytes.slice(0, this.#index);
  }
}
