import { damaged, truncated, unsupported } from "../errors.ts";
import { viewOf } from "../stream/bytes.ts";
import type { BitReader } from "./bits.ts";
import { GROUP_SIZE, LAST_RUN_SYMBOL, MAX_CODE_LENGTH, MAX_TABLES } from "./format.ts";
import { HuffmanDecoder, LENGTH_BITS, LENGTH_MASK } from "./huffman.ts";
import { createList, takeRank } from "./move-to-front.ts";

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
