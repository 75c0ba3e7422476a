import { breathe } from "../codec/codec.ts";
import { viewOf } from "../stream/bytes.ts";
import { LONG, MIN_MATCH } from "./decode-block.ts";

/** How hard to look for matches. */
export interface Effort {
  /** Earlier positions tried for each match. Above 1, every position is remembered. */
  tries: number;
  /** The first stride through data that does not match. */
  stride: number;
}

const MAX_DISTANCE = 0xffff;
/** The format keeps the last 5 bytes for literals, and lets no match start in the last 12. */
const LAST_LITERALS = 5;
const LAST_MATCH_START = 12;
/** Comparisons between two chances to pause. */
const STEP = 2 ** 20;

/**
 * Encodes `data` as one raw LZ4 block. The encoder of lz4js is no use here: it gives nothing
 * for incompressible data and breaks the rules for a block's end, so the reference decoder refuses its work.
 */
export async function encodeBlock(data: Uint8Array, effort: Effort): Promise<Uint8Array> {
  const encoder = new Encoder(data, effort);
  while (encoder.advance(Math.ceil(STEP / effort.tries))) await breathe();
  return encoder.finish();
}

/** The most that `size` bytes can take as a raw block. */
export function blockBound(size: number): number {
  return size + Math.ceil(size / 255) + 16;
}

class Encoder {
  readonly #data: Uint8Array;
  readonly #words: DataView;
  readonly #effort: Effort;
  /** For each hash of four bytes, their latest position. */
  readonly #latest: Int32Array;
  readonly #hashShift: number;
  /** For each position in the window, the one before it with the same hash. */
  readonly #earlier: Int32Array | undefined;
  readonly #out: Uint8Array;
  #written = 0;
  #position = 0;
  #misses = 0;
  /** The first byte that is not yet in a sequence. */
  #anchor = 0;
  #matchStart = 0;

  constructor(data: Uint8Array, effort: Effort) {
    this.#data = data;
    this.#words = viewOf(data);
    this.#effort = effort;
    this.#hashShift = Math.max(Math.clz32(data.length | 0xff), effort.tries > 1 ? 16 : 18);
    this.#latest = new Int32Array(2 ** (32 - this.#hashShift)).fill(-MAX_DISTANCE - 1);
    if (effort.tries > 1) this.#earlier = new Int32Array(Math.min(data.length, MAX_DISTANCE + 1));
    this.#out = new Uint8Array(blockBound(data.length));
  }

  /** Encodes about `count` more bytes, and says whether any are left. */
  advance(count: number): boolean {
    const limit = this.#data.length - LAST_MATCH_START;
    const end = Math.min(this.#position + count, limit);
    let at = this.#position;
    while (at < end) {
      const length = this.#findMatch(at);
      if (length === 0) {
        // The stride grows while nothing matches, so that noise passes quickly.
        at += this.#earlier ? 1 : this.#effort.stride + (this.#misses++ >> 6);
        continue;
      }
      this.#writeSequence(at, this.#matchStart, length);
      const next = at + length;
      const first = Math.max(at + 1, next - (this.#earlier ? MAX_DISTANCE : 2));
      for (let inside = first; inside < next; inside++) this.#remember(inside);
      this.#misses = 0;
      at = next;
    }
    this.#position = at;
    return at < limit;
  }

  finish(): Uint8Array {
    this.#writeLiterals(this.#data.length, 0);
    return this.#out.subarray(0, this.#written);
  }

  /** Notes the four bytes at `at`, and returns the last position that had their hash. */
  #remember(at: number): number {
    const hash = Math.imul(this.#words.getInt32(at, true), 0x9e3779b1) >>> this.#hashShift;
    const previous = this.#latest[hash];
    this.#latest[hash] = at;
    if (this.#earlier) this.#earlier[at & MAX_DISTANCE] = previous;
    return previous;
  }

  /** The length of the best match for the bytes at `at`, or 0. It leaves its source in `#matchStart`. */
  #findMatch(at: number): number {
    const word = this.#words.getInt32(at, true);
    let best = 0;
    let from = this.#remember(at);
    for (let tries = this.#effort.tries; tries > 0 && at - from <= MAX_DISTANCE; tries--) {
      if (this.#words.getInt32(from, true) === word && this.#data[from + best] === this.#data[at + best]) {
        const length = this.#matchLength(at, from);
        if (length > best) {
          best = length;
          this.#matchStart = from;
        }
      }
      if (!this.#earlier || best > 1024) break;
      from = this.#earlier[from & MAX_DISTANCE];
    }
    return best;
  }

  #matchLength(at: number, from: number): number {
    const words = this.#words;
    const most = this.#data.length - LAST_LITERALS - at;
    let length = MIN_MATCH;
    while (length < most) {
      const difference = words.getInt32(at + length, true) ^ words.getInt32(from + length, true);
      if (difference !== 0)
        return Math.min(most, length + ((31 - Math.clz32(difference & -difference)) >> 3));
      length += 4;
    }
    return most;
  }

  #writeSequence(at: number, from: number, length: number): void {
    const distance = at - from;
    let start = at;
    while (
      start > this.#anchor &&
      start > distance &&
      this.#data[start - 1] === this.#data[start - 1 - distance]
    ) {
      start--;
    }
    const extra = at + length - start - MIN_MATCH;
    this.#writeLiterals(start, Math.min(extra, LONG));
    this.#out[this.#written++] = distance;
    this.#out[this.#written++] = distance >> 8;
    if (extra >= LONG) this.#writeLength(extra - LONG);
    this.#anchor = at + length;
  }

  /** Writes a token and the bytes from the anchor to `end`. */
  #writeLiterals(end: number, matchCode: number): void {
    const count = end - this.#anchor;
    this.#out[this.#written++] = (Math.min(count, LONG) << 4) | matchCode;
    if (count >= LONG) this.#writeLength(count - LONG);
    if (count > 64) this.#out.set(this.#data.subarray(this.#anchor, end), this.#written);
    else for (let i = 0; i < count; i++) this.#out[this.#written + i] = this.#data[this.#anchor + i];
    this.#written += count;
  }

  #writeLength(length: number): void {
    let left = length;
    for (; left >= 255; left -= 255) this.#out[this.#written++] = 255;
    this.#out[this.#written++] = left;
  }
}
