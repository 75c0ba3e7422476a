const DEFAULT_CACHE_BYTES = 4 * 2 ** 20;
const MAX_RANGES = 256;

/** The ranges that were used last, up to a number of bytes. */
export class RangeCache {
  /** The one used longest ago comes first. */
  #ranges: { start: number; bytes: Uint8Array }[] = [];
  #bytes = 0;
  readonly #capacity: number;

  constructor(capacity: number = DEFAULT_CACHE_BYTES) {
    this.#capacity = capacity;
  }

  /** The default cache is for headers and small slices, which one large response must not push out. */
  admits(length: number): boolean {
    return length <= this.#capacity / (this.#capacity > DEFAULT_CACHE_BYTES ? 1 : 4);
  }

  add(start: number, bytes: Uint8Array): void {
    this.#ranges.push({ start, bytes });
    this.#bytes += bytes.length;
    while (this.#bytes > this.#capacity || this.#ranges.length > MAX_RANGES) {
      this.#bytes -= this.#ranges.shift()?.bytes.length ?? 0;
    }
  }

  /** Fills `into` from its start for as long as the bytes at `offset` are held, and returns how many were. */
  fill(offset: number, into: Uint8Array): number {
    let done = 0;
    while (done < into.length) {
      const at = offset + done;
      const index = this.#ranges.findLastIndex(
        ({ start, bytes }) => start <= at && at < start + bytes.length,
      );
      if (index < 0) break;
      const [range] = this.#ranges.splice(index, 1);
      this.#ranges.push(range);
      const part = range.bytes.subarray(at - range.start, offset + into.length - range.start);
      into.set(part, done);
      done += part.length;
    }
    return done;
  }

  clear(): void {
    this.#ranges = [];
    this.#bytes = 0;
  }
}
