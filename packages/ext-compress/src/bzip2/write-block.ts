import { breathe } from "../codec/codec.ts";
import { transform } from "./burrows-wheeler.ts";
import type { BitWriter } from "./format.ts";
import { BLOCK_MARK, createList, GROUP_SIZE, MAX_CODE_LENGTH, takeValue } from "./format.ts";
import { assignCodes, chooseTables, LENGTH_BITS, LENGTH_MASK, type Tables } from "./huffman.ts";

/** More than a block's header and tables, and the stream's end, can take. */
const OVERHEAD = 2 ** 13;

/** Writes one block, from bytes whose runs are packed. It overwrites them, and `room`, an integer for each. */
export async function writeBlock(
  bits: BitWriter,
  block: Uint8Array,
  crc: number,
  room: Int32Array,
): Promise<void> {
  const origin = await transform(block, room);
  const used = usedBytes(block);
  const symbols = toSymbols(block, used);
  await breathe();
  const tables = chooseTables(symbols, used.length + 2);
  await breathe();

  bits.reserve(OVERHEAD + Math.ceil((block.length * MAX_CODE_LENGTH) / 8));
  for (const half of BLOCK_MARK) bits.write(24, half);
  bits.write32(crc);
  bits.write(1, 0); // not randomised
  bits.write(24, origin);
  writeUsedBytes(bits, used);
  writeTables(bits, tables);
  writeSymbols(bits, symbols, tables);
}

function usedBytes(block: Uint8Array): number[] {
  const seen = new Uint8Array(256);
  for (let i = 0; i < block.length; i++) seen[block[i]] = 1;
  return [...seen.keys()].filter((byte) => seen[byte]);
}

/** Each byte's rank among those lately used, with runs of rank 0 counted, and then the end symbol. */
function toSymbols(block: Uint8Array, used: number[]): Uint16Array {
  const symbols = new Uint16Array(block.length + 1);
  const list = createList(used);
  let count = 0;
  let front = used[0];
  for (let i = 0; i < block.length; ) {
    const start = i;
    while (i < block.length && block[i] === front) i++;
    // A count's digits are 1 and 2, in base two, the lowest first.
    for (let run = i - start; run > 0; run = (run - 1) >> 1) symbols[count++] = (run - 1) & 1;
    if (i === block.length) break;
    front = block[i++];
    symbols[count++] = takeValue(list, front) + 1;
  }
  symbols[count++] = used.length + 1;
  return symbols.subarray(0, count);
}

/** A bit for each row of sixteen byte values, then the bits of the rows that are not empty. */
function writeUsedBytes(bits: BitWriter, used: number[]): void {
  const rows = new Uint16Array(16);
  for (const byte of used) rows[byte >> 4] |= 0x8000 >> (byte & 15);
  for (const row of rows) bits.write(1, row === 0 ? 0 : 1);
  for (const row of rows) if (row !== 0) bits.write(16, row);
}

function writeTables(bits: BitWriter, { lengths, selectors }: Tables): void {
  bits.write(3, lengths.length);
  bits.write(15, selectors.length);
  const list = createList([...lengths.keys()]);
  for (const selector of selectors) {
    const rank = takeValue(list, selector);
    bits.write(rank + 1, (2 << rank) - 2);
  }
  for (const table of lengths) {
    let current = table[0];
    bits.write(5, current);
    for (const length of table) {
      for (; current < length; current++) bits.write(2, 0b10);
      for (; current > length; current--) bits.write(2, 0b11);
      bits.write(1, 0);
    }
  }
}

function writeSymbols(bits: BitWriter, symbols: Uint16Array, { lengths, selectors }: Tables): void {
  const tables = lengths.map(assignCodes);
  for (let group = 0, i = 0; group < selectors.length; group++) {
    const codes = tables[selectors[group]];
    for (const end = Math.min(i + GROUP_SIZE, symbols.length); i < end; i++) {
      const entry = codes[symbols[i]];
      bits.write(entry & LENGTH_MASK, entry >> LENGTH_BITS);
    }
  }
}
