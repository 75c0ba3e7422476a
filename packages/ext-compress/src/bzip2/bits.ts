import { truncated } from "../errors.ts";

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
