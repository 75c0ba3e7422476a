import type { CompressionOptions } from "@asdf-ts/core";
import type { Decode, Encode } from "../codec.ts";
import { truncated } from "../errors.ts";
import { CHUNK_HEADER_SIZE, decodeChunk, NATIVE_FROM, readChunkHeader, startsFrame } from "../lz4/chunk.ts";
import { type Effort, encodeChunk } from "../lz4/encode-block.ts";
import { readOptions } from "../options.ts";
import { plain, uint32BigEndian } from "../stream/bytes.ts";
import { slices } from "../stream/slices.ts";

/** The addon cannot pause, so it gets no chunk that would hold up the event loop. */
const NATIVE_UP_TO = 2 ** 23;

/** Writes independent chunks, as Python asdf does. */
export const encode: Encode = async function* (input, options, platform) {
  const { chunkSize, effort } = readSettings(options);
  // The addon has only the default effort.
  const isDefault = effort.tries === 1 && effort.stride === 1;
  for await (const slice of slices(input, chunkSize)) {
    const suitsNative = isDefault && slice.length >= NATIVE_FROM && slice.length <= NATIVE_UP_TO;
    const native = suitsNative ? await platform.loadNativeLz4() : undefined;
    const chunk = native ? plain(native.compressSync(slice)) : await encodeChunk(slice, effort);
    yield* [uint32BigEndian(chunk.length), chunk];
  }
};

/** Reads chunks, or a frame. */
export const decode: Decode = async function* (reader, output, platform) {
  if (startsFrame(await reader.peek(4))) {
    yield* (await import("./lz4f.ts")).decode(reader, output, platform);
    return;
  }
  while (!(await reader.atEnd())) {
    const header = await reader.peek(CHUNK_HEADER_SIZE);
    if (header.length < CHUNK_HEADER_SIZE) throw truncated();
    const { storedSize, size } = readChunkHeader(header);
    output.expect(size);
    reader.advance(4);
    yield await decodeChunk(await reader.read(storedSize), output.take(size), platform);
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
