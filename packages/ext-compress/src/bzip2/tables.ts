import { GROUP_SIZE } from "./format.ts";
import { chooseLengths } from "./huffman.ts";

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
