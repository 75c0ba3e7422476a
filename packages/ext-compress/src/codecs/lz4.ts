import type { CompressionOptions } from "@asdf-ts/core";
import type { Decode, Encode } from "../codec.ts";
import { truncated } from "../errors.ts";
import {
  CHUNK_HEADER_SIZE,
  CHUNKS_AHEAD,
  decodeChunk,
  NATIVE_FROM,
  readChunkHeader,
  startsFrame,
} from "../lz4/chunk.ts";
import { blockBound, type Effort, encodeChunk } from "../lz4/encode-block.ts";
import { readOptions } from "../options.ts";
import type { ByteReader } from "../stream/byte-reader.ts";
import { plain, uint32BigEndian } from "../stream/bytes.ts";
import { mapAhead } from "../stream/map-ahead.ts";
import type { Output } from "../stream/output.ts";
import { slices } from "../stream/slices.ts";

/** Writes independent chunks, as Python asdf does. */
export const encode: Encode = async function* (input, options, platform) {
  const { chunkSize, effort } = readSettings(options);
  const chunks = mapAhead(slices(input, chunkSize), CHUNKS_AHEAD, async (slice) => {
    // The addon has only the default effort.
    const suitsNative = effort.tries === 1 && effort.stride === 1 && slice.length >= NATIVE_FROM;
    const native = suitsNative ? await platform.loadNativeLz4() : undefined;
    return native ? plain(await native.compress(slice)) : encodeChunk(slice, effort);
  });
  for await (const chunk of chunks) yield* [uint32BigEndian(chunk.length), chunk];
};

/** Reads chunks, or a frame. */
export const decode: Decode = async function* (reader, output, platform) {
  if (startsFrame(await reader.peek(4))) {
    yield* (await import("./lz4f.ts")).decode(reader, output, platform);
    return;
  }
  yield* mapAhead(readChunks(reader, output), CHUNKS_AHEAD, (chunk) => decodeChunk(...chunk, platform));
};

/** Each chunk's stored bytes, and the room for its decoded ones. */
async function* readChunks(reader: ByteReader, output: Output): AsyncIterable<[Uint8Array, Uint8Array]> {
  // One buffer for each chunk in progress, used again and again: fresh memory costs more than decoding.
  const buffers: Uint8Array[] = [];
  for (let turn = 0; !(await reader.atEnd()); turn = (turn + 1) % CHUNKS_AHEAD) {
    const header = await reader.peek(CHUNK_HEADER_SIZE);
    if (header.length < CHUNK_HEADER_SIZE) throw truncated();
    const { storedSize, size } = readChunkHeader(header);
    output.expect(size);
    reader.advance(4);
    if (!buffers[turn] || buffers[turn].length < storedSize)
      buffers[turn] = new Uint8Array(4 + blockBound(size));
    yield [await reader.readInto(buffers[turn].subarray(0, storedSize)), output.take(size)];
  }
}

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
