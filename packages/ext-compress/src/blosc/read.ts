// This is our own code because numcodecs, the one Blosc for JavaScript, needs `eval`, is 600 kB, takes only whole
// buffers, and is slower: with LZ4 inside it decodes 270 MB/s of a float32 image, and this over 1,000.

import { scratch, unshuffleBytes } from "@asdf-ts/kernels";
import type { Decode } from "../codec/codec.ts";
import type { Platform } from "../platform/platform.ts";
import { viewOf } from "../stream/bytes.ts";
import { damaged } from "../stream/errors.ts";
import type { ByteReader } from "../stream/input.ts";
import type { Output } from "../stream/output.ts";
import { type ChunkHeader, HEADER_SIZE, parseChunkHeader } from "./chunk-header.ts";
import { INNER_CODECS, loadInnerCodec } from "./inner-codecs.ts";
import { unshuffleBits } from "./shuffle.ts";

/** Reads one bare Blosc chunk (asdf-compression), or chunks that each follow their length (Abacus). */
export const decode: Decode = async function* (reader, output, platform) {
  const start = await reader.peek(4 + HEADER_SIZE);
  if (start.length > 0 && !startsWithLength(start, output.size)) {
    yield* readChunk(reader, output, platform);
    return;
  }
  while (!(await reader.atEnd())) {
    const length = await reader.readUint32("big");
    const before = reader.position;
    yield* readChunk(reader, output, platform);
    if (reader.position - before !== length) throw damaged("a Blosc chunk does not have its stated length");
  }
};

/** A chunk has its decoded size at byte 4 and its stored length at byte 12. */
function startsWithLength(start: Uint8Array, dataSize: number): boolean {
  if (start.length < 4 + HEADER_SIZE) return false;
  const view = viewOf(start);
  // The first bytes of data that is stored as it is could look like the length by chance.
  const isCopy = view.getUint32(4, true) === dataSize && view.getUint32(12, true) === HEADER_SIZE + dataSize;
  return !isCopy && view.getUint32(16, true) === view.getUint32(0);
}

const PIECE = 2 ** 22;

/** Decodes one Blosc 1 chunk, a block at a time: a chunk can be a whole array. */
export async function* readChunk(
  reader: ByteReader,
  output: Output,
  platform: Platform,
): AsyncIterable<Uint8Array> {
  const start = reader.position;
  const header = parseChunkHeader(await reader.read(HEADER_SIZE));
  output.expect(header.size);
  if (header.copied) {
    yield* copyBytes(reader, output, header.size);
    return;
  }
  const codec = await loadInnerCodec(header.codec, platform);
  let left = header.size;
  for await (const stored of storedBlocks(reader, header, start)) {
    const block = output.take(Math.min(header.blockSize, left));
    const mayWait = INNER_CODECS[header.codec] === "zlib";
    const shuffled = !header.shuffle ? block : mayWait ? new Uint8Array(block.length) : scratch(block.length);
    for (const [source, target] of streamsOf(
      stored,
      shuffled,
      block.length === header.blockSize ? header.streams : 1,
    )) {
      if (source.length === target.length) target.set(source);
      else if ((mayWait ? await codec(source, target) : codec(source, target)) !== target.length)
        throw wrongSize();
    }
    if (header.shuffle)
      (header.shuffle === "bytes" ? unshuffleBytes : unshuffleBits)(shuffled, block, header.typeSize);
    left -= block.length;
    yield block;
  }
}

async function* copyBytes(reader: ByteReader, output: Output, size: number): AsyncIterable<Uint8Array> {
  for (let left = size; left > 0; left -= PIECE) yield reader.readInto(output.take(Math.min(left, PIECE)));
}

/** The blocks in the order of their data. Blosc's threads store them in the order that they finish. */
async function* storedBlocks(
  reader: ByteReader,
  header: ChunkHeader,
  start: number,
): AsyncIterable<Uint8Array> {
  const count = Math.ceil(header.size / header.blockSize);
  const table = viewOf(await reader.read(4 * count));
  const offsets = Uint32Array.from({ length: count }, (_, i) => table.getUint32(4 * i, true));
  const stored = [...offsets.keys()].sort((a, b) => offsets[a] - offsets[b]);
  const early = new Map<number, Uint8Array>();
  let next = 0;
  for (const [rank, number] of stored.entries()) {
    const length = (rank + 1 < count ? offsets[stored[rank + 1]] : header.storedSize) - offsets[number];
    if (offsets[number] !== reader.position - start || length <= 0 || length > 2 * header.blockSize + 1024) {
      throw damaged("a Blosc chunk has an invalid table of blocks");
    }
    const bytes = await reader.read(length);
    early.set(number, number === next ? bytes : bytes.slice());
    for (let block = early.get(next); block; block = early.get(next)) {
      early.delete(next++);
      yield block;
    }
  }
}

/** Each stream is its stored length and its bytes, which are not compressed if that would not help. */
function* streamsOf(
  stored: Uint8Array,
  block: Uint8Array,
  count: number,
): Generator<[Uint8Array, Uint8Array]> {
  if (block.length % count !== 0) throw wrongSize();
  const size = block.length / count;
  let at = 0;
  for (let start = 0; start < block.length; start += size) {
    if (at + 4 > stored.length) throw wrongSize();
    const length = viewOf(stored).getUint32(at, true);
    at += 4 + length;
    if (at > stored.length) throw wrongSize();
    yield [stored.subarray(at - length, at), block.subarray(start, start + size)];
  }
  if (at !== stored.length) throw wrongSize();
}

function wrongSize(): Error {
  return damaged("a Blosc block does not have the size that it should");
}
