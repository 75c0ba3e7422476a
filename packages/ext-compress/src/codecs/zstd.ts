import type { Decode, Encode, Input } from "../codec.ts";
import { readOptions } from "../options.ts";
import { ByteReader } from "../stream/byte-reader.ts";
import { decodeFrames } from "../stream/frames.ts";
import { slices } from "../stream/slices.ts";
import { FORMAT, MAX_BLOCK_SIZE, readFrameHeader, writeFrameHeader } from "../zstd/frame-header.ts";
import { type Library, loadLibrary, outOfMemory } from "../zstd/library.ts";
import { readFrame } from "../zstd/read-frame.ts";

/** Room for all that one call can give: a block that was waiting, a new one, and headers. */
const ROOM = 3 * MAX_BLOCK_SIZE;

/** Writes one frame. It states its content size unless the input comes in pieces. */
export const encode: Encode = async function* (input, options) {
  const { level = 3 } = readOptions("zstd", options, { level: { min: -(2 ** 17), max: 22 } });
  const library = await loadLibrary();
  const size = ArrayBuffer.isView(input) ? input.length : undefined;
  if (ArrayBuffer.isView(input) && input.length <= MAX_BLOCK_SIZE) {
    // Told the size, the library makes its tables no larger than the data needs.
    yield owned(library.run(input, ROOM, (...args) => library.zstd.compress(...args, level)));
    return;
  }
  let started = false;
  for await (const piece of compressPieces(input, level, library)) {
    if (started || piece.length === 0) yield piece;
    else yield* withContentSize(piece, size);
    started ||= piece.length > 0;
  }
};

async function* compressPieces(input: Input, level: number, library: Library): AsyncIterable<Uint8Array> {
  const context = new library.zstd();
  try {
    context.setCompressionLevel(level);
    for await (const slice of slices(input, MAX_BLOCK_SIZE)) {
      yield owned(library.run(slice, ROOM, (...args) => context.compressChunk(...args)));
    }
    const end = owned(library.run(new Uint8Array(0), ROOM, (out, room) => context.compressEnd(out, room)));
    if (end.length === 0) throw outOfMemory();
    yield end;
  } finally {
    context.delete();
  }
}

/** The bindings cannot be told a stream's size, and readers that decode in one call need it. */
async function* withContentSize(
  start: Uint8Array,
  contentSize: number | undefined,
): AsyncIterable<Uint8Array> {
  const reader = new ByteReader(start);
  await reader.skip(4);
  yield writeFrameHeader({ ...(await readFrameHeader(reader)), contentSize });
  yield start.subarray(reader.position);
}

function owned(result: Uint8Array | undefined): Uint8Array {
  if (!result) throw outOfMemory();
  return result.slice();
}

/** Reads one or more frames, with or without a content size. */
export const decode: Decode = async function* (reader, output) {
  const library = await loadLibrary();
  yield* decodeFrames(reader, FORMAT, () => readFrame(reader, output, library));
};
