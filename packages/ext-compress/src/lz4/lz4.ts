import type { CompressionOptions } from "@asdf-ts/core";
import { encodeLz4 } from "@asdf-ts/kernels";
import type { Decode, Encode } from "../codec/codec.ts";
import { startsLz4Frame } from "../codec/codec.ts";
import { readOptions } from "../codec/options.ts";
import { viewOf } from "../stream/bytes.ts";
import { damaged, truncated } from "../stream/errors.ts";
import { slices } from "../stream/input.ts";
import { decodeBlock, isVerbatim } from "./decode-block.ts";
import { blockBound, type Effort, encodeBlock } from "./encode-block.ts";

/** The kernel cannot pause, so it gets no chunk that would hold up the event loop. */
const KERNEL_UP_TO = 2 ** 23;

/** Writes independent chunks, as Python asdf does. */
export const encode: Encode = async function* (input, options) {
  const { chunkSize, effort } = readSettings(options);
  for await (const slice of slices(input, chunkSize)) {
    const encoded = encodeBlockWith(slice, effort);
    const block = encoded instanceof Promise ? await encoded : encoded.slice();
    const header = new Uint8Array(CHUNK_HEADER_SIZE);
    viewOf(header).setUint32(0, 4 + block.length);
    viewOf(header).setUint32(4, slice.length, true);
    yield* [header, block];
  }
};

/** One raw block. The kernel, which tries one match at each position, gives it at once but only until its next call. */
export function encodeBlockWith(data: Uint8Array, effort: Effort): Uint8Array | Promise<Uint8Array> {
  const suitsKernel = effort.tries === 1 && data.length <= KERNEL_UP_TO;
  return (suitsKernel ? encodeLz4(data, effort.stride) : undefined) ?? encodeBlock(data, effort);
}

/** Reads chunks, or a frame. */
export const decode: Decode = async function* (reader, output, platform) {
  if (startsLz4Frame(await reader.peek(4))) {
    yield* (await import("./frame.ts")).decode(reader, output, platform);
    return;
  }
  while (!(await reader.atEnd())) {
    const header = await reader.peek(CHUNK_HEADER_SIZE);
    if (header.length < CHUNK_HEADER_SIZE) throw truncated();
    const { storedSize, size } = readChunkHeader(header);
    output.expect(size);
    reader.advance(4);
    yield decodeChunk(await reader.read(storedSize), output.take(size));
  }
};

function readSettings(options: CompressionOptions): { chunkSize: number; effort: Effort } {
  const given = readOptions("lz4", options, {
    level: { min: 0, max: 16, alias: "compression" },
    acceleration: { min: 1, max: 65537 },
    chunkSize: { min: 1, max: 2 ** 30, alias: "compression_block_size" },
    mode: { oneOf: ["default", "fast", "high_compression"] },
  });
  const { mode, acceleration = 1, chunkSize = 2 ** 22 } = given;
  // As in Python, a mode that is named decides which other option counts.
  const level = mode === "high_compression" ? given.level || 9 : mode ? 0 : (given.level ?? 0);
  const stride = mode === "default" ? 1 : acceleration;
  return { chunkSize, effort: { tries: 2 ** Math.min(level, 12), stride } };
}

/** A chunk starts with the length of the rest (big-endian) and its decoded size (little-endian). */
export const CHUNK_HEADER_SIZE = 8;

/** Reads the two sizes, and refuses a pair that no LZ4 block can have. */
export function readChunkHeader(header: Uint8Array): { storedSize: number; size: number } {
  const storedSize = viewOf(header).getUint32(0);
  const size = viewOf(header).getUint32(4, true);
  const blockSize = storedSize - 4;
  if (blockSize < 1 || blockSize > blockBound(size) || size > 255 * blockSize) {
    throw damaged(`an LZ4 chunk of ${storedSize} bytes claims to hold ${size}`);
  }
  return { storedSize, size };
}

/** Fills `target` from a chunk's decoded size and block. */
export function decodeChunk(stored: Uint8Array, target: Uint8Array): Uint8Array {
  const block = stored.subarray(4);
  if (isVerbatim(block, target.length)) {
    target.set(block.subarray(block.length - target.length));
    return target;
  }
  const size = decodeBlock(block, target);
  if (size !== target.length)
    throw damaged(`an LZ4 chunk decodes to ${size} bytes, not its ${target.length}`);
  return target;
}
