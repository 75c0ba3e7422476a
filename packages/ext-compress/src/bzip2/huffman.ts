import { damaged } from "../errors.ts";
import { MAX_CODE_LENGTH } from "./format.ts";

/** An entry packs a code, or a symbol, above the code's length. */
export const LENGTH_BITS = 5;
export const LENGTH_MASK = 31;
/** Codes up to this length are decoded by one look-up. */
const QUICK_BITS = 11;
/** The longest code that the reference encoder writes. */
const MAX_WRITTEN_LENGTH = 17;

/** Each symbol's code and length. Codes count up, by length and then by symbol. */
export function assignCodes(lengths: Uint8Array): Int32Array {
  const next = new Int32Array(MAX_CODE_LENGTH + 2);
  for (const length of lengths) next[length + 1] += 2;
  for (let length = 1; length <= MAX_CODE_LENGTH; length++) next[length + 1] += 2 * next[length];
  if (next[MAX_CODE_LENGTH + 1] > 2 ** (MAX_CODE_LENGTH + 1))
    throw damaged("a bzip2 table has too many codes");
  return Int32Array.from(lengths, (length) => (next[length]++ << LENGTH_BITS) | length);
}

/** Finds the symbol that a run of bits starts with. */
export class HuffmanDecoder {
  readonly #quick = new Int16Array(2 ** QUICK_BITS);
  /** The longer codes, each moved to the top of the longest length, in order; and their entries. */
  readonly #slow: { start: number; end: number; entry: number }[] = [];

  constructor(lengths: Uint8Array) {
    assignCodes(lengths).forEach((packed, symbol) => {
      const [code, length] = [packed >> LENGTH_BITS, packed & LENGTH_MASK];
      const entry = (symbol << LENGTH_BITS) | length;
      const spare = (length <= QUICK_BITS ? QUICK_BITS : MAX_CODE_LENGTH) - length;
      const [start, end] = [code << spare, (code + 1) << spare];
      if (length <= QUICK_BITS) this.#quick.fill(entry, start, end);
      else this.#slow.push({ start, end, entry });
    });
    this.#slow.sort((a, b) => a.start - b.start);
  }

  /** The symbol and length of the code at the top of the 32 `bits`. */
  decode(bits: number): number {
    return this.#quick[bits >>> (32 - QUICK_BITS)] || this.#search(bits >>> (32 - MAX_CODE_LENGTH));
  }

  #search(code: number): number {
    for (let low = 0, high = this.#slow.length; low < high; ) {
      const middle = (low + high) >> 1;
      const { start, end, entry } = this.#slow[middle];
      if (code < start) high = middle;
      else if (code >= end) low = middle + 1;
      else return entry;
    }
    throw damaged("a bzip2 block has an invalid code");
  }
}

/** Code lengths for symbols with these counts. Every symbol gets a code, as the format requires. */
export function chooseLengths(counts: Int32Array): Uint8Array {
  let weights = Array.from(counts, (count) => Math.max(count, 1));
  for (;;) {
    const lengths = treeDepths(weights);
    if (Math.max(...lengths) <= MAX_WRITTEN_LENGTH) return lengths;
    weights = weights.map((weight) => 1 + (weight >> 1));
  }
}

/** Builds Huffman's tree from two queues: the sorted leaves, and the inner nodes as they are made. */
function treeDepths(leafWeights: number[]): Uint8Array {
  const count = leafWeights.length;
  const leaves = leafWeights.map((_, symbol) => symbol).sort((a, b) => leafWeights[a] - leafWeights[b]);
  const weights = [...leafWeights];
  const parents = new Int32Array(2 * count - 1);
  let [leaf, inner] = [0, count];
  const takeLightest = (): number => {
    const leafWins = leaf < count && (inner === weights.length || weights[leaves[leaf]] <= weights[inner]);
    const node = leafWins ? leaves[leaf++] : inner++;
    parents[node] = weights.length;
    return weights[node];
  };
  while (weights.length < parents.length) weights.push(takeLightest() + takeLightest());
  const depths = new Uint8Array(parents.length);
  for (let node = parents.length - 2; node >= 0; node--) depths[node] = depths[parents[node]] + 1;
  return depths.subarray(0, count);
}
