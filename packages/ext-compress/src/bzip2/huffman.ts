import { damaged } from "../stream/errors.ts";
import { GROUP_SIZE, MAX_CODE_LENGTH } from "./format.ts";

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
function chooseLengths(counts: Int32Array): Uint8Array {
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

/** A block's Huffman tables, as code lengths, and the table that each group of symbols uses. */
export interface Tables {
  lengths: Uint8Array[];
  selectors: Uint8Array;
}

const ROUNDS = 4;
/** All rounds but the last look at only about this many groups. */
const SAMPLE = 2000;
/** A group costs less than 2^10 bits under any table, so one word sums the costs under three. */
const COST_BITS = 10;
/** A block gets a third, fourth, fifth and sixth table from these numbers of symbols on. */
const MORE_TABLES_FROM = [200, 600, 1200, 2400];

/** In turn gives each group its cheapest table, and fits each table to its groups. */
export function chooseTables(symbols: Uint16Array, alphabet: number): Tables {
  const count = 2 + MORE_TABLES_FROM.filter((size) => symbols.length >= size).length;
  const selectors = new Uint8Array(Math.ceil(symbols.length / GROUP_SIZE));
  let lengths = firstGuess(symbols, alphabet, count);
  for (let round = 0; round < ROUNDS; round++) {
    const counts = lengths.map(() => new Int32Array(alphabet));
    const stride = round === ROUNDS - 1 ? 1 : Math.ceil(selectors.length / SAMPLE);
    assignGroups(symbols, packCosts(lengths), selectors, counts, stride);
    lengths = counts.map(chooseLengths);
  }
  return { lengths, selectors };
}

/** Makes each table cheap for one stretch of the alphabet, with about an equal share of the symbols. */
function firstGuess(symbols: Uint16Array, alphabet: number, count: number): Uint8Array[] {
  const counts = new Int32Array(alphabet);
  for (let i = 0; i < symbols.length; i++) counts[symbols[i]]++;
  let symbol = 0;
  let left = symbols.length;
  return Array.from({ length: count }, (_, table) => {
    const lengths = new Uint8Array(alphabet).fill(15);
    for (const goal = left - left / (count - table); left > goal; left -= counts[symbol++])
      lengths[symbol] = 0;
    return lengths;
  });
}

/** Two words for each symbol, with its code lengths under all six tables. */
function packCosts(tables: Uint8Array[]): Int32Array {
  const costs = new Int32Array(2 * tables[0].length);
  tables.forEach((lengths, table) => {
    lengths.forEach((length, symbol) => {
      costs[2 * symbol + (table & 1)] |= length << (COST_BITS * (table >> 1));
    });
  });
  return costs;
}

function assignGroups(
  symbols: Uint16Array,
  costs: Int32Array,
  selectors: Uint8Array,
  counts: Int32Array[],
  stride: number,
): void {
  for (let group = 0; group < selectors.length; group += stride) {
    const start = group * GROUP_SIZE;
    const end = Math.min(start + GROUP_SIZE, symbols.length);
    let even = 0;
    let odd = 0;
    for (let i = start; i < end; i++) {
      even = (even + costs[2 * symbols[i]]) | 0;
      odd = (odd + costs[2 * symbols[i] + 1]) | 0;
    }
    selectors[group] = cheapestTable(even, odd, counts.length);
    const chosen = counts[selectors[group]];
    for (let i = start; i < end; i++) chosen[symbols[i]]++;
  }
}

function cheapestTable(even: number, odd: number, count: number): number {
  let best = 0;
  for (let table = 0, least = 1 << COST_BITS; table < count; table++) {
    const cost = ((table & 1 ? odd : even) >> (COST_BITS * (table >> 1))) & ((1 << COST_BITS) - 1);
    if (cost < least) {
      least = cost;
      best = table;
    }
  }
  return best;
}
