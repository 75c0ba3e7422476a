import { breathe } from "../codec/codec.ts";
import { viewOf } from "../stream/bytes.ts";
import { sortSuffixes } from "./suffix-array.ts";

/**
 * Replaces `block` with the last bytes of its sorted rotations, and returns the rank of the block itself.
 * Once turned to its least rotation, a text's rotations have the order of its suffixes. `room` has an
 * integer for each byte.
 */
export async function transform(block: Uint8Array, room: Int32Array): Promise<number> {
  const turn = leastRotation(block);
  const doubled = new Uint8Array(2 * block.length);
  doubled.set(block.subarray(turn));
  doubled.set(block, block.length - turn);
  doubled.set(block.subarray(0, turn), doubled.length - turn);
  const text = doubled.subarray(0, block.length);
  const order = room.subarray(0, block.length);
  await sortSuffixes(text, 256, order, (starts) => radixSort(doubled, starts));
  await breathe();
  takeLastBytes(text, order, block);
  return order.indexOf((block.length - turn) % block.length);
}

function takeLastBytes(text: Uint8Array, order: Int32Array, last: Uint8Array): void {
  for (let rank = 0; rank < text.length; rank++) last[rank] = text[(order[rank] || text.length) - 1];
}

/** Compares two candidates; the one that loses is ruled out along with all the bytes that matched. */
function leastRotation(bytes: Uint8Array): number {
  const { length } = bytes;
  let best = 0;
  let rival = 1;
  let matched = 0;
  while (rival < length && matched < length) {
    const a = best + matched;
    const b = rival + matched;
    const difference = bytes[a < length ? a : a - length] - bytes[b < length ? b : b - length];
    if (difference === 0) {
      matched++;
      continue;
    }
    if (difference < 0) {
      rival += matched + 1;
    } else {
      best = Math.max(best + matched + 1, rival);
      rival = best + 1;
    }
    matched = 0;
  }
  return best;
}

/** Ranges up to this long are sorted by insertion. */
const SHORT = 40;
const PAIRS = 2 ** 16;
/** Steps allowed for each byte of text. Past that, induced sorting is quicker. */
const STEPS_PER_BYTE = 10;

/**
 * Sorts rotations by looking at their bytes, which on measured data soon differ. `doubled` is the text
 * twice over. Gives undefined if the text repeats itself so much that this would be slow.
 */
function radixSort(doubled: Uint8Array, starts: Int32Array): Int32Array | undefined {
  const sorter = new Sorter(doubled, starts);
  return sorter.sort() ? sorter.starts : undefined;
}

class Sorter {
  readonly starts: Int32Array;
  readonly #text: Uint8Array;
  readonly #words: DataView;
  /** Starts, each above its next byte, on their way to their buckets. */
  readonly #moving: Int32Array;
  readonly #keys = new Int32Array(SHORT);
  readonly #counts = new Int32Array(256);
  /** The ranges still to sort: from, to, and how many bytes their rotations are known to share. */
  readonly #pending: number[] = [];
  #steps: number;

  constructor(doubled: Uint8Array, starts: Int32Array) {
    this.starts = starts.slice();
    this.#text = doubled;
    this.#words = viewOf(doubled);
    this.#moving = new Int32Array(starts.length);
    this.#steps = STEPS_PER_BYTE * (doubled.length >> 1);
    if (starts.length < PAIRS) this.#pending.push(0, starts.length, 0);
    else this.#splitByPairs(starts);
  }

  sort(): boolean {
    const pending = this.#pending;
    while (pending.length > 0 && this.#steps >= 0) {
      const depth = pending.pop() as number;
      const to = pending.pop() as number;
      if (depth + 4 >= this.#text.length >> 1) return false;
      this.#split(pending.pop() as number, to, depth);
    }
    return this.#steps >= 0;
  }

  /** Orders all the starts by their first two bytes. */
  #splitByPairs(unsorted: Int32Array): void {
    const { starts } = this;
    const words = this.#words;
    const next = new Int32Array(PAIRS + 1);
    for (let i = 0; i < unsorted.length; i++) next[words.getUint16(unsorted[i]) + 1]++;
    for (let pair = 0; pair < PAIRS; pair++) next[pair + 1] += next[pair];
    for (let i = 0; i < unsorted.length; i++) starts[next[words.getUint16(unsorted[i])]++] = unsorted[i];
    for (let pair = 0, from = 0; pair < PAIRS; from = next[pair++]) this.#refine(from, next[pair], 2);
  }

  #refine(from: number, to: number, depth: number): void {
    if (to - from > SHORT) this.#pending.push(from, to, depth);
    else if (to - from > 1) this.#insert(from, to, depth);
  }

  /** Orders a range by the byte at `depth`. */
  #split(from: number, to: number, depth: number): void {
    const { starts } = this;
    const text = this.#text;
    const moving = this.#moving;
    const counts = this.#counts;
    // The bits that any byte has, and those that all have, bound the bytes that occur.
    let most = 0;
    let least = 255;
    for (let i = from; i < to; i++) {
      const byte = text[starts[i] + depth];
      moving[i] = (starts[i] << 8) | byte;
      counts[byte]++;
      most |= byte;
      least &= byte;
    }
    for (let byte = least, next = from; byte <= most; byte++) {
      next += counts[byte];
      counts[byte] = next - counts[byte];
    }
    for (let i = from; i < to; i++) starts[counts[moving[i] & 255]++] = moving[i] >> 8;
    for (let byte = least, start = from; byte <= most; byte++) {
      const end = counts[byte];
      counts[byte] = 0;
      this.#refine(start, end, depth + 1);
      start = end;
    }
    this.#steps -= to - from + ((most - least) >> 2);
  }

  #insert(from: number, to: number, depth: number): void {
    const { starts } = this;
    const keys = this.#keys;
    // Four bytes of each rotation decide most comparisons. With the top bit flipped they compare as signed.
    for (let i = from; i < to; i++) keys[i - from] = this.#words.getInt32(starts[i] + depth) ^ (1 << 31);
    for (let i = 1; i < to - from; i++) {
      const key = keys[i];
      const start = starts[from + i];
      let place = i;
      for (; place > 0 && key <= keys[place - 1]; place--) {
        const other = starts[from + place - 1];
        if (key === keys[place - 1] && !this.#precedes(start + depth + 4, other + depth + 4)) break;
        keys[place] = keys[place - 1];
        starts[from + place] = other;
      }
      keys[place] = key;
      starts[from + place] = start;
    }
  }

  #precedes(a: number, b: number): boolean {
    const room = this.#text.length - 4 - Math.max(a, b);
    for (let i = 0; i <= room && this.#steps >= 0; i += 4) {
      const left = this.#words.getUint32(a + i);
      const right = this.#words.getUint32(b + i);
      if (left !== right) return left < right;
      this.#steps--;
    }
    this.#steps = -1;
    return false;
  }
}
