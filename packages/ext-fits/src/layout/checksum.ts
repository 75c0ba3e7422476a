import { viewOf } from "./bytes.ts";

const WORD = 2 ** 32;

/** What CHECKSUM holds while the sum is taken. */
export const BLANK_CHECKSUM = "0".repeat(16);

/** The sum of an HDU whose CHECKSUM is right: negative zero. */
export const GOOD_SUM = WORD - 1;

/** The 32-bit ones' complement sum of big-endian words, behind CHECKSUM and DATASUM. */
export class OnesComplementSum {
  #sum: number;
  #length = 0;

  constructor(start = 0) {
    this.#sum = start;
  }

  get value(): number {
    return this.#sum;
  }

  /** Adds bytes, which need not be whole words. */
  add(bytes: Uint8Array): this {
    const view = viewOf(bytes);
    let index = 0;
    while (index < bytes.length) {
      const phase = (this.#length + index) % 4;
      // 2^20 words cannot push the sum past what a double holds exactly.
      const words = phase === 0 ? Math.min(Math.floor((bytes.length - index) / 4), 2 ** 20) : 0;
      let sum = this.#sum;
      if (words === 0) sum += bytes[index++] * 256 ** (3 - phase);
      for (const end = index + words * 4; index < end; index += 4) sum += view.getUint32(index);
      while (sum >= WORD) sum = (sum % WORD) + Math.floor(sum / WORD);
      this.#sum = sum;
    }
    this.#length += bytes.length;
    return this;
  }
}

/** The 16 letters and digits that, in place of {@link BLANK_CHECKSUM}, bring `sum` to {@link GOOD_SUM}. */
export function encodeChecksum(sum: number): string {
  const codes = new Array<number>(16);
  for (let position = 0; position < 4; position++) {
    const byte = (~sum >>> (24 - 8 * position)) & 0xff;
    const quarters = [byte % 4, 0, 0, 0].map((extra) => 0x30 + (byte >> 2) + extra);
    for (const first of [0, 2]) {
      while (isPunctuation(quarters[first]) || isPunctuation(quarters[first + 1])) {
        quarters[first]++;
        quarters[first + 1]--;
      }
    }
    // The value starts in column 12, one byte before a word does.
    for (const [word, code] of quarters.entries()) codes[(4 * word + position + 1) % 16] = code;
  }
  return String.fromCharCode(...codes);
}

function isPunctuation(code: number): boolean {
  return (code >= 0x3a && code <= 0x40) || (code >= 0x5b && code <= 0x60);
}
