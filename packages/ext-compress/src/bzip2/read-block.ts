import { viewOf } from "../stream/bytes.ts";
import { damaged, truncated, unsupported } from "../stream/errors.ts";
import {
  type BitReader,
  createList,
  GROUP_SIZE,
  LAST_RUN_SYMBOL,
  MAX_CODE_LENGTH,
  MAX_TABLES,
  takeRank,
} from "./format.ts";
import { HuffmanDecoder, LENGTH_BITS, LENGTH_MASK } from "./huffman.ts";

/** Reads a block, from just after its checksum, into `room`. The bytes are still in sorted order. */
export function readBlock(bits: BitReader, room: Uint8Array): { block: Uint8Array; origin: number } {
  if (bits.read(1)) throw unsupported("the randomised blocks of bzip2 0.9.0");
  const origin = bits.read(24);
  const used = readUsedBytes(bits);
  const tableCount = bits.read(3);
  if (used.length === 0 || tableCount < 2 || tableCount > MAX_TABLES) throw invalid("header");
  const selectors = readSelectors(bits, tableCount);
  const tables = Array.from(
    { length: tableCount },
    () => new HuffmanDecoder(readLengths(bits, used.length + 2)),
  );
  const groups = selectors.map((selector) => tables[selector]);
  const length = readSymbols(bits, groups, used, room);
  if (origin >= length) throw invalid("origin");
  return { block: room.subarray(0, length), origin };
}

function invalid(part: string): Error {
  return damaged(`a bzip2 block has an invalid ${part}`);
}

function readUsedBytes(bits: BitReader): number[] {
  const readSixteen = (): number[] => Array.from({ length: 16 }, (_, i) => i).filter(() => bits.read(1));
  return readSixteen().flatMap((row) => readSixteen().map((column) => 16 * row + column));
}

function readSelectors(bits: BitReader, tableCount: number): number[] {
  const list = createList([0, 1, 2, 3, 4, 5]);
  return Array.from({ length: bits.read(15) }, () => {
    let rank = 0;
    while (bits.read(1)) if (++rank === tableCount) throw invalid("choice of table");
    return takeRank(list, rank);
  });
}

function readLengths(bits: BitReader, alphabet: number): Uint8Array {
  let length = bits.read(5);
  return new Uint8Array(alphabet).map(() => {
    while (bits.read(1)) length += bits.read(1) ? -1 : 1;
    if (length < 1 || length > MAX_CODE_LENGTH) throw invalid("code length");
    return length;
  });
}

/** Turns symbols into bytes until the end symbol, and returns how many bytes there are. */
function readSymbols(bits: BitReader, groups: HuffmanDecoder[], used: number[], room: Uint8Array): number {
  const words = viewOf(bits.bytes);
  // The stream's end follows any block, so a whole word can always be read.
  const limit = 8 * (bits.bytes.length - 3);
  const list = createList(used);
  const endSymbol = used.length + 1;
  let position = bits.position;
  let front = used[0];
  let length = 0;
  let digit = 0;
  for (let group = 0; group < groups.length; group++) {
    const table = groups[group];
    for (let i = 0; i < GROUP_SIZE; i++) {
      if (position >= limit) throw truncated();
      const entry = table.decode(words.getInt32(position >> 3) << (position & 7));
      const symbol = entry >> LENGTH_BITS;
      position += entry & LENGTH_MASK;
      if (symbol === endSymbol) {
        bits.position = position;
        return length;
      }
      if (symbol > LAST_RUN_SYMBOL) {
        if (length === room.length) throw invalid("length");
        front = takeRank(list, symbol - 1);
        room[length++] = front;
        digit = 0;
      } else {
        const end = length + ((symbol + 1) << digit++);
        if (end > room.length) throw invalid("length");
        while (length < end) room[length++] = front;
      }
    }
  }
  throw invalid("end");
}

/** A stretch starts at every rank that is this far from the origin, or a multiple of it. */
const SPACING_BITS = 12;
const SPACING = 1 << SPACING_BITS;

/**
 * Undoes the Burrows-Wheeler transform in place. `room` has an integer for each byte.
 *
 * The text is one chain of links, and each link is a cache miss. So we cut the chain into stretches and
 * follow them side by side, which lets the misses overlap: once to measure them, and once to copy them.
 */
export function restore(block: Uint8Array, origin: number, room: Int32Array): void {
  const links = linkRanks(block, room);
  const first = origin % SPACING;
  const count = Math.ceil((block.length - first) / SPACING);
  const { lengths, successors } = measure(links, first, count);

  const ranks = new Int32Array(count);
  const places = new Int32Array(count);
  let [stretch, used, total] = [origin >> SPACING_BITS, 0, 0];
  do {
    ranks[used] = first + stretch * SPACING;
    places[used++] = total;
    total += lengths[stretch];
    stretch = successors[stretch];
  } while (stretch !== origin >> SPACING_BITS);
  copy(links, first, ranks.subarray(0, used), places, block);
  // The chain closes early if the text is one word repeated.
  for (; total < block.length; total *= 2) block.copyWithin(total, 0, total);
}

/** For each rotation's rank: the rank of the next rotation, above its own first byte. */
function linkRanks(block: Uint8Array, links: Int32Array): Int32Array {
  const next = new Int32Array(257);
  for (let i = 0; i < block.length; i++) next[block[i] + 1]++;
  for (let value = 0; value < 256; value++) next[value + 1] += next[value];
  for (let i = 0; i < block.length; i++) links[next[block[i]]++] = (i << 8) | block[i];
  return links;
}

function measure(
  links: Int32Array,
  first: number,
  count: number,
): { lengths: Int32Array; successors: Int32Array } {
  const lengths = new Int32Array(count);
  const successors = new Int32Array(count);
  const stretches = lengths.map((_, stretch) => stretch);
  const ranks = stretches.map((stretch) => first + stretch * SPACING);
  for (let active = count, length = 1; active > 0; length++) {
    for (let i = active - 1; i >= 0; i--) {
      const rank = links[ranks[i]] >> 8;
      ranks[i] = rank;
      if ((rank & (SPACING - 1)) !== first) continue;
      lengths[stretches[i]] = length;
      successors[stretches[i]] = rank >> SPACING_BITS;
      ranks[i] = ranks[--active];
      stretches[i] = stretches[active];
    }
  }
  return { lengths, successors };
}

function copy(
  links: Int32Array,
  first: number,
  ranks: Int32Array,
  places: Int32Array,
  block: Uint8Array,
): void {
  for (let active = ranks.length, step = 0; active > 0; step++) {
    for (let i = active - 1; i >= 0; i--) {
      const link = links[ranks[i]];
      block[places[i] + step] = link;
      ranks[i] = link >> 8;
      if (((link >> 8) & (SPACING - 1)) !== first) continue;
      ranks[i] = ranks[--active];
      places[i] = places[active];
    }
  }
}
