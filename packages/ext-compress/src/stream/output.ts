import { plain } from "./bytes.ts";
import { tooLong } from "./errors.ts";

/** Hands out the room for decoded bytes, in order: parts of the caller's buffer, or else new pieces. */
export class Output {
  /** The size that the block's header declares. Infinity means that none is known. */
  readonly size: number;
  /** The bytes handed out so far. */
  taken = 0;
  readonly #buffer: Uint8Array | undefined;

  constructor(size: number, buffer?: Uint8Array) {
    this.size = size;
    this.#buffer = buffer && plain(buffer);
  }

  get remaining(): number {
    return this.size - this.taken;
  }

  /** Throws unless `length` more bytes fit. */
  expect(length: number): void {
    if (length > this.remaining) throw tooLong(this.size);
  }

  /** Room for the next `length` bytes. */
  take(length: number): Uint8Array {
    this.expect(length);
    this.taken += length;
    return this.#buffer?.subarray(this.taken - length, this.taken) ?? new Uint8Array(length);
  }

  /** The next piece, as a copy of `bytes`. */
  copy(bytes: Uint8Array): Uint8Array {
    const piece = this.take(bytes.length);
    piece.set(bytes);
    return piece;
  }
}
