// The README says why this is our own code, and not a library.

import type { Decode, Encode } from "../codec/codec.ts";
import { breathe } from "../codec/codec.ts";
import { readOptions } from "../codec/options.ts";
import { damaged, trailing } from "../stream/errors.ts";
import type { ByteReader } from "../stream/input.ts";
import { type Input, slices } from "../stream/input.ts";
import type { Output } from "../stream/output.ts";
import {
  BitReader,
  BitWriter,
  BLOCK_MARK,
  BYTES_PER_LEVEL,
  combineCrc,
  DIGIT_ZERO,
  END_MARK,
  MAX_CODE_LENGTH,
  STREAM_MAGIC,
} from "./format.ts";
import { readBlock, restore } from "./read-block.ts";
import { RunPacker, RunUnpacker } from "./runs.ts";
import { writeBlock } from "./write-block.ts";

const PIECE = 2 ** 20;
/** More than a block's header and tables, and the stream's end, take. */
const OVERHEAD = 2 ** 16;

/** Writes one bzip2 stream. */
export const encode: Encode = async function* (input, options) {
  const { level = 9 } = readOptions("bzp2", options, { level: { min: 1, max: 9, alias: "compresslevel" } });
  const bits = new BitWriter();
  bits.write(24, STREAM_MAGIC);
  bits.write(8, DIGIT_ZERO + level);
  let streamCrc = 0;
  let room = new Int32Array(0);
  for await (const { packed, crc } of packBlocks(input, level * BYTES_PER_LEVEL)) {
    if (room.length < packed.length) room = new Int32Array(packed.length);
    await writeBlock(bits, packed, crc, room);
    streamCrc = combineCrc(streamCrc, crc);
    yield bits.take();
  }
  for (const half of END_MARK) bits.write(24, half);
  bits.write32(streamCrc);
  bits.align();
  yield bits.take();
};

async function* packBlocks(input: Input, capacity: number): AsyncIterable<RunPacker> {
  let packer = new RunPacker(capacity);
  for await (const slice of slices(input, PIECE)) {
    for (let taken = packer.add(slice); taken < slice.length; taken += packer.add(slice.subarray(taken))) {
      yield packer;
      packer = new RunPacker(capacity);
    }
    await breathe();
  }
  if (packer.packed.length > 0) yield packer;
}

/** Reads one bzip2 stream, or several in a row as parallel compressors write them. */
export const decode: Decode = async function* (reader, output) {
  do {
    const first = reader.position === 0;
    if (!first && (await reader.peek(4)).length < 4) throw trailing();
    const header = await reader.readUint32("big");
    const level = (header & 0xff) - DIGIT_ZERO;
    if (header >>> 8 !== STREAM_MAGIC || level < 1 || level > 9) {
      throw first ? damaged("it does not start as bzip2 streams do") : trailing();
    }
    yield* decodeStream(reader, output, level * BYTES_PER_LEVEL);
    await breathe();
  } while (!(await reader.atEnd()));
};

async function* decodeStream(
  reader: ByteReader,
  output: Output,
  capacity: number,
): AsyncIterable<Uint8Array> {
  const most = OVERHEAD + (capacity * MAX_CODE_LENGTH) / 8;
  let lookAhead = OVERHEAD;
  const room = new Uint8Array(capacity);
  const pieceRoom = new Uint8Array(Math.min(PIECE, output.remaining + 512));
  let links = new Int32Array(0);
  for (let streamCrc = 0, bitOffset = 0; ; ) {
    // A block does not say how long it is stored. We try with more and more input, so as not to fetch far past it.
    const input = await reader.peek(lookAhead);
    const bits = new BitReader(input, bitOffset);
    const [isBlock, crc] = [readMark(bits), bits.read(32)];
    if (!isBlock) {
      if (crc !== streamCrc) throw damaged("a bzip2 stream fails its checksum");
      return reader.advance(Math.ceil(bits.position / 8));
    }
    let sorted: ReturnType<typeof readBlock>;
    try {
      sorted = readBlock(bits, room);
    } catch (error) {
      if (input.length < lookAhead || lookAhead >= most) throw error;
      lookAhead *= 2;
      continue;
    }
    const { block, origin } = sorted;
    reader.advance(bits.position >> 3);
    bitOffset = bits.position & 7;
    streamCrc = combineCrc(streamCrc, crc);
    await breathe();
    if (links.length < block.length) links = new Int32Array(block.length);
    restore(block, origin, links);
    await breathe();
    for (const runs = new RunUnpacker(block); !runs.done; ) {
      const piece = runs.next(pieceRoom);
      if (runs.done && runs.crc !== crc) throw damaged("a bzip2 block fails its checksum");
      yield output.copy(piece);
    }
  }
}

/** True before a block, and false at the stream's end. */
function readMark(bits: BitReader): boolean {
  const [high, low] = [bits.read(24), bits.read(24)];
  if (high === BLOCK_MARK[0] && low === BLOCK_MARK[1]) return true;
  if (high === END_MARK[0] && low === END_MARK[1]) return false;
  throw damaged("a bzip2 block does not start with its mark");
}
